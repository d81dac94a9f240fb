"""`lwmeter demo`, from the firmware's keys to the report."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from lwcore import methods
from lwcore.inputs.readings import CHANNELS, Reading
from lwmeter import load
from lwmeter.audio.float_engine import Meter
from lwmeter.shipped import micropython
from lwmeter.virtual import demo as plain
from lwmeter.virtual import sound
from lwmeter.virtual.scenes import Simulation
from tests.lwmeter.virtual.helpers import WITHOUT_POSIX, hurry, legacy_code_page

WITHOUT_POWER = ("gb21271-large", "gb12348")


def demo(lwmeter, folder, *options):
    outcome = lwmeter("demo", "--out", folder, "--json", *options)
    assert outcome.status == 0, outcome.err
    assert "100%" in outcome.err
    found = json.loads(outcome.out)
    assert found["result"]["verdict"] == "valid"
    assert found["result"]["LWA"] == pytest.approx(found["simulated_LWA"], abs=2)
    assert found["result"] == json.loads(lwmeter("compute", found["session"], "--json").out)
    assert "Simulated" in Path(found["report"]).read_text("utf-8")
    return found


def in_floating_point(facts, pressure):
    """The sound is periodic, so one period after the filters have settled is as good as any number."""
    meter = Meter(sound.RATE, "octave")
    meter.add([pressure])
    meter.reset()
    meter.add([pressure])
    levels = meter.levels().shifted(93.98)  # 1 Pa
    leq = [round(100 * levels.leq[channel]) for channel in CHANNELS["octave"]]
    return Reading(facts["kind"], facts["position"], CHANNELS["octave"], leq, facts["placement"])


def test_the_default_demo_gives_what_floating_point_gives_and_the_same_on_any_laptop(
    lwmeter, tmp_path, monkeypatch
):
    monkeypatch.delenv(micropython.VARIABLE, raising=False)
    heard = []
    at_position = Simulation.at_position

    def overheard(scene, facts):
        heard.append((facts, at_position(scene, facts)))
        return heard[-1][1]

    monkeypatch.setattr(Simulation, "at_position", overheard)
    found = demo(lwmeter, tmp_path)
    result = found["result"]
    exact = methods.compute(load(found["session"]).job, [in_floating_point(*each) for each in heard])

    assert result["method"] == "gb4980"
    assert result["LWA"] == pytest.approx(exact.LWA, abs=0.1)
    assert result["K2A"] == pytest.approx(exact.K2A, abs=0.1)
    assert {band: each["LW"] for band, each in result["bands"].items()} == pytest.approx(
        exact.band_powers(), abs=0.2
    )

    command = [*WITHOUT_POSIX, "demo", "--json", "--out", "a folder"]
    run = subprocess.run(command, cwd=tmp_path, env=legacy_code_page(), capture_output=True)
    assert run.returncode == 0, run.stderr
    elsewhere = json.loads(run.stdout)
    assert elsewhere["interpreter"] == "cpython"
    assert found["interpreter"] == ("micropython" if micropython.available() else "cpython")
    assert elsewhere["result"]["LWA"] == pytest.approx(result["LWA"], abs=0.1)


@pytest.mark.parametrize("method", [name for name in methods.NAMES[1:] if name not in WITHOUT_POWER])
def test_each_method_finds_the_simulated_power(lwmeter, tmp_path, monkeypatch, method):
    hurry(monkeypatch, plain)
    assert demo(lwmeter, tmp_path, "--method", method)["result"]["method"] == method


@pytest.mark.parametrize(("method", "count"), [("gb21271-large", 1), ("gb12348", 4)])
def test_a_method_without_a_power_finds_the_simulated_levels(lwmeter, tmp_path, monkeypatch, method, count):
    hurry(monkeypatch, plain)
    outcome = lwmeter("demo", "--method", method, "--out", tmp_path)
    assert re.search(r"Ran on +(Micro|C)Python \d", outcome.out)
    assert outcome.status == 0, outcome.err
    assert re.search(r"Verdict +valid", outcome.out)
    pairs = re.findall(r"(\d+\.\d) +(\d+\.\d) +[+-]\d+\.\d dB", outcome.out)
    assert len(pairs) == count
    assert all(abs(float(measured) - float(simulated)) < 2 for measured, simulated in pairs)
    (session,) = tmp_path.glob("*.lws")
    assert session.with_suffix(".html").is_file()
    assert "period-mismatch" not in [finding.code for finding in load(session).result().findings]


def test_bad_options_are_refused_before_the_walk(lwmeter, tmp_path):
    outcome = lwmeter("demo", "--method", "gb4890", "--out", tmp_path / "new")
    assert (outcome.status, list(tmp_path.iterdir())) == (2, [])
    assert 'Did you mean "gb4980"?' in outcome.err

    (tmp_path / "file").touch()
    outcome = lwmeter("demo", "--out", tmp_path / "file")
    assert outcome.status == 2
    assert "it is a file" in outcome.err
