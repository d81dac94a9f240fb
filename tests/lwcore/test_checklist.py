"""When a requirement applies, and what follows if its evidence is missing, as docs/standards has it."""

from lwcore import methods
from lwcore.findings import Finding
from lwcore.judging.outcome import BROKEN, MET, NOT_SHOWN, TESTER
from tests.lwcore.support import (
    BANDS,
    ROOMS,
    by_band,
    found,
    measured,
    planned,
    severities,
    state_of,
    tried,
    usual_test,
)

INDOORS = {"room": [9, 6, 4]}
LINED = {"room_test__room": "hemi-anechoic"}
TWO_DOMES = {"surface__shape": "hemisphere", "surface__outer_distance": 4}
BY_REFERENCE = {"environment__correction": "reference-source", "reference_source": by_band(85, A=90)}
UNQUALIFIED = {"room_test__qualified": False}
STATION = {"work_station": [{"at": [2, 0]}]}


def states_are(method, name, *cases):
    """Each case is a state, or None where the requirement does not apply, and the values that give it."""
    for state, values in cases:
        assert state_of(tried(method, **values), name) == state, (method, name, values)


def test_the_weather_is_asked_outdoors_or_where_the_job_gives_it():
    for name, given in (("wind", {"environment__wind": 1}), ("dry", {"environment__precipitation": False})):
        states_are("gb12348", name, (NOT_SHOWN, {}), (None, INDOORS), (MET, dict(INDOORS, **given)))
    states_are("gb4980", "windscreen", (NOT_SHOWN, {}), (None, INDOORS), (None, {"environment__wind": 0}))


def test_reflectors_are_asked_on_an_open_site_where_k2_is_taken_as_0():
    wall = {"environment__nearest_wall": 3}
    states_are(
        "gb9068",
        "walls_further",
        (NOT_SHOWN, {}),
        (None, INDOORS),
        (BROKEN, dict(INDOORS, **wall)),
        *[(None, dict(values, **wall)) for values in (LINED, TWO_DOMES, BY_REFERENCE)],
    )


def test_a_free_field_indoors_needs_its_qualification():
    states_are(
        "gb9068",
        "free_field",
        (TESTER, {}),
        (NOT_SHOWN, {"environment__correction": None}),
        (NOT_SHOWN, INDOORS),
        (TESTER, dict(INDOORS, **TWO_DOMES)),
        (TESTER, dict(INDOORS, environment__absorption=0.5, **LINED)),
        (BROKEN, dict(LINED, **UNQUALIFIED)),
    )


def test_a_room_that_failed_its_qualification_voids_the_test():
    for method in ROOMS:
        assert severities(planned(method, **UNQUALIFIED), "room-unqualified") == ["invalid"]


def test_the_inverse_square_law_is_shown_in_every_octave_that_counts():
    def tested(deviations, **values):
        return dict(LINED, room_test__deviation=deviations, **values)

    states_are(
        "gb9068",
        "inverse_square",
        (None, {}),
        (NOT_SHOWN, LINED),
        (NOT_SHOWN, tested(by_band(1, BANDS[1:]))),
        (MET, tested(by_band(1, BANDS[1:]), channels=BANDS[1:])),
        # A band that is not read bears on an A-level that is, from 125 Hz up.
        (BROKEN, tested(by_band(1, **{"125": 3}), channels=("A",) + BANDS[1:])),
        (MET, tested(by_band(1, **{"125": 3}), channels=BANDS[1:])),
        (MET, tested(by_band(1, **{"63": 3}), channels=("A",) + BANDS)),
    )


def test_what_goes_with_one_surface_or_one_way_to_k2():
    states_are("gb9068", "spread", (None, {}))
    states_are("gb9068", "reference_read", (None, {}))
    states_are(
        "gb4980-survey",
        "absorption_ratio",
        (None, dict(INDOORS, environment__absorption=0.1, **BY_REFERENCE)),
    )


def test_a_large_pumps_k2_is_the_testers_word_only_in_a_free_field():
    unsaid = {"environment__correction": None}
    states_are(
        "gb21271-large",
        "k2_found",
        (TESTER, {}),
        (TESTER, dict(INDOORS, **LINED)),
        (NOT_SHOWN, INDOORS),
        (NOT_SHOWN, unsaid),
    )


