"""The signal chain: runs the kernels on each block, and reads levels out of their memory.

Levels are in dB re full scale: a full-scale sine reads -3.01. layout.py says what runs in which order.
"""

import sys
from array import array
from math import log10

from meter.dsp.sizes import BLOCK, DETECTOR, ENERGY, OCTAVE_WORDS, RUNS, TOTAL, WORDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

FLOOR = -150.0  # what silence reads

_NOW, _MAX, _MIN = 0, ENERGY, 2 * ENERGY
_LIMB = 1 << 22

_CLIPPED = (1 << 23) - 256  # the largest sample of a 16-bit source
# A detector's level for a mean square of 1: the energy of one of its steps, in Q14.
_SLOW_UNIT = BLOCK << 14
_FAST_UNIT = _SLOW_UNIT // RUNS
_A, _C = 0, 1


class Chain:
    """`microphone` is a name in coefficients.MICROPHONES, or a fit: {"corner": Hz, "taps": [...]}.

    `kernels` stands in for the board's own filter and detector modules. F is kept for A only.
    `memory` has WORDS or OCTAVE_WORDS words, from a caller that cannot count on 8 KB in one piece later.
    """

    def __init__(
        self,
        bands: str = "octave",
        microphone: "Any" = "none",
        kernels: "tuple[Any, Any] | None" = None,
        memory: "array[int] | None" = None,
    ) -> None:
        self.memory = memory or array("i", range(OCTAVE_WORDS if bands == "octave" else WORDS))
        filters, detectors = kernels or _own_kernels()
        from meter.dsp.layout import Layout

        layout = Layout(bands, microphone, filters, detectors, self.memory)
        self.channels = layout.channels
        self.blocks = 0
        self.overload = False
        self.energies = memoryview(self.memory)[layout.energies :][: ENERGY * len(self.channels)]
        """Of the last block, for each of `channels`."""
        self.listener: Callable[[], None] | None = None
        """Is called after each block."""
        self._unpack = filters.unpack
        self._first_step = layout.first_step()
        self._gains, self._energies = layout.gains, layout.energies
        self._input, self._samples, self._peak = layout.input, layout.samples, layout.peak
        self.totals, self._slow, self._fast = layout.totals, layout.slow, layout.fast

    def process(self, block: "Any") -> None:
        """Takes BLOCK I2S words, 24 bits left-justified, from any buffer. Allocates nothing."""
        memory = self.memory
        at = self._input
        self._unpack(at, self._samples, block, memory)
        _run(self._first_step, memory)
        if memory[at + 1] <= -_CLIPPED or memory[at + 2] >= _CLIPPED:
            self.overload = True
        self.blocks += 1
        if self.listener:
            self.listener()

    def reset(self, forget: bool = False) -> None:
        """Starts an integration. The filters run on, and so do F and S unless `forget`.

        With `forget`, F and S start again from the Leq of the integration that ends here, as if that
        sound had always been there.
        """
        self._restart(self._fast, self._mean_square(_A) * _FAST_UNIT if forget else None)
        for index, total in enumerate(self.totals):
            level = self._mean_square(index) * _SLOW_UNIT if forget else None
            self._restart(self._slow + DETECTOR * index, level)
            self._write(total, TOTAL, 0)
        self.memory[self._peak] = 0
        self.blocks = 0
        self.overload = False

    def integrals(self) -> "array[int]":
        """Where in `memory` an integration's sums, maxima and minima lie: pairs of a place and its limbs.

        A's sum comes first. With `blocks` and `overload`, they are all that an integration consists of.
        """
        places = array("H")
        for total in self.totals:
            places.extend(array("H", (total, TOTAL)))
        for index in range(-1, len(self.channels)):
            detector = self._fast if index < 0 else self._slow + DETECTOR * index
            places.extend(array("H", (detector + _MAX, ENERGY, detector + _MIN, ENERGY)))
        places.extend(array("H", (self._peak, 1)))
        return places

    def leq(self, channel: str) -> float:
        index = self.channels.index(channel)
        return self._level(index, self._mean_square(index))

    def block_level(self, channel: str) -> float:
        index = self.channels.index(channel)
        return self._level(index, self._read(self._energies + ENERGY * index, ENERGY) / BLOCK)

    def slow(self, channel: str) -> float:
        return self._slow_level(channel, _NOW)

    def slow_max(self, channel: str) -> float:
        return self._slow_level(channel, _MAX)

    def slow_min(self, channel: str) -> float:
        return self._slow_level(channel, _MIN)

    def fast(self) -> float:
        return self._fast_level(_NOW)

    def fast_max(self) -> float:
        return self._fast_level(_MAX)

    def fast_min(self) -> float:
        return self._fast_level(_MIN)

    def c_peak(self) -> float:
        return self._level(_C, float(self.memory[self._peak]) ** 2)

    def _slow_level(self, channel: str, which: int) -> float:
        index = self.channels.index(channel)
        return self._level(index, self._read(self._slow + DETECTOR * index + which, ENERGY) / _SLOW_UNIT)

    def _fast_level(self, which: int) -> float:
        return self._level(_A, self._read(self._fast + which, ENERGY) / _FAST_UNIT)

    def _mean_square(self, index: int) -> float:
        # Frames are never counted: eight hours of them would not be a small integer.
        return self._read(self.totals[index], TOTAL) / max(1, self.blocks) / BLOCK

    def _level(self, index: int, mean_square: float) -> float:
        return max(FLOOR, 10 * log10(mean_square) + self._gains[index]) if mean_square else FLOOR

    def _restart(self, detector: int, level: "float | None") -> None:
        """Its maximum and minimum start from its level, which `level` replaces."""
        if level is not None:
            self._write(detector + _NOW, ENERGY, int(level))
        memory = self.memory
        for limb in range(detector, detector + ENERGY):
            memory[limb + _MAX] = memory[limb + _MIN] = memory[limb + _NOW]

    def _read(self, at: int, limbs: int) -> float:
        value = 0.0
        for limb in range(at + limbs - 1, at - 1, -1):
            value = value * _LIMB + self.memory[limb]
        return value

    def _write(self, at: int, limbs: int, value: int) -> None:
        for limb in range(at, at + limbs - 1):
            self.memory[limb] = value % _LIMB
            value //= _LIMB
        self.memory[at + limbs - 1] = value


def _run(step: "Any", memory: "Any") -> None:
    # MicroPython takes a frame of over 11 words from the heap, and searching a heap that is in pieces
    # can cost a tenth of the processor. This loop needs fewer; a `for` over a list would need more.
    while step:
        kernel, first, count, step = step
        kernel(first, count, memory)


def _own_kernels() -> "tuple[Any, Any]":
    from meter.dsp import detectors

    if sys.platform == "rp2":
        from meter.dsp import thumb

        return thumb, detectors
    from meter.dsp import viper

    return viper, detectors
