"""A job from its calibration to its result."""

import math

import pytest

from lwcore import methods
from lwcore.formats.replay import job_of
from lwcore.inputs.flags import OVERLOAD, UNDER_RANGE
from lwcore.walk.from_session import compute_session
from tests.meter.app.technician import BACK, COMPRESSOR, OK

AREA = 4 * (1.8 * 1.45 + 1.45 * 2.1 + 2.1 * 1.8)  # GB/T 4980's box round the compressor


def at_position(meter, number, job=COMPRESSOR):
    meter.start(job)
    meter.walk("position", kind="source", position=number)


def from_menu(meter, *options):
    meter.press(BACK)
    meter.choose(*options)


def source_levels(meter):
    return {n: reading.level("A") for n, reading in meter.session().readings.series("source").items()}


@pytest.mark.parametrize("method", methods.NAMES)
def test_each_method_is_set_up_and_walked_with_no_laptop(meter, method):
    meter.switch_on()
    meter.choose("new", method)
    meter.walk()
    result = compute_session(meter.session())
    codes = {finding.code for finding in result.findings}
    assert not codes & {"missing-reading", "calibration-missing", "session-unfinished"}
    assert meter.screen.facts["verdict"] == result.verdict == "valid"
    assert meter.screen.facts["LWA"] == pytest.approx(result.LWA, abs=0.01)


def test_the_result_is_the_level_plus_the_surface(meter):
    meter.start()
    meter.walk()
    assert f"{80 + 10 * math.log10(AREA):.1f}" in meter.screen.texts
    assert {"Valid", "provisional", "LWA"} <= set(meter.screen.texts)


@pytest.mark.parametrize(
    ("number", "words"),
    [
        (1, "Right of it 1.00 m Midway front-back Height 0.55 m"),
        (4, "In front 1.00 m Midway left-right Height 0.55 m"),
        (5, "At the centre Height 2.10 m"),
        (7, "Left of it 1.00 m Behind it 1.00 m Height 2.10 m"),
    ],
)
def test_a_position_is_told_for_a_tape_measure(meter, number, words):
    at_position(meter, number)
    assert meter.screen.texts[0] == f"Machine #{number}"
    assert words in meter.screen.text


def test_the_pole_is_raised_once(meter):
    meter.start()
    meter.walk()
    heights = [screen.facts["z"] for screen in meter.seen("position") if screen.facts["kind"] == "source"]
    assert len(heights) == 9 and heights in (sorted(heights), sorted(heights, reverse=True))


@pytest.mark.parametrize(("level", "positions"), [(89.0, 9), (89.1, 17)])
def test_a_spread_over_9_db_adds_positions_10_to_17(meter, level, positions):
    meter.levels["source", 3] = level
    meter.start()
    meter.walk()
    assert sorted(source_levels(meter)) == list(range(1, positions + 1))
    assert (
        len([s for s in meter.seen("finding") if s.facts["code"] == "more-positions-spread"])
        == positions // 17
    )


def test_a_background_too_close_is_told_at_the_first_position_with_what_would_help(meter):
    meter.levels["background"] = 74.1
    meter.start()
    meter.walk("review", kind="source")
    told = " ".join(screen.text for screen in meter.seen("finding"))
    assert "Only 5.9 dB" in told and "quieter background" in told and "GB/T 4980 survey" in told
    assert "Test invalid" in meter.screen.texts and not source_levels(meter)

    pages = len(meter.seen("finding"))
    meter.choose("accept")
    meter.walk("review")
    assert "Test invalid" in meter.screen.texts and len(meter.seen("finding")) == pages
    meter.choose("why")
    assert meter.shows("finding", code="background-close")
    meter.walk()
    assert "INVALID" in meter.screen.texts


def test_a_repeated_reading_is_not_stored(meter):
    at_position(meter, 2)
    before = meter.read("sessions/0001.lws")
    meter.walk("review")
    meter.choose("repeat")
    assert meter.shows("position", position=2) and meter.read("sessions/0001.lws") == before


def test_going_back_replaces_a_reading_and_returns_to_the_walk(meter):
    at_position(meter, 3)
    from_menu(meter, "previous")
    assert meter.shows("position", position=2)
    meter.levels["source", 2] = 81.5
    meter.press(OK)
    meter.choose("accept")
    assert meter.shows("position", position=3) and source_levels(meter) == {1: 80, 2: 81.5}


def test_going_to_another_series_says_to_switch_the_machine_off_and_on(meter):
    at_position(meter, 3)
    from_menu(meter, "goto", 0, 1)
    assert meter.shows("series", kind="background")
    meter.walk("review")
    meter.choose("accept")
    assert meter.shows("series", kind="source")


def test_an_omission_is_stored_with_its_reason_and_can_be_undone(meter):
    at_position(meter, 3)
    from_menu(meter, "omit", "exhaust")
    assert meter.shows("position", position=4) and meter.session().omitted == {3: "exhaust"}
    from_menu(meter, "restore", 3)
    assert meter.shows("position", position=3) and not job_of(meter.session()).get("surface.omit")


def test_no_omission_is_offered_where_the_standard_allows_none(meter):
    at_position(meter, 2, COMPRESSOR | {"method": "gb9068"})
    meter.press(BACK)
    assert "omit" not in meter.screen.facts["options"]


def test_a_paused_job_keeps_its_own_calibration(meter):
    meter.do("state['error'] = 1.0")
    at_position(meter, 2)
    from_menu(meter, "pause")
    meter.do("state['error'] = -2.0")
    meter.choose("calibrate")
    meter.walk("home")
    meter.choose("resume", "resume")
    meter.walk("position", position=3)
    assert source_levels(meter) == {1: 79, 2: 79}


