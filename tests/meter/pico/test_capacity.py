"""The firmware gets by with the heap that `meter.capacity` promises, and says so when it has less."""

import json

import pytest

from lwmeter.shipped import firmware
from lwmeter.virtual import sound
from tools import bench_meter
from tools.pico import walks
from tools.pico.handheld import PicoMeter

CAPACITY = firmware.module("meter.capacity")
pytestmark = pytest.mark.usefixtures("uf2", "needs_micropython")


@pytest.mark.parametrize(("readings", "bands"), [(100, "octave"), (360, "third")])
def test_a_walk_ends_in_the_heap_that_is_promised(capsys, readings, bands):
    heap = CAPACITY.A_JOB
    bench_meter.main(f"--walk {readings} --leg end --bands {bands} --heap {heap} --json".split())
    report = json.loads(capsys.readouterr().out)
    (walk,) = report["walks"]
    assert walk["readings"] == pytest.approx(readings, rel=0.05)
    assert (walk["verdict"], report["lost"]) == ("valid", 0) and 100_000 < walk["peak_heap"] < heap
    assert walk["resume"] > walk["switching_on"]


def test_the_filters_find_room_again_after_a_long_walks_reading():
    """Unless the walk's data is copied afresh, this one leaves no piece of 8 KB."""
    job = walks._job("iso3744", (6, 4.5, 2.5), "reference-source", "third")
    meter = bench_meter.switched_on(job, walks.readings_in(job) - 2, CAPACITY.A_JOB)
    meter.hurries = True
    meter.run("walk result")
    assert (meter.panel.facts["verdict"], meter.lost) == ("valid", 0)


def test_the_names_of_a_job_come_at_once_and_leave_room_for_any_standard():
    meter = bench_meter.switched_on(walks.job(10, "third"), None, None)
    meter.run("wait home\nchoose pushed\nwait pushed")
    at_first = len(meter.objects().interned())
    meter.hurries = True
    meter.run("walk review")
    assert at_first > 1000 and len(meter.objects().interned()) - at_first < 120


def test_a_smaller_heap_refuses_a_job_and_is_still_a_level_meter():
    meter = bench_meter.switched_on(walks.job(10, "third"), None, CAPACITY.LEVEL_METER)
    meter.run("wait home\nchoose pushed\nwait warning warning=heap-jobs\nok\nwait home")
    meter.play(sound.tone(80))
    meter.run("choose level\nwait level\nsleep 3\ndown\nsleep 1")
    assert meter.panel.facts["LAeq"] == pytest.approx(80, abs=0.1)
    meter.run("ok\nwait paused\nchoose save\nwait spot-saved")


def test_the_self_test_fills_the_heap_as_a_job_does_and_agrees_with_the_emulator(pico_with, compiled):
    meter = PicoMeter(pico_with(compiled))
    meter.run("wait home\nchoose selftest\nwait selftest\nsleep 1.5")  # by which the heap is filled
    core, start = meter.pico.core, meter.pico.seconds
    asleep = core.asleep
    meter.run("sleep 3")
    awake = 1 - (core.asleep - asleep) / 1e9 / (meter.pico.seconds - start)
    meter.run("up\ndown\nok\nwait selftest-result")
    results = meter.panel.facts
    assert (results["problems"], results["jobs"]) == ([], ["octave", "third"])
    assert results["load"] == pytest.approx(awake, abs=0.04)
    assert results["filter_load"] < results["load"] and 5 < results["stall_ms"] < results["buffer_ms"]
    assert meter.peaks["selftest"][0] == pytest.approx(CAPACITY.A_JOB - 25_000, abs=3000)
