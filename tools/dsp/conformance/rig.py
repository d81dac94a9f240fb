"""A signal generator in front of the chain, and the record of one comparison with a limit."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lwmeter.audio.equaliser import nominal_response
from lwmeter.audio.levels import Level, Levels
from lwmeter.audio.meter_engine import BLOCK, RATE, Meter
from lwmeter.audio.wav import Samples

# A microphone of -26 dBFS at 94 dB: a full-scale sine is 120 dB, and its peak 3.01 dB more.
LOUDEST = 120.0
FULL_SCALE = LOUDEST + 10 * math.log10(2)
NO_LIMIT = math.inf


class Check(NamedTuple):
    test: str
    channel: str
    at: float  # a frequency, a duration or a level: whichever the test runs through
    value: float
    low: float
    high: float

    @property
    def margin(self) -> float:
        return min(self.value - self.low, self.high - self.value)


def heard(level: Level) -> float:
    return -math.inf if level is None else level


def whole_blocks(seconds: float) -> int:
    """In frames, rounded up."""
    return math.ceil(seconds * RATE / BLOCK) * BLOCK


def sine(hz: float, level: float, frames: int) -> Samples:
    return np.asarray(10 ** ((level - LOUDEST) / 20) * np.sin(2 * np.pi * hz / RATE * np.arange(frames)))


class Rig(Meter):
    """Its levels are sound pressure levels."""

    def __init__(self, bands: str = "octave", microphone: str = "none") -> None:
        super().__init__(bands, microphone)
        self._microphone = microphone

    def response(self, hz: ArrayLike) -> Samples:
        """The microphone's, in dB re 1 kHz."""
        return nominal_response(self._microphone, hz)

    def sensitivity(self, hz: float) -> float:
        return float(self.response([hz])[0])

    def play(self, samples: Samples) -> Levels:
        """An integration of its own, filled up to whole blocks with silence."""
        self.reset()
        self.add([samples, np.zeros(-len(samples) % BLOCK)])
        return self.levels().shifted(FULL_SCALE)

    def steady(self, samples: Samples, settling: int) -> Levels:
        """Of all but the first `settling` frames. Afterwards F and S stand at the Leq."""
        self.add([samples[:settling]])
        levels = self.play(samples[settling:])
        self.reset(forget=True)
        return levels

    def tone(self, hz: float, level: float, settling: float, seconds: float) -> Levels:
        """As the microphone hears it, over the length near `seconds` that comes nearest whole half cycles."""
        lengths = whole_blocks(seconds) + BLOCK * np.arange(8)
        frames = int(lengths[np.argmin(np.abs(np.sinc(2 * hz / RATE * lengths)))])
        lead = whole_blocks(settling)
        return self.steady(sine(hz, level + self.sensitivity(hz), lead + frames), lead)

    def hush(self) -> None:
        """Until the filters have rung out, and F and S have forgotten."""
        self.steady(np.zeros(whole_blocks(0.5) + BLOCK), whole_blocks(0.5))
