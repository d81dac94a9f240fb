"""The firmware's fixed-point chain, run on MicroPython's Unix port."""

import contextlib
import json
import subprocess
from collections.abc import Iterable
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import NDArray

from lwmeter.audio.levels import Levels
from lwmeter.audio.wav import Recording, Samples
from lwmeter.errors import UserError
from lwmeter.shipped import firmware, micropython

BLOCK: int = firmware.module("meter.dsp.chain").BLOCK
RATE: int = firmware.module("meter.dsp.weighting").RATE

_CHILD = Path(__file__).with_name("meter_engine_child.py")
_FULL_SCALE = 1 << 23


def words(samples: Samples) -> NDArray[np.int32]:
    """What an I2S microphone would send: 24 bits, left-justified, clipped at full scale."""
    return np.clip(np.rint(samples * _FULL_SCALE), -_FULL_SCALE, _FULL_SCALE - 1).astype("<i4") << 8


class Meter:
    """Levels are in dB re full scale, where a full-scale sine has -3.01. Use it in a `with` statement.

    The chain takes whole blocks, so the end of what was added may wait for more.
    """

    def __init__(self, bands: str, microphone: object = "none") -> None:
        self._child = subprocess.Popen(
            micropython.command(str(_CHILD), bands, json.dumps(microphone)),
            env=micropython.environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self._waiting = b""
        self._frames = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._child.kill()
        with contextlib.suppress(BrokenPipeError):
            self._child.__exit__(None, None, None)
        self._child.wait()

    def add(self, blocks: Iterable[Samples]) -> None:
        size = 4 * BLOCK
        for block in blocks:
            data = self._waiting + words(block).tobytes()
            whole = len(data) - len(data) % size
            self._send(b"".join(b"B" + data[at : at + size] for at in range(0, whole, size)))
            self._waiting = data[whole:]
            self._frames += len(block)

    def reset(self, forget: bool = False) -> None:
        """Start an integration. With `forget`, F and S start from the Leq of the one that ends."""
        self._send(b"F" if forget else b"R")
        self._frames = 0

    def levels(self) -> Levels:
        assert self._child.stdout
        self._send(b"L")
        answer = self._child.stdout.readline()
        if not answer.startswith(b"{"):
            raise self._failure(answer)
        fields = json.loads(answer)
        channels = fields.pop("channels")  # MicroPython's dictionaries keep no order
        for name in ("leq", "slow_max", "slow_min"):
            fields[name] = dict(zip(channels, fields[name], strict=True))
        return Levels(seconds=self._frames / RATE, **fields)

    def _send(self, request: bytes) -> None:
        assert self._child.stdin
        try:
            self._child.stdin.write(request)
            self._child.stdin.flush()
        except BrokenPipeError:
            raise self._failure() from None

    def _failure(self, first_words: bytes = b"") -> UserError:
        assert self._child.stdout
        said = (first_words + self._child.stdout.read()).decode(errors="replace").splitlines()
        cause = said[-1] if said else f"exit status {self._child.wait()}"
        return UserError(f"MicroPython stopped while running the meter's filters: {cause}")


def measure(recording: Recording, bands: str) -> Levels:
    """The last block ends with the recording, so the first may begin with up to 11 ms of the run-in."""
    run_in = np.concatenate(list(recording.run_in()))
    with Meter(bands) as meter:
        meter.add([run_in[(len(run_in) + recording.frames) % BLOCK :]])
        meter.reset()
        meter.add(recording.blocks())
        return meter.levels()
