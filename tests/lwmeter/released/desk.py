"""A user's folder, with the files that the frozen command lines name."""

import contextlib
import io
import json
import shlex
import shutil
import tempfile
from pathlib import Path

import numpy as np
import pytest
import soundfile

from lwmeter.cli import main
from lwmeter.virtual import demo
from tests.lwmeter.virtual.helpers import hurry

SAMPLES = Path(__file__).parents[2] / "samples"
_PATTERNS = ("job-v*", "session-v*", "site-v*", "spot-v*", "microphone-curve.csv")


def lay(folder):
    for kept in SAMPLES.glob("desk-*"):
        assert not any((folder / path.name).exists() for path in kept.iterdir()), f"{kept} repeats a name"
        shutil.copytree(kept, folder, dirs_exist_ok=True)
    for pattern in _PATTERNS:
        for sample in SAMPLES.glob(pattern):
            shutil.copy(sample, folder)
    noise = np.random.default_rng(0).normal(0, 0.02, 3 * 48_000)
    soundfile.write(folder / "noise.wav", noise[:48_000], 48_000, "PCM_24")
    seconds = np.arange(len(noise)) / 48_000 - 1
    clap = 5 * (seconds >= 0) * 10 ** (-3 * abs(seconds) / 0.6) + 1e-3
    soundfile.write(folder / "clap.wav", noise * clap, 48_000, "PCM_24")
    return folder


def printed(line, *more):
    """The JSON of a command. Each has a desk of its own, since some write to it."""
    out, err = io.StringIO(), io.StringIO()
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryDirectory() as home,
        contextlib.chdir(lay(Path(folder))),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.MonkeyPatch.context() as patch,
        pytest.raises(SystemExit),
    ):
        shutil.copy(SAMPLES / "laboratory-v1.toml", Path(home) / "laboratory.toml")
        patch.setenv("LWMETER_HOME", home)
        hurry(patch, demo)
        main([*shlex.split(line), "--json", *more])
    assert out.getvalue(), f"{line}: {err.getvalue()}"
    return json.loads(out.getvalue())
