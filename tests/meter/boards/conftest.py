import json
import subprocess
import textwrap
from pathlib import Path

import numpy as np
import pytest

from lwmeter.shipped import micropython
from tests.meter.boards import sounds
from tools.pico import panel

_PRELUDE = """
import json
from bench import Bench, make_board, world
from panel import Panel
for slot, path in enumerate({paths!r}):
    with open(path, "rb") as file:
        world.slots[slot] = file.read()
"""


@pytest.fixture
def esp32(needs_micropython, tmp_path):
    """Runs a script on MicroPython with sounds or raw words in the I2S slots, and returns its `result`."""

    def run(script, left=0, right=0):
        paths = [str(tmp_path / "left"), str(tmp_path / "right")]
        for path, signal in zip(paths, (left, right)):
            if isinstance(signal, int):
                signal = np.full(256, signal, "<i4")
            (sounds.words(signal) if signal.dtype.kind == "f" else signal.astype("<i4")).tofile(path)
        source = _PRELUDE.format(paths=paths) + textwrap.dedent(script) + "\nprint(json.dumps(result))"
        process = subprocess.run(
            micropython.command("-X", "heapsize=16M", "-c", source),
            env=micropython.environment(Path(__file__).parent, Path(panel.__file__).parent),
            capture_output=True,
            text=True,
        )
        assert "Traceback" not in process.stdout and not process.stderr, process.stdout + process.stderr
        return json.loads(process.stdout)

    return run
