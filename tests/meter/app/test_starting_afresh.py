"""After each job, and after running out of memory, the meter starts again at its menu."""

import pytest

from lwmeter.shipped import firmware
from tests.meter.app.technician import BACK, COMPRESSOR, OK

CAPACITY = firmware.module("meter.capacity")


def starts(meter):
    return meter.ask("state['starts']")


def test_after_a_job_it_is_back_where_the_job_was_chosen(meter):
    meter.start()
    meter.walk()
    assert starts(meter) == 1
    meter.choose("done")
    assert starts(meter) == 2 and meter.shows("home", selected="pushed")


def test_a_paused_job_is_on_the_menu_and_is_offered_only_after_a_power_cut(meter):
    meter.start()
    meter.walk("position")
    meter.press(BACK)
    meter.choose("pause")
    assert starts(meter) == 2 and meter.shows("home", selected="resume")
    meter.switch_on()
    assert meter.shows("resume")


def test_after_looking_at_a_session_it_is_back_at_its_row(meter):
    meter.start()
    for _ in range(2):
        meter.walk()
        meter.choose("done", "last")
    meter.press(BACK)
    meter.choose("sessions", "0001")
    before = starts(meter)
    meter.press(BACK)
    assert starts(meter) == before + 1 and meter.shows("sessions", options=["0002", "0001"], selected="0001")
    meter.press(BACK)
    assert meter.shows("home", selected="sessions")


def test_the_level_meter_and_the_settings_need_no_fresh_start(meter):
    meter.switch_on()
    for entry in ("level", "settings"):
        meter.choose(entry)
        meter.press(BACK)
    assert starts(meter) == 1 and meter.shows("home", selected="settings")


def test_a_job_that_runs_out_of_memory_does_not_lead_back_into_itself(meter):
    meter.start()
    meter.walk("position")
    meter.do("usual, Board.reserve = Board.reserve, lambda _: bytearray(1 << 30)")
    try:
        meter.press(OK)
        assert meter.shows("warning", warning="memory")
        meter.walk("home")
    finally:
        meter.do("Board.reserve = usual")
    assert starts(meter) == 2
    meter.choose("resume")
    meter.walk()
    assert meter.screen.facts["verdict"] == "valid"


def test_a_very_wordy_job_is_warned_of_where_the_heap_is_only_just_enough(meter):
    meter.do(f"usual, Board.heap = Board.heap, {CAPACITY.A_JOB}")
    try:
        meter.start(COMPRESSOR | {"test": {"remarks": "x" * 7500}})
        meter.walk("warning", warning="heap")
        meter.choose("back")
    finally:
        meter.do("Board.heap = usual")
    assert meter.shows("summary") and meter.read("sessions/0001.lws") is None


@pytest.fixture
def small(meter):
    """With a job under way, and then one byte too few for it."""
    meter.start()
    meter.walk("position")
    meter.do(f"usual, Board.heap = Board.heap, {CAPACITY.A_JOB - 1}")
    meter.switch_on()
    yield meter
    meter.do("Board.heap = usual")


@pytest.mark.parametrize("entry", ["resume", "new", "last", "pushed", "sessions"])
def test_a_small_board_says_at_once_what_it_cannot_do_and_keeps_its_session(small, entry):
    stored = small.read("sessions/0001.lws")
    small.choose(entry)
    assert small.shows("warning", warning="heap-sessions" if entry == "sessions" else "heap-jobs")
    small.choose("back", "level")
    assert small.shows("level") and small.read("sessions/0001.lws") == stored
    assert small.session().setup["method"] == COMPRESSOR["method"]
