import json

import pytest

from lwmeter.link import selftesting
from lwmeter.virtual import VirtualMeter, sound


def test_a_sound_meter_passes_and_is_left_running(lwmeter, tmp_path):
    with VirtualMeter(tmp_path) as meter:
        meter.set_speed(1000)
        meter.play(sound.tone(74))
        meter.set_battery(3.9)
        outcome = lwmeter("selftest", "--port", meter.port, "--json")
        meter.run("wait home")
    results = json.loads(outcome.out)
    assert (outcome.status, results["problems"]) == (0, [])
    assert "Press each of the three buttons" in outcome.err
    assert results["level"] == pytest.approx(74, abs=0.2)
    assert results["rate"] == pytest.approx(48000, rel=0.005)
    assert (results["microphone"], results["display"], results["battery"]) == ("ok", True, 3.9)
    assert results["free_flash"] > 0 and results["jobs"] == ["octave", "third"]


def test_faults_come_with_the_pins_to_look_at(lwmeter, tmp_path):
    faults = (
        "import meter.boards.virtual as v\n"
        "v.VirtualBoard.display_ok = False\n"
        "v.VirtualBoard.buttons = lambda self: 4\n"
        "v.LEFT = None\n"  # both slots are silent
    )
    with VirtualMeter(tmp_path, prelude=faults, settings={"pins": {"sd": 20}}) as meter:
        meter.set_speed(1000)
        outcome = lwmeter("selftest", "--port", meter.port)
    assert outcome.status == 1
    for words in (
        "GPIO 16, 17 and 20",
        "SDA and SCL on GPIO 4 and 5",
        "DOWN stuck",
        "DOWN 12",
        "No press of UP, OK was",
    ):
        assert words in outcome.out
    assert "No problem" not in outcome.out


def test_it_needs_the_firmware_to_run(lwmeter, tmp_path):
    with VirtualMeter(tmp_path, prelude="raise ImportError", settings={}) as meter:
        outcome = lwmeter("selftest", "--port", meter.port)
    assert outcome.status == 2
    assert "The firmware is not running" in outcome.err


def test_a_problem_of_a_newer_firmware_is_still_named():
    assert selftesting.advice({"problems": ["radio"], "pins": {}}) == ["radio"]
