"""lwcore gives the same answers on CPython, on MicroPython and with the boards' 32-bit floats."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from lwcore import methods
from lwmeter.records import measurement
from lwmeter.shipped import micropython
from tests.lwcore.support import BANDS, Dice, by_band, job, measured

HERE = Path(__file__).parent
ROOT = HERE.parents[2]
MODULES = sorted(path.stem for path in HERE.parent.glob("test_*.py"))


def run(interpreter, script, *arguments):
    line = [str(HERE / script), *map(str, arguments)]
    if interpreter == "micropython":
        command, environment = micropython.command("-X", "heapsize=8M", *line), micropython.environment(ROOT)
    else:
        rounding = [str(HERE / "float32.py")] if interpreter == "float32" else []
        path = os.pathsep.join([str(ROOT), str(ROOT / "shared")])  # this checkout's lwcore
        command, environment = [sys.executable, *rounding, *line], {**os.environ, "PYTHONPATH": path}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-1500:] + done.stderr
    return done.stdout.splitlines()


@pytest.fixture
def interpreter(request):
    if request.param == "micropython":
        request.getfixturevalue("needs_micropython")
    return request.param


like_a_board = pytest.mark.parametrize("interpreter", ["micropython", "float32"], indirect=True)


@like_a_board
@pytest.mark.parametrize("module", MODULES)
def test_the_same_tests_pass(interpreter, module):
    count = (HERE.parent / f"{module}.py").read_text("utf-8").count("\ndef test_")
    assert run(interpreter, "run_tests.py", f"tests.lwcore.{module}")[-1] == f"{count} passed"


def summaries(interpreter, tests, folder):
    fields = ("kind", "position", "channels", "placement", "period", "seconds")
    with (folder / "tests.json").open("w") as file:
        for setup, readings in tests:
            rows = [{"leq": list(r.leq), **{name: getattr(r, name) for name in fields}} for r in readings]
            print(json.dumps({"job": setup.data, "readings": rows}), file=file)
    return [json.loads(line) for line in run(interpreter, "summarise.py", folder / "tests.json")]


def any_test(dice, method):
    """Half of them have one level everywhere, in steps of 0.05 dB, so that limits are met exactly."""
    channels = dice.pick(("A", *BANDS), BANDS)
    spread = dice.pick(0, 0, 4, 12)

    def levels(low, high):
        usual = {channel: dice.between(low, high, 20) for channel in channels}
        return lambda _: {channel: usual[channel] + dice.between(0, spread, 20) for channel in channels}

    room = {
        "room": [11, 9, 5],
        "absorption": dice.between(0.1, 0.6),
        "reverberation_time": dice.between(0.3, 3),
    }
    ways = ["free-field", "absorption", "reverberation"] + ["reference-source"] * (method != "transformer")
    setup = job(
        method,
        [dice.between(0.3, 2.2, 10) for _ in range(3)],
        environment=dict(room, correction=dice.pick(*ways), altitude=dice.pick(0, 500, 1500)),
        reference_source=by_band(92, A=95),
        calibration__after=dice.between(93, 95, 20),
        site={"zone": "4", "boundary_points": 3},
    )
    return setup, measured(setup, levels(70, 76), levels(54, 68), channels, reference=levels(76, 80))


@like_a_board
def test_results_agree_within_a_hundredth_and_in_every_verdict(interpreter, tmp_path):
    dice = Dice(7)
    tests = [any_test(dice, method) for method in methods.NAMES * 20]
    laptop = summaries("cpython", tests, tmp_path)
    assert {summary["verdict"] for summary in laptop} == {"valid", "upper-bound", "invalid"}
    for expected, found in zip(laptop, summaries(interpreter, tests, tmp_path), strict=True):
        assert found.pop("figures") == pytest.approx(expected.pop("figures"), abs=0.01)
        assert found == expected


@pytest.mark.parametrize("interpreter", ["cpython", "micropython", "float32"], indirect=True)
def test_the_examples_give_their_expected_results(interpreter, examples, tmp_path):
    folders = sorted(path.parent for path in examples.glob("*/expected.json"))
    assert folders
    loaded = [measurement.load(folder / "job.toml") for folder in folders]
    results = summaries(interpreter, [(test.job, test.readings) for test in loaded], tmp_path)
    for folder, found in zip(folders, results, strict=True):
        expected = json.loads((folder / "expected.json").read_text())
        assert found["verdict"] == expected.pop("verdict")
        expected |= {band: values["LW"] for band, values in expected.pop("bands", {}).items()}
        assert {name: found["figures"][name] for name in expected} == pytest.approx(expected, abs=0.02)
