"""The firmware gets by with the heap that `meter.capacity` promises, and says so when it has less."""

import json

import pytest

from lwmeter.shipped import firmware
from lwmeter.virtual import sound
from tools import bench_meter
from tools.pico import walks
from tools.pico.handheld import PicoMeter

NEEDS = firmware.module("meter.capacity").NEEDS
pytestmark = pytest.mark.usefixtures("uf2", "needs_micropython")


@pytest.mark.parametrize("bands", bench_meter.BANDS)
@pytest.mark.parametrize("readings", [100, 360])
def test_a_walk_ends_in_the_heap_that_is_promised(capsys, readings, bands):
    heap = firmware.module("meter.capacity").needs("pico", bands, readings)
    bench_meter.main(f"--walk {readings} --leg end --bands {bands} --heap {heap} --json".split())
    report = json.loads(capsys.readouterr().out)
    (walk,) = report["walks"]
    assert walk["readings"] == pytest.approx(readings, rel=0.05)
    assert (walk["verdict"], report["lost"]) == ("valid", 0) and 100_000 < walk["peak_heap"] < heap
    assert walk["resume"] > walk["switching_on"]


def test_the_last_table_of_names_that_a_job_needs_is_taken_at_power_on(pico_with, compiled):
    meter = PicoMeter(pico_with(compiled))
    meter.run("wait home")
    assert len(meter.objects().interned()) > 20 + 40 + 80 + 160 + 320


def test_a_smaller_heap_refuses_a_job_before_it_starts_and_still_measures():
    meter = bench_meter.switched_on(walks.job(10, "third"), None, NEEDS["level"])
    meter.run("wait home\nchoose pushed\nwalk warning warning=heap-jobs")
    assert "calibrator" not in dict(meter.panel.history)
    meter = bench_meter.switched_on(walks.job(10, "third"), None, NEEDS["level"])
    meter.play(sound.tone(80))
    meter.run("wait home\nchoose level\nwait level\nsleep 3\ndown\nsleep 1")
    assert meter.panel.facts["LAeq"] == pytest.approx(80, abs=0.1)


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
    assert meter.peaks["selftest"][0] == pytest.approx(NEEDS["third"] - 10_000, abs=3000)
