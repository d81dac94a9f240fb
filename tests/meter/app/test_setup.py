"""From the home menu to a session: new jobs, the last job and pushed jobs."""

import json

import pytest

from tests.meter.app.technician import BACK, COMPRESSOR, DOWN, OK, UP


def set_up_compressor(meter):
    meter.switch_on()
    meter.choose("new", "gb4980")
    meter.enter(1.2, 0.9, 1.1)
    meter.choose("no", "none", "free-field")
    meter.enter(0.3)
    meter.choose("yes")  # a windscreen


def test_the_answers_become_the_sessions_job(meter):
    set_up_compressor(meter)
    assert "1.2 x 0.9 x 1.1 m" in meter.screen.texts
    meter.choose("start")
    assert meter.session().setup == {
        "method": "gb4980",
        "source": {"length": 1.2, "width": 0.9, "height": 1.1, "mobile": False},
        "measurement": {"bands": "none"},
        "environment": {"correction": "free-field", "wind": 0.3, "windscreen": True},
    }


def test_going_back_keeps_the_answers_and_drops_those_that_no_longer_apply(meter):
    meter.switch_on()
    meter.choose("new", "iso3744")
    meter.enter(0.8, 0.9, 0.7)
    meter.choose("hemisphere")
    meter.enter(2.5)
    meter.press(BACK, 3)
    assert meter.shows("question", key="source.height", value=0.7)
    meter.press(OK)
    meter.choose("box")
    meter.walk("summary")
    assert meter.screen.facts["job"]["surface"] == {"shape": "box", "distance": 1.0, "reflecting": []}


def test_going_back_from_the_first_question_stores_nothing(meter):
    meter.switch_on()
    meter.choose("new", "gb9068")
    meter.press(BACK)
    assert meter.shows("method", selected="gb9068")
    meter.press(BACK)
    assert meter.shows("home") and meter.read("state.json") is None


def test_a_number_stops_at_its_limits(meter):
    meter.switch_on()
    meter.choose("new", "gb12348", "2", "day")
    meter.press(DOWN, 6)
    assert meter.screen.facts["value"] == 1
    meter.press(UP, 45)
    assert meter.screen.facts["value"] == 40


def test_the_last_job_serves_the_next_machine_without_its_serial_number(meter):
    meter.start(COMPRESSOR | {"source": COMPRESSOR["source"] | {"name": "空压机", "serial": "A-17"}})
    assert "空压机 A-17" in meter.screen.texts
    meter.walk()
    meter.choose("done", "last", "start")
    assert meter.session("0002").setup["source"] == COMPRESSOR["source"] | {"name": "空压机"}
    assert meter.session("0001").setup["source"]["serial"] == "A-17"


def test_changing_the_last_job_offers_its_answers(meter):
    set_up_compressor(meter)
    meter.choose("start")
    meter.switch_on()
    meter.choose("later", "last", "change", "gb4980")
    meter.enter(1.25)
    meter.walk("summary")
    job = meter.screen.facts["job"]
    assert (job["source"]["length"], job["source"]["width"], job["environment"]["wind"]) == (1.25, 0.9, 0.3)


@pytest.mark.parametrize(("bands", "offered"), [("octave", 71.5), ("third", 80.0)])
def test_a_reference_sources_octave_is_not_offered_for_its_third(meter, bands, offered):
    job = COMPRESSOR | {"environment": {"correction": "reference-source"}, "reference_source": {"125": 71.5}}
    meter.write("last-job.json", json.dumps({"format": 1, "job": job}).encode())
    meter.switch_on()
    meter.choose("last", "change")
    meter.walk("question", key="measurement.bands")
    meter.choose(bands)
    meter.walk("question", key="reference_source.125")
    assert meter.screen.facts["value"] == offered


def test_a_hopeless_room_is_found_before_anything_is_stored(meter):
    room = {"correction": "absorption", "room": [5, 4, 3], "absorption": 0.05}
    meter.start({"method": "iso3744", "source": COMPRESSOR["source"], "environment": room})
    meter.walk("doomed")
    told = " ".join(screen.text for screen in meter.seen("finding"))
    assert "Try a smaller distance." in told and "ISO 3746" in told
    meter.choose("back")
    assert meter.shows("summary") and meter.read("sessions/0001.lws") is None


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (b"", "job-file"),
        (b'{"format": 2, "job": {}}', "job-file"),
        (b'{"job": {"method": "gb4980", "source": {"length": "long", "width": 1, "height": 1}}}', "job-file"),
        (b'{"job": {"method": "gb4980", "source": {"length": 1}}}', "job"),
        (b'{"job": {"method": "gb9999"}}', "job"),
    ],
)
def test_a_pushed_job_that_cannot_be_walked_is_refused_in_words(meter, content, warning):
    meter.write("jobs/job.json", content)
    meter.switch_on()
    meter.choose("pushed", "job")
    assert meter.shows("warning", warning=warning)
    meter.walk("home")


@pytest.mark.parametrize(("volts", "warned"), [(3.49, True), (3.5, False), (None, False)])
def test_a_low_battery_is_told_before_a_job(meter, volts, warned):
    meter.do(f"Board.volts = {volts}")
    meter.start()
    meter.choose("start")
    assert meter.shows("warning", warning="battery") == warned


@pytest.mark.parametrize("blocks", [0, 2, 5])
def test_a_flash_without_room_for_the_walk_is_told_before_it(meter, blocks):
    meter.start()
    meter.do(f"flash.fill(leave={blocks})")
    meter.choose("start")
    assert meter.shows("warning", warning="flash")
    meter.choose("back")
    assert meter.read("sessions/0001.lws") is None
