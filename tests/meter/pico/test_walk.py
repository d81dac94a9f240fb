"""From a stock board to a synced session, on the emulated Pico's own heap, floats, flash and USB.

Each reading jumps to its end once it has settled.
"""

import json
import math

import pytest

from lwmeter.link import wire
from tools.pico.handheld import PicoMeter
from tools.pico.walks import plant

JOB = """
method = "{method}"
[source]
name = "螺杆式冷水机组"
length = {size[0]}
width = {size[1]}
height = {size[2]}
[measurement]
bands = "third"
[environment]
correction = "free-field"
"""


def test_install_walk_and_sync(pico_with, lwmeter, tmp_path, monkeypatch):
    method, size, positions = "iso3746", (0.5, 0.5, 0.5), 5
    monkeypatch.setattr(wire, "ANSWER_SECONDS", 100)
    monkeypatch.setattr(wire, "SILENCE_SECONDS", 100)
    job = tmp_path / "job.toml"
    job.write_text(JOB.format(method=method, size=size), "utf-8")
    pico = pico_with({"/notes.txt": b""})
    with pico.port() as port:
        for command in (["install", "--board", "pico"], ["settings", "language=zh"], ["push", job]):
            outcome = lwmeter(*command, "--port", port)
            assert outcome.status == 0, outcome.err

    meter = PicoMeter(pico, plant)
    meter.hurries = True
    meter.run("wait home\nchoose pushed\nwalk result")
    shown = meter.panel.facts
    assert shown["verdict"] == "valid"
    assert [facts for screen, facts in meter.panel.history if screen == "warning"] == []

    with pico.port() as port:
        assert lwmeter("sync", "--port", port, "--to", tmp_path / "archive").status == 0
    (session,) = (tmp_path / "archive").iterdir()
    result = json.loads(lwmeter("compute", session, "--json").out)
    a, b, c = size[0] / 2 + 1, size[1] / 2 + 1, size[2] + 1
    assert result["LWA"] == pytest.approx(80 + 10 * math.log10(4 * (a * b + b * c + c * a)), abs=0.3)
    assert (result["verdict"], result["LWA"]) == ("valid", pytest.approx(shown["LWA"], abs=0.01))
    assert session.read_bytes().count(b'"type":"source"') == positions
