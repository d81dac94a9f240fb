"""The statement on page one claims no more than the checklist shows."""

import pytest

from lwmeter import compute, report
from tests.lwmeter.user_files import CUBE, write_test

RECORD = """
[source]
name = "a"
model = "a"
maker = "a"
serial = "a"
[driver]
name = "a"
model = "a"
speed = 1
power = 1
[rated]
{running}
[operating]
{running}
[environment]
outdoors = true
nearest_wall = 20
wind = 1
windscreen = true
floor = "concrete"
pressure = 101
temperature = 20
humidity = 50
[instrument]
model = "a"
maker = "a"
serial = "a"
[test]
operator = "a"
date = "2026-03-01"
place = "a"
""".format(running="speed = 1\nsuction_pressure = 0.1\ndischarge_pressure = 0.8\nflow = 1")


def recorded():
    """The cube, with each table's lines of RECORD."""
    job = CUBE
    for table in RECORD.split("\n[")[1:]:
        heading, lines = ("[" + table).split("\n", 1)
        job = (
            job.replace(heading, f"{heading}\n{lines}") if heading in job else f"{job}\n{heading}\n{lines}\n"
        )
    return job


def page(folder, job, **answers):
    lines = [f"{name} = {str(answer).lower()}" for name, answer in answers.items()]
    report(write_test(folder, "\n".join([job, "[answers]", *lines])), folder / "report.html")
    return (folder / "report.html").read_text("utf-8")


@pytest.fixture
def all_yes(tmp_path):
    checklist = compute(write_test(tmp_path, recorded()))["requirements"]
    return {line["name"]: True for line in checklist if line["state"] == "tester"}


def test_full_conformity_needs_every_record_and_every_answer(tmp_path, all_yes):
    full = "Every requirement is met"
    assert full in page(tmp_path, recorded(), **all_yes)
    assert full not in page(tmp_path, CUBE, **all_yes)
    all_yes.popitem()
    assert "not all are shown to be met" in page(tmp_path, recorded(), **all_yes)


def test_a_denial_is_a_deviation_in_the_requirements_own_words(tmp_path, all_yes):
    open_ended = page(tmp_path, CUBE, calibrator=False)
    assert "says that this is not so: The calibrator is accurate to ±0.5 dB." in open_ended
    assert "As far as the record shows" in open_ended
    assert "As far as the record shows" not in page(tmp_path, recorded(), **all_yes | {"calibrator": False})
