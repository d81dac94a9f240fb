"""What is on flash: resuming, the list of sessions, damaged files, and the frozen formats."""

import json
from pathlib import Path

import pytest

from lwcore.formats.records import job_record, start_record
from lwcore.formats.session import Session
from lwcore.inputs.job import Job
from tests.meter.app.technician import BACK, COMPRESSOR

SAMPLES = Path(__file__).parents[2] / "samples"
FILE = "sessions/0001.lws"


def interrupted(meter):
    """The lines of a session that has the background and positions 1 to 3."""
    meter.start()
    meter.walk("position", kind="source", position=4)
    return meter.read(FILE).splitlines(keepends=True)


def test_after_a_restart_the_walk_goes_on_where_it_was(meter):
    interrupted(meter)
    meter.switch_on()
    assert meter.shows("resume", kind="source", position=4, done=4, total=10)
    meter.choose("resume")
    assert meter.seen("calibrator")[1:] == []
    meter.walk()
    assert meter.shows("result", verdict="valid") and meter.session().records == 15


def test_a_finished_job_is_not_offered_again(meter):
    meter.start()
    meter.walk()
    meter.switch_on()
    assert meter.shows("home") and "resume" not in meter.screen.facts["options"]


def test_a_line_cut_short_is_measured_again(meter):
    lines = interrupted(meter)
    meter.write(FILE, b"".join(lines)[:-40])
    meter.switch_on()
    assert meter.shows("resume", position=3)
    meter.walk()
    assert meter.shows("result", verdict="valid") and not meter.session().damaged


def test_a_damaged_line_is_named_and_its_position_measured_again(meter):
    lines = interrupted(meter)
    lines[4] = lines[4].replace(b"8000", b"9000")
    meter.write(FILE, b"".join(lines))
    meter.switch_on()
    assert meter.shows("warning", warning="damaged") and "line 5" in meter.screen.text
    meter.walk("resume", position=1, done=3)
    meter.walk()
    assert {reading.level("A") for reading in meter.session().readings.series("source").values()} == {80}


def newer_session():
    session = Session()
    return session.encode(start_record("01", None) | {"version": 99}) + session.encode(job_record(Job()))


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (b"", "unreadable"),
        (b"\xff" * 300, "unreadable"),
        (bytes(300), "unreadable"),
        (newer_session(), "newer"),
    ],
    ids=["empty", "erased", "zeros", "newer"],
)
def test_an_unreadable_session_is_told_once_and_left_as_it_is(meter, content, warning):
    interrupted(meter)
    meter.write(FILE, content)
    meter.switch_on()
    assert meter.shows("warning", warning=warning)
    meter.switch_on()
    meter.walk("home")
    meter.switch_on()
    meter.choose("sessions")
    assert "0001 ?" in meter.screen.texts
    meter.press(BACK)
    meter.choose("last", "start")
    assert meter.read(FILE) == content and meter.session("0002").setup == COMPRESSOR


@pytest.mark.parametrize("content", [b"", b"[1]", b'{"open": 7, "highest": "x"', b"\xff\xfe"])
@pytest.mark.parametrize("name", ["state", "calibration", "last-job"])
def test_the_small_files_can_be_lost_without_losing_the_job(meter, name, content):
    interrupted(meter)
    meter.write(name + ".json", content)
    meter.switch_on()
    assert meter.shows("resume", position=4)
    meter.choose("later", "level")
    assert meter.shows("level")


def test_a_number_is_not_given_twice_after_its_session_was_deleted(meter):
    meter.start()
    meter.choose("start")
    meter.do(f"flash.os.remove(ROOT + '/{FILE}')")
    meter.start()
    meter.choose("start")
    assert meter.read(FILE) is None and meter.session("0002").setup


def test_a_job_that_was_put_aside_for_another_is_resumed_from_the_list(meter):
    interrupted(meter)
    meter.switch_on()
    meter.choose("later", "last")
    meter.walk()
    meter.choose("done", "sessions")
    assert meter.screen.facts["options"] == ["0002", "0001"]
    meter.choose("0002", "result")
    assert meter.shows("result", session="0002", verdict="valid")
    meter.press(BACK, 2)
    meter.choose("0001", "resume", "resume")
    meter.switch_on()
    assert meter.shows("resume", session="0001", position=4)


def test_without_a_clock_the_date_is_unknown(meter):
    meter.start()
    meter.walk()
    meter.choose("done", "sessions", "0001")
    assert "Date unknown" in meter.screen.texts
    assert meter.session().started is None and all(each.time is None for each in meter.session().readings)


def test_a_clock_set_on_the_meter_dates_the_session(meter):
    meter.push(COMPRESSOR)
    meter.switch_on()
    meter.choose("settings", "clock")
    meter.enter(2028, 2, 31, 9, 5)  # February has no such day
    meter.press(BACK)
    meter.choose("pushed", "job", "start")
    assert meter.session().started == "2028-02-29T09:05:00"


def test_the_files_of_format_1_are_read(meter):
    for name in ("settings", "calibration", "state", "last-job"):
        meter.write(name + ".json", (SAMPLES / f"meter-{name}-v1.json").read_bytes())
    meter.switch_on()
    assert "重复上次任务" in meter.screen.texts
    meter.choose("last", "start")
    assert meter.screen.facts["options"][0] == "114"
    meter.choose("skip")
    meter.walk("review", kind="source")
    assert meter.screen.facts["level"] == 80.5  # an offset of 123.51 dB, where 123.01 is nominal
    assert meter.session("0042").setup == json.loads((SAMPLES / "meter-last-job-v1.json").read_bytes())["job"]
