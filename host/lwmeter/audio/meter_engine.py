"""The firmware's fixed-point chain, run on the laptop: on MicroPython's Unix port, or on CPython."""

import contextlib
import json
import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from lwmeter.audio.levels import CLASS, SILENT, Levels, exceeded
from lwmeter.audio.wav import Recording, Samples
from lwmeter.errors import UserError
from lwmeter.shipped import firmware, micropython

BLOCK: int = firmware.module("meter.dsp.chain").BLOCK
RATE: int = firmware.module("meter.dsp.weighting").RATE

_CHILD = Path(__file__).with_name("meter_engine_child.py")
_LEVELS = Path(__file__).with_name("meter_engine_levels.py")
_ENVELOPES = Path(__file__).with_name("meter_engine_envelopes.py")
_BLOCK_BYTES = 4 * BLOCK
_FULL_SCALE = 1 << 23


def words(samples: Samples) -> NDArray[np.int32]:
    """What an I2S microphone would send: 24 bits, left-justified, clipped at full scale."""
    return np.clip(np.rint(samples * _FULL_SCALE), -_FULL_SCALE, _FULL_SCALE - 1).astype("<i4") << 8


class Engine:
    """Plays sound to a piece of the firmware. Use it in a `with` statement.

    `listener` is a MicroPython file with a class `Listener`, which is made with `arguments`. Its `process` is
    given whole blocks, so the end of what was added may wait for more. Arguments and results are JSON values.
    """

    def __init__(self, listener: Path, *arguments: object) -> None:
        self.interpreter = micropython.interpreter()
        run = _OnMicroPython if self.interpreter == micropython.MICROPYTHON else _OnCPython
        self._listener = run(listener, json.dumps(arguments))
        self._waiting = b""
        self._frames = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._listener.close()

    def add(self, blocks: Iterable[Samples]) -> None:
        for block in blocks:
            data = self._waiting + words(block).tobytes()
            whole = len(data) - len(data) % _BLOCK_BYTES
            self._listener.process(data[at : at + _BLOCK_BYTES] for at in range(0, whole, _BLOCK_BYTES))
            self._waiting = data[whole:]
            self._frames += len(block)

    def call(self, method: str, *arguments: object) -> Any:
        return json.loads(self._listener.call(json.dumps([method, arguments])))


class Meter(Engine):
    """Levels are in dB re full scale, where a full-scale sine has -3.01."""

    def __init__(self, bands: str, microphone: object = "none") -> None:
        super().__init__(_LEVELS, bands, microphone, CLASS, SILENT)

    def reset(self, forget: bool = False) -> None:
        """Start an integration. With `forget`, F and S start from the Leq of the one that ends."""
        self.call("reset", forget)
        self._frames = 0

    def levels(self) -> Levels:
        fields = self.call("levels")
        channels = fields.pop("channels")  # MicroPython's dictionaries keep no order
        for name in ("leq", "slow_max", "slow_min"):
            fields[name] = dict(zip(channels, fields[name], strict=True))
        fields["percentiles"] = exceeded(dict(fields["percentiles"]))
        return Levels(seconds=self._frames / RATE, **fields)


class _OnCPython:
    def __init__(self, listener: Path, arguments: str) -> None:
        from lwmeter.shipped.cpython import Runtime

        with self._faults():
            names = Runtime().run(listener.read_bytes(), listener.name, {"__name__": "listener"})
            self._listener = names["Listener"](*json.loads(arguments))
        self._block = bytearray(_BLOCK_BYTES)

    def process(self, blocks: Iterable[bytes]) -> None:
        with self._faults():
            for block in blocks:
                self._block[:] = block
                self._listener.process(self._block)

    def call(self, request: str) -> str:
        method, arguments = json.loads(request)
        with self._faults():
            return json.dumps(getattr(self._listener, method)(*arguments))

    def close(self) -> None:
        pass

    @contextlib.contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            raise UserError(f"The meter's filters stopped: {type(error).__name__}: {error}") from error


class _OnMicroPython:
    def __init__(self, listener: Path, arguments: str) -> None:
        self._child = subprocess.Popen(
            micropython.command(str(_CHILD), str(listener), arguments),
            env=micropython.environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )

    def process(self, blocks: Iterable[bytes]) -> None:
        self._send(b"".join(b"B" + block for block in blocks))

    def call(self, request: str) -> str:
        assert self._child.stdout
        self._send(f"C{request}\n".encode())
        answer = self._child.stdout.readline()
        if not answer.startswith(b"="):
            raise self._failure(answer)
        return answer[1:].decode()

    def close(self) -> None:
        self._child.kill()
        with contextlib.suppress(BrokenPipeError):
            self._child.__exit__(None, None, None)
        self._child.wait()

    def _send(self, request: bytes) -> None:
        assert self._child.stdin
        try:
            self._child.stdin.write(request)
            self._child.stdin.flush()
        except BrokenPipeError:
            raise self._failure() from None

    def _failure(self, first_words: bytes = b"") -> UserError:
        assert self._child.stdout
        with contextlib.suppress(BrokenPipeError):  # so that it ends, if it has only printed out of turn
            assert self._child.stdin
            self._child.stdin.close()
        said = (first_words + self._child.stdout.read()).decode(errors="replace").splitlines()
        cause = said[-1] if said else f"exit status {self._child.wait()}"
        return UserError(f"The meter's filters stopped: {cause}")


def measure(recording: Recording, bands: str) -> Levels:
    """The last block ends with the recording, so the first may begin with up to 11 ms of the run-in."""
    run_in = np.concatenate(list(recording.run_in()))
    with Meter(bands) as meter:
        meter.add([run_in[(len(run_in) + recording.frames) % BLOCK :]])
        meter.reset()
        meter.add(recording.blocks())
        return meter.levels()


def envelopes(blocks: Iterable[Samples], bands: str) -> dict[str, Samples]:
    """The mean square of each channel in each block, as the meter's recorder of decays takes them."""
    rows = []
    with Engine(_ENVELOPES, bands) as engine:
        for block in blocks:
            engine.add([block])
            rows.append(bytes.fromhex(engine.call("take")))
        channels, decibels = engine.call("scale")
    codes = np.frombuffer(b"".join(rows), np.uint8).reshape(-1, len(channels))
    return dict(zip(channels, 10 ** (codes.T * decibels / 10), strict=True))
