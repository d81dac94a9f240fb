"""What version 0.1.0 offered keeps working. Its sample was taken from that version, and is frozen."""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
import soundfile

import lwmeter as api
from lwmeter.virtual import VirtualMeter
from tests.lwmeter.released import surface

SAMPLES = Path(__file__).parents[2] / "samples"
RELEASED = json.loads((SAMPLES / "interface-0.1.0.json").read_text("utf-8"))


def accepts(now, then):
    """Whether all that could be typed for a parameter still can."""
    fewer_choices = now["choices"] and not set(then["choices"]) <= set(now["choices"])
    return now["values"] in (then["values"], -1) and now["required"] <= then["required"] and not fewer_choices


def test_the_commands_and_their_options():
    present = surface.commands()
    for name, then in RELEASED["commands"].items():
        now, count = present[name], len(then["arguments"])
        for pair in zip(now["arguments"][:count], then["arguments"], strict=True):
            assert accepts(*pair), name
        for option, shape in then["options"].items():
            assert accepts(now["options"][option], shape), f"{name} {option}"
        added = [shape for option, shape in now["options"].items() if option not in then["options"]]
        assert not any(shape["required"] for shape in added + now["arguments"][count:]), name


def test_the_api():
    assert set(RELEASED["api"]) <= set(dir(api)) | set(api.__all__)
    for name, parameters in RELEASED["functions"].items():
        assert surface.functions()[name][: len(parameters)] == parameters
    test = api.load(SAMPLES / "job-v1.toml")
    assert isinstance(test, api.Measurement)
    assert all(hasattr(test, name) for name in ("path", "method", "machine", "date"))
    assert api.UserError("a", "b").problems == ("a", "b")


@pytest.fixture(scope="module")
def desk(tmp_path_factory):
    folder = tmp_path_factory.mktemp("desk")
    for pattern in ("job-v1*", "session-v1*", "site-v1*", "microphone-curve.csv"):
        for sample in SAMPLES.glob(pattern):
            shutil.copy(sample, folder)
    soundfile.write(folder / "noise.wav", np.random.default_rng(0).normal(0, 0.02, 48_000), 48_000, "PCM_24")
    return folder


def lacking(lwmeter, line, *more):
    outcome = lwmeter(*shlex.split(line), "--json", *more)
    assert outcome.out, outcome.err
    return set(RELEASED["json"].get(line) or RELEASED["json_of_a_meter"][line]) - surface.keys(
        json.loads(outcome.out)
    )


@pytest.mark.parametrize("line", RELEASED["json"])
def test_the_json_keys(line, lwmeter, desk, monkeypatch):
    monkeypatch.chdir(desk)
    assert lacking(lwmeter, line) == set()


def test_the_json_keys_of_a_meter(lwmeter, tmp_path, needs_micropython):
    with VirtualMeter(tmp_path) as meter:
        meter.run("wait home")
        for line in RELEASED["json_of_a_meter"]:
            assert lacking(lwmeter, line, "--port", meter.port) == set()
