"""Pausing, erasing and saving on the emulated Pico's floats, machine code and flash, in 140 KB of heap."""

import json
import math

import pytest

from lwmeter.link import wire
from lwmeter.virtual import sound
from tools.pico.handheld import PicoMeter

HUM = sound.noise(50) + sound.tone(58, 400)
HUM_LEVEL = 10 * math.log10(10**5.0 + 10 ** ((58 - 4.8) / 10))


def test_a_lorry_is_erased_and_the_reading_saved_and_synced(
    pico_with, compiled, lwmeter, tmp_path, monkeypatch
):
    monkeypatch.setattr(wire, "ANSWER_SECONDS", 100)
    monkeypatch.setattr(wire, "SILENCE_SECONDS", 100)
    pico = pico_with(compiled | {"/data/settings.json": b'{"language": "zh", "bands": "third"}'})
    meter = PicoMeter(pico, heap=140_000)
    meter.play(HUM)
    meter.run("wait home\nchoose level\nwait level\nsleep 7")
    assert meter.panel.facts["tone"] == "400"
    meter.play(sound.noise(90))
    meter.run("sleep 1.5\nok\nwait paused")
    assert meter.panel.facts["LAeq"] > 80
    meter.play(HUM)
    meter.run("choose erase\nwait erase\nok\nwait paused\nchoose resume\nwait level\nsleep 2.5")
    meter.run("ok\nwait paused\nchoose save\nwait spot-saved")
    assert meter.lost == 0

    with pico.port() as port:
        assert lwmeter("sync", "--port", port, "--to", tmp_path / "archive").status == 0
    (file,) = (tmp_path / "archive").iterdir()
    found = json.loads(lwmeter("compute", file, "--json").out)
    levels = [found[name] for name in ("LAeq", "LASmax", "L10", "L90")] + found["history"]["LAeq"][:6]
    assert levels == pytest.approx([HUM_LEVEL] * 10, abs=0.3)
    assert (found["verdict"], found["pauses"]) == ("measured", [5]) and 1.5 < found["erased"] < 3.5
    print(f"peak heap {meter.heap.peak}, longest wait {max(wait.seconds for wait in meter.waits):.2f} s")
