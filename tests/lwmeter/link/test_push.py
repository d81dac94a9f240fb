import json
import shutil
from pathlib import Path

import pytest

from lwmeter.link import push
from lwmeter.link.visit import with_device
from tests.lwmeter.link.helpers import contents, flash_of

SAMPLES = Path(__file__).parents[2] / "samples"
JOB = """
method = "gb4980"
[source]
name = "{name}"
length = 1.6
width = 0.9
height = 1.1
[calibration]
before = 94.0
after = 94.1
[environment]
correction = "reference-source"
[reference_source]
A = 91.2
125 = 78.4
250 = 79.0
500 = 80.1
1000 = 84.5
2000 = 85.9
4000 = 84.0
8000 = 81.3
"""


@pytest.fixture
def job_file(tmp_path):
    def write(name="螺杆压缩机", text=JOB):
        path = tmp_path / "job.toml"
        path.write_text(text.replace("{name}", name), encoding="utf-8")
        return path

    return write


def offered(meter):
    """The job as the meter shows it, once chosen from its menu."""
    meter.run("wait home\nchoose pushed\nwait pushed\nok\nwait summary")
    return meter.panel.facts["job"]


def test_the_meter_gets_the_name_and_the_reference_source_but_no_calibration(meter, job_file, lwmeter):
    outcome = lwmeter("push", job_file(), "--port", meter.port)
    assert (outcome.status, outcome.err) == (0, "")
    assert '"螺杆压缩机" (gb4980) sent to the meter' in outcome.out
    job = offered(meter)
    assert job["source"]["name"] == "螺杆压缩机"
    assert (job["reference_source"]["A"], job["reference_source"]["8000"]) == (91.2, 81.3)
    assert "calibration" not in job


def test_pictures_stay_behind_and_another_meters_name_is_warned_of(meter, job_file):
    more = '[instrument]\nmodel = "SLM-1"\n[test]\nlogo = "a.png"\n[[photo]]\nfile = "b.png"\n'
    [warning] = push(meter.port, job_file(text=JOB + more)).warnings
    assert "names the meter SLM-1" in warning
    assert not {"photo", "test"} & offered(meter).keys()


def test_the_stored_format_of_version_1_opens_and_is_still_written(meter, job_file):
    sample = SAMPLES / "pushed-job-v1.json"
    (meter.data / "jobs").mkdir()
    shutil.copy(sample, meter.data / "jobs")
    meter.reset()
    assert offered(meter)["source"]["length"] == 1.6
    push(meter.port, job_file(), only=True)
    (written,) = contents(meter.data / "jobs").values()
    assert json.loads(written) == json.loads(sample.read_bytes())


def test_a_synced_session_can_be_done_again(meter):
    push(meter.port, SAMPLES / "session-v1-octaves.lws")
    job = offered(meter)
    assert job["method"] == "gb4980"
    assert "calibration" not in job
    assert "guided" not in job.get("measurement", {})


def test_a_job_replaces_its_namesake_and_only_removes_the_rest(pico, job_file):
    reports = [push(pico.port, job_file(name)) for name in ("甲", "乙", "../../main.py", "甲")]
    assert [(each.replaced, each.others) for each in reports] == [(0, 0), (0, 1), (0, 2), (1, 2)]
    assert len(flash_of(pico, "/data/jobs")) == 3
    push(pico.port, job_file("乙"), only=True)
    assert [json.loads(content)["name"] for content in flash_of(pico, "/data").values()] == ["乙"]


def test_a_faulty_job_is_refused_before_a_meter_is_looked_for(job_file, lwmeter):
    outcome = lwmeter("push", job_file(text=JOB.replace("length", "lenght")))
    assert outcome.status == 2
    assert "lenght" in outcome.err
    assert "No meter" not in outcome.err


def test_a_job_too_large_for_the_meters_heap_is_refused(job_file, lwmeter, monkeypatch):
    monkeypatch.setattr("lwmeter.link.pushing.LARGEST_JOB", 400)
    assert "No meter" in lwmeter("push", job_file("x")).err
    assert "the meter has room for 400" in lwmeter("push", job_file("x" * 100)).err


def test_examples_left_in_a_new_job_are_pointed_out(pico, lwmeter, tmp_path):
    lwmeter("new", "--method", "gb4980", tmp_path / "pump")
    outcome = lwmeter("push", tmp_path / "pump/job.toml", "--port", pico.port)
    assert outcome.status == 0
    assert "source.length" in outcome.err


def test_a_hopeless_set_up_is_pointed_out(pico, job_file):
    """GB/T 4980 allows the estimate from the room for its survey method only."""
    text = JOB[: JOB.index("correction")] + 'correction = "absorption"\nroom = [6, 5, 4]\nabsorption = 0.1'
    (warning,) = push(pico.port, job_file(text=text)).warnings
    assert "cannot give a valid result" in warning and "gb4980-survey" in warning


def test_a_room_that_is_yet_to_be_measured_is_not_hopeless(pico, job_file):
    text = JOB[: JOB.index("correction")] + 'correction = "measure-room"\nroom = [18, 12, 6]'
    assert push(pico.port, job_file(text=text.replace('"gb4980"', '"iso3744"'))).warnings == []


def test_a_full_flash_says_what_makes_room(pico, job_file, lwmeter):
    fill = (
        "for n in range(1000):\n"
        " try:\n"
        "  with open('/%d' % n, 'wb') as file: file.write(bytes(40000 if n < 20 else 4000))\n"
        " except OSError: break"
    )
    with_device(pico.port, lambda device: device.wire.run(fill, 30))
    outcome = lwmeter("push", job_file(), "--port", pico.port)
    assert outcome.status == 2
    assert "flash is full. 'lwmeter sync --delete' makes room" in outcome.err
    assert flash_of(pico, "/data") == {}
