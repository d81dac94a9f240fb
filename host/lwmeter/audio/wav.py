"""One channel of a sound file, read a block at a time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Self

import numpy as np

from lwmeter.audio import full_scale, settling
from lwmeter.audio.sources import Samples as Samples
from lwmeter.audio.sources import Source, open_source
from lwmeter.errors import UserError

LOWEST_RATE, HIGHEST_RATE = 32_000, 192_000
CLIPPED = 1 - 2**-15  # the largest 16-bit sample
_SHORTEST_SECONDS = 0.1
_BLOCK_FRAMES = 1 << 16
_RUN_IN_SECONDS = 7  # the slow weighting is then within 0.01 dB
_WILDEST = 1e6  # times full scale: float samples beyond it are integers in disguise, or damage


@dataclass(frozen=True)
class Recording:
    source: Source
    channel: int  # from 1
    rate: int
    gain: float = 1.0

    @classmethod
    def open(cls, path: Path, channel: int | None = None) -> Self:
        """A file of several channels needs `channel`, since a guess could give a wrong level in silence."""
        source = open_source(path)
        if not LOWEST_RATE <= source.rate <= HIGHEST_RATE:
            raise UserError(
                f"{path}: it is sampled at {source.rate} Hz; "
                f"the rate must be from {LOWEST_RATE} to {HIGHEST_RATE} Hz"
            )
        if channel is None and source.channels > 1:
            raise UserError(f"{path}: it has {source.channels} channels; choose a channel, from 1 up")
        if channel is not None and not 1 <= channel <= source.channels:
            raise UserError(f"{path}: there is no channel {channel}; the file has {source.channels}")
        if source.frames < _SHORTEST_SECONDS * source.rate:
            raise UserError(
                f"{path}: it holds {source.frames / source.rate:.3f} s of sound; "
                f"a level needs at least {_SHORTEST_SECONDS} s"
            )
        return cls(source, channel or 1, source.rate)

    @property
    def path(self) -> Path:
        return self.source.path

    @property
    def frames(self) -> int:
        return -(-self.source.frames * self.rate // self.source.rate)

    @property
    def seconds(self) -> float:
        return self.source.frames / self.source.rate

    @property
    def stated_full_scales(self) -> list[float]:
        return full_scale.stated(self.path, self.source.notes)

    def resampled(self, rate: int) -> Self:
        return replace(self, rate=rate)

    def amplified(self, gain: float) -> Self:
        return replace(self, gain=gain)

    def blocks(self) -> Iterator[Samples]:
        """The samples, with full scale at 1."""
        blocks, file_rate = self._file_blocks(), self.source.rate
        return blocks if self.rate == file_rate else _resample(blocks, Fraction(self.rate, file_rate))

    def peak(self) -> float:
        return max((float(np.abs(block).max()) for block in self._file_blocks()), default=0.0)

    def flat_tops(self, peak: float) -> Iterator[float]:
        """The seconds at which three samples in a row stand at the `peak`: the mark of clipping."""
        before, start = np.zeros(2, bool), 0
        for block in self._file_blocks():
            top = np.concatenate([before, np.abs(block) >= peak])
            yield from (start + np.flatnonzero(top[2:] & top[1:-1] & top[:-2])) / self.source.rate
            before, start = top[-2:], start + len(block)

    def run_in(self) -> Iterator[Samples]:
        """Sound to settle filters and time weightings on, as if the meter had been running before."""
        pieces, wanted = [], settling.OPENING_SECONDS * self.rate
        for block in self.blocks():
            pieces.append(block[:wanted])
            if (wanted := wanted - len(block)) <= 0:
                break
        loop = settling.loop(np.concatenate(pieces), self.rate)
        rounds, at_once = _RUN_IN_SECONDS * self.rate // len(loop) + 1, _BLOCK_FRAMES // len(loop) + 1
        for done in range(0, rounds, at_once):
            yield np.tile(loop, min(at_once, rounds - done))

    def _file_blocks(self) -> Iterator[Samples]:
        start = 0
        for block in self.source.read(self.channel - 1, _BLOCK_FRAMES):
            sound = np.abs(block) < _WILDEST
            if not sound.all():
                raise self.source.damage(
                    start + int(sound.argmin()), f"a sample is {block[sound.argmin()]:g}"
                )
            start += len(block)
            if len(block):
                yield block * self.gain


def _resample(blocks: Iterator[Samples], ratio: Fraction) -> Iterator[Samples]:
    """Flat to 20 kHz. Each piece is filtered with a margin of its neighbours, so the joins do not show."""
    from scipy import signal

    up, down = ratio.numerator, ratio.denominator
    reach = 40 * max(up, down)
    taps = signal.firwin(2 * reach + 1, 1 / max(up, down), window=("kaiser", 10))
    margin = down * (reach // (up * down) + 1)
    skip = margin * up // down
    pending = np.zeros(margin)
    for block in blocks:
        pending = np.concatenate([pending, block])
        whole = (len(pending) - 2 * margin) // down * down
        if whole > 0:
            piece = signal.resample_poly(pending[: whole + 2 * margin], up, down, window=taps)
            yield piece[skip:-skip]
            pending = pending[whole:]
    yield signal.resample_poly(pending, up, down, window=taps)[skip:]
