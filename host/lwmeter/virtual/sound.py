"""Sounds, and the microphone that turns them into I2S words.

A steady sound is one period of its pressure, played in a loop. So it is synthesised once for each position,
with an exactly known spectrum, and costs nothing more however long the reading.
"""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from lwmeter.audio.equaliser import nominal_response
from lwmeter.audio.weighting import a_gain

RATE = 48_000
PERIOD = 2 * RATE
HERTZ = np.fft.rfftfreq(PERIOD, 1 / RATE)
P0 = 20e-6

Pressure = NDArray[np.float64]  # pascals, at RATE
Spectrum = NDArray[np.float64]  # a mean square, or a power, at each of HERTZ
Words = NDArray[np.int32]
# Words go to the meter as they are, past the microphone: that is how a test plays a faulty one.
Sound = Pressure | Iterator[Words]

_A_SQUARED = a_gain(HERTZ) ** 2
_LONGEST_RECORDING = 120 * RATE


def a_level(spectrum: Spectrum, reference: float = P0**2) -> float:
    return float(10 * np.log10(spectrum @ _A_SQUARED / reference))


def shaped(octaves: dict[float, float]) -> Spectrum:
    """Noise from 20 Hz to 16 kHz whose level per octave runs through these points."""
    inside = (HERTZ >= 20) & (HERTZ <= 16_000)
    spectrum = np.zeros_like(HERTZ)
    levels = np.interp(np.log(HERTZ[inside]), np.log(list(octaves)), list(octaves.values()))
    spectrum[inside] = 10 ** (levels / 10) * HERTZ[1] / (HERTZ[inside] * np.log(2))
    return spectrum


def line(hertz: float, level: float) -> Spectrum:
    spectrum = np.zeros_like(HERTZ)
    spectrum[round(hertz / HERTZ[1])] = 10 ** (level / 10)
    return spectrum


def at_a_level(spectrum: Spectrum, level: float, reference: float = P0**2) -> Spectrum:
    return np.asarray(spectrum * 10 ** ((level - a_level(spectrum, reference)) / 10))


def synthesise(mean_square: Spectrum, seed: int = 0) -> Pressure:
    phases = np.random.default_rng(seed).uniform(0, 2 * np.pi, len(HERTZ))
    return np.fft.irfft(np.sqrt(mean_square / 2) * np.exp(1j * phases), norm="forward")


def tone(level: float, hertz: float = 1000) -> Pressure:
    """`level` is unweighted."""
    return synthesise(line(hertz, level) * P0**2)


def noise(level: float) -> Pressure:
    """Pink noise; `level` is A-weighted."""
    return synthesise(at_a_level(shaped({1000: 0}), level))


def recorded(path: Path, full_scale: float, channel: int | None = None) -> Pressure:
    """Up to two minutes of a WAV file, whose full scale has the peak level `full_scale`."""
    from lwmeter.audio import check_full_scale
    from lwmeter.audio.wav import Recording

    check_full_scale(path, full_scale)
    blocks, frames = [], 0
    for block in Recording.open(path, channel).resampled(RATE).blocks():
        blocks.append(block)
        frames += len(block)
        if frames >= _LONGEST_RECORDING:
            break
    return np.asarray(np.concatenate(blocks)[:_LONGEST_RECORDING] * P0 * 10 ** (full_scale / 20))


@dataclass(frozen=True)
class Microphone:
    """`model` gives the frequency response, as the meter's setting names it. `own_noise` is in dBA.

    `sensitivity` is the peak of a sine of 94 dB, in dB re full scale.
    """

    model: str = "inmp441"
    sensitivity: float = -26.0
    own_noise: float | None = 29.0

    def words(self, pressure: Pressure) -> Words:
        """One period of what the microphone sends: 24 bits, left-justified, clipped at full scale."""
        if self.own_noise is not None:
            pressure = pressure + np.resize(_hiss(self.own_noise), len(pressure))
        pressure = np.fft.irfft(np.fft.rfft(pressure) * _gain(self.model, len(pressure)), len(pressure))
        full_scale = np.sqrt(2) * P0 * 10 ** ((94 - self.sensitivity) / 20)
        counts = np.clip(np.rint(pressure / full_scale * 2**23), -(2**23), 2**23 - 1)
        return np.asarray(counts.astype(np.int32) << 8)


@cache
def _hiss(level: float) -> Pressure:
    return synthesise(at_a_level(np.ones_like(HERTZ), level), seed=1 << 32)


@lru_cache(maxsize=2)
def _gain(model: str, frames: int) -> NDArray[np.float64]:
    return np.asarray(10 ** (nominal_response(model, np.fft.rfftfreq(frames, 1 / RATE)) / 20))


class Player:
    """Hands out the words of the present sound, in pieces of any size."""

    def __init__(self, microphone: Microphone) -> None:
        self._microphone = microphone
        self.play(noise(45))

    def play(self, sound: Sound) -> None:
        self._source = (
            itertools.repeat(self._microphone.words(sound)) if isinstance(sound, np.ndarray) else sound
        )
        self._rest: Words = np.zeros(0, np.int32)

    def take(self, frames: int) -> bytes:
        """A source that has run out leaves digital silence, like a wire that has come off."""
        while len(self._rest) < frames:
            self._rest = np.concatenate([self._rest, next(self._source, np.zeros(frames, np.int32))])
        taken, self._rest = self._rest[:frames], self._rest[frames:]
        return taken.astype("<i4").tobytes()