def test_nothing_is_met_without_its_readings():
    states_are("gb9068", "margin", (NOT_SHOWN, {"background": None}))
    states_are("gb4980", "spread", (NOT_SHOWN, {"edit": lambda readings: readings[1:]}))
    states_are("gb9068", "same_duration", (NOT_SHOWN, {"seconds": None}))
    states_are("gb9068", "surfaces_agree", (NOT_SHOWN, dict(TWO_DOMES, outer=None)))
    states_are("gb9068", "station_margin", (NOT_SHOWN, dict(STATION, station_background=None)))
    states_are("gb9068-hard-walled", "hard_walls", (NOT_SHOWN, {}))
    states_are("gb16538", "similar", (NOT_SHOWN, {"channels": ("A",) + BANDS, "reference": None}))
    two = {"environment__correction": "two-surface", "surface__outer_distance": 3}
    states_are("gb21271", "k2", (NOT_SHOWN, dict(two, outer=None)), (NOT_SHOWN, dict(two, source=None)))


def test_what_missing_evidence_means():
    one_time = {"environment__reverberation_time": {"500": 4}}
    one_band = dict(INDOORS, environment__absorption={"500": 0.5}, environment__correction="absorption")
    two = {"environment__correction": "two-surface", "surface__outer_distance": 3}
    for method, code, severity, values in (
        ("gb4980", "duration-missing", "warning", {"seconds": None, "channels": BANDS}),
        ("gb9068", "duration-missing", "warning", {"seconds": None}),
        ("gb9068", "room-data-missing", "invalid", one_band),
        ("gb9068-reverberation", "room-data-missing", "invalid", one_time),
        ("gb21271", "room-size-missing", "warning", two),
        ("gb16538", "reference-uncalibrated", "invalid", {"reference_source": None}),
        ("gb16538", "date-unreadable", "warning", {"instrument__calibrated_on": "last spring"}),
    ):
        assert severities(tried(method, **values), code) == [severity], (method, code)


def test_an_optional_reading_that_a_damaged_session_lacks_voids_the_test():
    setup, _ = usual_test("gb9068", STATION)
    doubts = [Finding("session-damaged", "warning", "")]
    assert [methods.compute(setup, measured(setup), x).verdict for x in ([], doubts)] == ["valid", "invalid"]


def test_what_a_method_says_of_its_own_sources_is_no_deviation():
    for method, code in (
        ("gb9068", "draft-standard"),
        ("iso3744", "figures-unchecked"),
        ("gb12348", "figures-unchecked"),
        ("transformer", "no-conformity"),
    ):
        assert severities(tried(method), code) == ["info"]


def test_a_yearly_verification_needs_the_dates_of_meter_and_calibrator():
    def dated(instrument, calibrator=None, today="2026-03-14"):
        calibrator = {"calibrated_on": "2026-01-05"} if calibrator is None else calibrator
        return {"instrument": instrument, "calibrator": calibrator, "test__date": today}

    states_are(
        "gb16538",
        "verified",
        (MET, dated({"valid_until": "2026-03-14"})),
        (NOT_SHOWN, dated({})),
        (NOT_SHOWN, dated({"valid_until": "2026-03-14"}, {})),
        (NOT_SHOWN, dated({"valid_until": "2026-03-14"}, today=None)),
        (BROKEN, dated({"calibrated_on": "2025-02-20", "valid_until": "2027-02-20"})),
    )


def test_a_certificates_own_term_outweighs_the_two_years_of_good_practice():
    instrument = {"calibrated_on": "2023-06-01", "valid_until": "2026-06-01"}
    assert not found(planned("gb4980", instrument=instrument, test__date="2026-03-14"), "calibration-expired")


def test_which_dates_can_be_read():
    def said(until, today="2026-11-14"):
        plan = planned("gb16538", instrument__valid_until=until, test__date=today)
        return [f.code for f in plan.findings if f.code in ("date-unreadable", "calibration-expired")]

    for day in ("2027-01-01", "2026.12.31", "20261114 09:30", "2029/9/9"):
        assert said(day) == [], day
    for day in ("2026-10-31", "20261113 09:30"):
        assert said(day) == ["calibration-expired"], day
    for day in ("2027-00-10", "2027-13-10", "2027-05-00", "2027-05-32", "2027-05", "10/05/2027"):
        assert said(day) == ["date-unreadable"], day
    assert said("2027-01-01", "14 November") == ["date-unreadable"]
