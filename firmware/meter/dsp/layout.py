"""Lays a chain out: its steps in order, and their records and buffers in one array of words.

    words -> unpack -> equaliser -+-> C's treble -> C -> A
                                  +-> Z -+-> top octave's bands
                                         +-> halve -+-> next octave's bands
                                                    +-> halve ...

tools/dsp/model.py says what each kernel's record holds. A place is an offset in words.
"""

from array import array
from math import log10

from meter.dsp import coefficients, weighting
from meter.dsp.sizes import BLOCK, DETECTOR, ENERGY, RUNS, TOTAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import Any

    Kernel = Callable[[int, int, Any], object]

_WEIGHTINGS = ("A", "C", "Z")
_HEADER = 2  # words before the totals of `tally` and the detectors of `smooth`
_PEAK = 11  # in the record of `weigh`


class Layout:
    def __init__(
        self, bands: str, microphone: "Any", filters: "Any", detectors: "Any", memory: "array[int]"
    ) -> None:
        for at in range(len(memory)):
            memory[at] = 0
        corner, taps = weighting.equaliser(microphone)
        stages = _stages(bands)
        names = tuple(band[0] for stage in stages for band in stage)
        self.channels = _WEIGHTINGS + tuple(reversed(names))
        self.gains = array("f", range(len(self.channels)))
        """The dB from each channel's mean square to its level."""
        self._steps: list[tuple[Kernel, int, int]] = []
        self._filters = filters
        self._memory = memory
        self._size = 0

        self.input = self._record((BLOCK,), 2)
        self.samples = self._reserve(BLOCK)
        # The weightings are summed in runs, since a whole block of their squares would not fit a word.
        self._runs = self._reserve(ENERGY * RUNS * len(_WEIGHTINGS))
        self.energies = self._reserve(ENERGY * len(self.channels))
        spare = self._reserve(BLOCK)  # for C and A, and then for all the lower rates
        self._add_weightings(corner, taps, spare)
        self._add_bands(stages, corner, spare)
        self._add_detectors(detectors)

    def first_step(self) -> "Any":
        """A step is (kernel, its first record, how many, the next step or None)."""
        following: Any = None
        for step in reversed(self._steps):
            following = step + (following,)
        return following

    def _add_weightings(self, corner: int, taps: "Sequence[int]", weighted: int) -> None:
        samples = self.samples
        # Gains run from full scale, at 1 kHz, to what `weigh` squares: samples in Q27, less 7 bits.
        gain = float(1 << 20)
        if taps:
            gain *= self._add_fir(samples, taps, 4)
        # C needs less headroom than Z, so it goes on in Q28.
        c_gain = gain * self._add_fir(weighted, coefficients.C_TREBLE, 3)
        z, c, a = weighting.sections(corner)
        self.peak = self._add_weighting("C", weighted, c, c_gain) + _PEAK
        self._add_weighting("A", weighted, a, c_gain * weighting.gain(*c))
        self._add_weighting("Z", samples, z, gain)

    def _add_fir(self, target: int, taps: "Sequence[int]", shift: int) -> float:
        """Returns its gain at 1 kHz."""
        words = [BLOCK, shift]
        for tap in taps:
            words += (tap, 0)
        self._add(self._filters.fir, self.samples, target, words)
        return weighting.magnitude(taps) / (64 << shift)

    def _add_weighting(self, name: str, buffer: int, section: "weighting.Section", gain: float) -> int:
        index = _WEIGHTINGS.index(name)
        self.gains[index] = -20 * log10(gain * weighting.gain(*section))
        zero, pole1, shift1, pole2, shift2 = section
        words = (RUNS, BLOCK // RUNS, zero, pole1, shift1, 0, pole2, shift2, (1 << shift2) - 1)
        return self._add(self._filters.weigh, buffer, self._runs + ENERGY * RUNS * index, words, 3)

    def _add_bands(self, stages: "Any", corner: int, spare: int) -> None:
        z_gain = self.gains[_WEIGHTINGS.index("Z")]
        buffers = [self.samples]
        for octave in range(1, len(stages)):
            buffers.append(spare + BLOCK - (2 * BLOCK >> octave))
            self._add(self._filters.halve, buffers[-2], buffers[-1], (BLOCK >> octave,), 5)
        for octave, stage in enumerate(stages):
            for name, gain, sections in stage:
                index = self.channels.index(name)
                words = [BLOCK >> octave]
                for section in sections:
                    words += section + (0, 0)
                self._add(self._filters.band, buffers[octave], self.energies + ENERGY * index, words, 1)
                # Z's own poles take up to 0.3 dB from the lowest bands.
                droop = weighting.z_droop(corner, int(name))
                self.gains[index] = z_gain + gain + droop + 10 * log10(1 << octave)

    def _add_detectors(self, detectors: "Any") -> None:
        count = len(self.channels)
        bands = self.energies + ENERGY * len(_WEIGHTINGS)
        self.totals = array("H")
        for source, target, channels, runs in (
            (self._runs, self.energies, len(_WEIGHTINGS), RUNS),
            (bands, bands, count - len(_WEIGHTINGS), 1),
        ):
            first = self._add(detectors.tally, source, target, (channels, runs), TOTAL * channels) + _HEADER
            self.totals.extend(array("H", range(first, first + TOTAL * channels, TOTAL)))
        self.fast = self._add(detectors.smooth, self._runs, 0, (1, RUNS), DETECTOR) + _HEADER
        self.slow = self._add(detectors.smooth, self.energies, 0, (count, 1), DETECTOR * count) + _HEADER

    def _add(self, kernel: "Kernel", source: int, target: int, words: "Sequence[int]", state: int = 0) -> int:
        """Appends a record that ends in `words` and `state` zeros, and returns the place of `words`."""
        first, count = self._record((source, target), 0), 0
        if self._steps and self._steps[-1][0] is kernel:
            _, first, count = self._steps.pop()
        self._steps.append((kernel, first, count + 1))
        return self._record(words, state)

    def _record(self, words: "Sequence[int]", state: int) -> int:
        record = self._reserve(len(words) + state)
        for at, word in enumerate(words, record):
            self._memory[at] = word
        return record

    def _reserve(self, words: int) -> int:
        self._size += words
        assert self._size <= len(self._memory), "sizes.WORDS must grow"  # the kernels check no bounds
        return self._size - words


def _stages(bands: str) -> "Any":
    """The bands of each octave, from the top."""
    if bands == "octave":
        from meter.dsp import octave_bands

        return octave_bands.STAGES
    if bands == "third":
        from meter.dsp import third_bands

        return third_bands.STAGES
    raise ValueError("bands: neither 'octave' nor 'third'")