def test_ending_early_asks_first_and_is_invalid(meter):
    at_position(meter, 3)
    from_menu(meter, "end")
    assert meter.shows("end", selected="back") and "Readings missing: 7" in meter.screen.text
    meter.choose("end")
    assert meter.shows("calibrator", when="after")
    meter.walk()
    assert meter.shows("result", verdict="invalid") and meter.session().ended


def test_the_result_so_far_does_not_pass_for_a_verdict(meter):
    at_position(meter, 3)
    from_menu(meter, "so-far")
    assert "Unfinished" in meter.screen.texts and not meter.session().ended


def test_a_position_can_be_redone_from_the_result_and_the_check_follows_again(meter):
    meter.levels["source", 4] = 50
    meter.start(COMPRESSOR | {"method": "gb21271"})
    meter.walk()
    meter.levels.clear()
    meter.choose("redo", 1, 4)
    assert not meter.session().ended
    meter.walk()
    assert source_levels(meter)[4] == 80 and len(meter.seen("checked")) == 2 and meter.session().ended


def test_a_job_without_a_calibrator_is_measured_and_warned_of(meter):
    meter.start()
    meter.choose("start", "skip")
    meter.walk("calibrator")
    meter.choose("skip")
    assert meter.shows("result", verdict="valid")
    assert "calibration-missing" in [finding.code for finding in compute_session(meter.session()).findings]


def test_the_check_records_drift_and_adjusts_nothing(meter):
    meter.start()
    meter.choose("start", "114")
    meter.walk("calibrator")
    assert meter.screen.facts["options"] == ["114", "skip"]
    stored = meter.read("calibration.json")
    meter.do("state['error'] = 1.1")
    meter.press(OK)
    assert meter.shows("finding", code="drift")
    meter.walk()
    assert job_of(meter.session()).get("calibration") == {"before": 114, "after": 115.1}
    assert meter.shows("result", verdict="invalid") and meter.read("calibration.json") == stored


def test_an_implausible_calibration_is_refused_and_not_stored(meter):
    meter.do("state['error'] = 6.0")
    meter.start()
    meter.choose("start", "94")
    assert meter.shows("warning", warning="implausible") and "+6.0 dB" in meter.screen.text
    assert not meter.session().calibrations and meter.read("calibration.json") is None


@pytest.mark.parametrize(("flag", "selected"), [(OVERLOAD, "repeat"), (UNDER_RANGE, "accept")])
def test_overload_and_under_range_are_told_and_stored_with_the_reading(meter, flag, selected):
    at_position(meter, 1)
    meter.do(f"sound.Heard.flags = {flag}")
    meter.press(OK)
    assert meter.shows("finding", code="overload" if flag == OVERLOAD else "under-range")
    meter.walk("review", selected=selected)
    meter.choose("accept")
    assert [reading.flags for reading in meter.session().readings if reading.kind == "source"][-1:] == [flag]


def test_the_start_delay_counts_down_and_the_end_is_signalled(meter):
    meter.unpack(start_delay=3)
    at_position(meter, 1)
    beeps, since = meter.ask("state['board'].beeps"), len(meter.history)
    meter.press(OK)
    shown = [screen.facts.get("left", screen.name) for screen in meter.history[since:]]
    assert shown == ["working", 3, 2, 1, "measuring", "signal", "review"]
    assert meter.ask("state['board'].beeps") == beeps + 1


def test_a_reading_can_be_stopped(meter):
    at_position(meter, 1)
    meter.do("state['interrupt'] = 'measuring'")
    meter.press(OK)
    meter.press(BACK)
    assert meter.shows("position", position=1) and not meter.ask("sound.Analyser.running")
    assert not source_levels(meter)


def test_a_battery_that_runs_low_in_a_job_is_told_once(meter):
    at_position(meter, 1)
    meter.do("Board.volts = 3.3")
    meter.walk()
    assert [screen.facts["warning"] for screen in meter.seen("warning")] == ["battery"]


def test_a_boundary_survey_names_its_points_and_measures_backgrounds_only_over_the_limit(meter):
    points = [{"name": "东厂界"}, {"name": "Gate"}, {"name": "House", "kind": "building"}]
    meter.levels = {("source", 1): 49, ("source", 2): 58, ("source", 3): 47}
    meter.start({"method": "gb12348", "site": {"zone": "2", "periods": ["night"]}, "point": points})
    meter.walk()
    visited = [(screen.texts[0], screen.texts[2]) for screen in meter.seen("position")]
    assert visited == [
        ("Night #1", "东厂界"),
        ("Night #2", "Gate"),
        ("Night #3", "House"),
        ("Night backgr. #2", "Gate"),
    ]
    assert "2/3" in meter.screen.texts


def test_a_meter_that_runs_out_of_heap_goes_home_and_keeps_what_was_accepted(meter):
    at_position(meter, 2)
    stored = len(meter.session().readings)
    meter.do("from lwcore.judging.tally import Tally")
    meter.do("usual, Tally.copy = Tally.copy, lambda _: bytearray(1 << 30)")
    try:
        meter.walk("home")
    finally:
        meter.do("Tally.copy = usual")
    assert [screen.facts["warning"] for screen in meter.seen("warning")] == ["memory"]
    assert len(meter.session().readings) == stored and "resume" in meter.screen.facts["options"]
