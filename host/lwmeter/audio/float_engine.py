"""A sound level meter in floating point, at the recording's rate. It shares no filter with the firmware."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np
from scipy import signal

from lwcore.acoustics.reverberation.decays import STEP
from lwmeter.audio import weighting
from lwmeter.audio.levels import CLASS, SILENT, Level, Levels, exceeded
from lwmeter.audio.wav import CLIPPED, Recording, Samples

_SLOW, _FAST = 1.0, 0.125
_BAND_ORDER = 4
_Z_CORNER = 4.0  # Hz: keeps a DC offset out of Z, and is 0.1 dB down at 10 Hz
_CORRECTION_TAPS = 24
_FAST_SAMPLES = 100  # a second, for the percentiles
# Filters that ring down in digital silence would crawl through denormal numbers; this hiss prevents it.
_HISS = 1e-20
_SILENCE = 1e-25  # a mean square far below any file's last bit, and far above the hiss


class _Filter:
    def __init__(self, sections: Samples) -> None:
        self._sections = sections
        self._state = np.zeros((len(sections), 2))

    def __call__(self, samples: Samples) -> Samples:
        filtered, self._state = signal.sosfilt(self._sections, samples, zi=self._state)
        return np.asarray(filtered)


class _Halver:
    """Halves the rate: flat up to 0.15 of the old one, and 100 dB down for whatever would fold into that."""

    def __init__(self) -> None:
        self._low_pass = _Filter(signal.ellip(8, 0.001, 100, 0.3, output="sos"))
        self._phase = 0

    def __call__(self, samples: Samples) -> Samples:
        kept = self._low_pass(samples)[self._phase :: 2]
        self._phase = (self._phase + len(samples)) % 2
        return kept


class _TimeWeighting:
    def __init__(self, seconds: float, rate: float) -> None:
        self._decay = math.exp(-1 / (seconds * rate))
        self._state = np.zeros(1)
        self.reset()

    def reset(self) -> None:
        self.highest, self.lowest = 0.0, math.inf

    def add(self, squares: Samples) -> Samples:
        mean, self._state = signal.lfilter([1 - self._decay], [1, -self._decay], squares, zi=self._state)
        self.highest, self.lowest = max(self.highest, mean.max()), min(self.lowest, mean.min())
        return np.asarray(mean)


class _Bank:
    """The weightings that are named, and the bands."""

    def __init__(self, rate: int, weightings: str, bands: str) -> None:
        self.rates: dict[str, float] = dict.fromkeys(weightings, rate)
        self._stages = [{name: _Filter(_weighting(name, rate)) for name in weightings}]
        # Each band runs at the lowest rate at which its skirts are still clear of the halver's.
        for name in weighting.BANDS[bands]:
            halvings = max(0, math.floor(math.log2(rate / (8 * weighting.edges(name, bands)[1]))))
            self._stages += [{} for _ in range(halvings + 1 - len(self._stages))]
            self.rates[name] = rate / 2**halvings
            self._stages[halvings][name] = _Filter(_band_pass(name, bands, self.rates[name]))
        self._halvers = [_Halver() for _ in self._stages[1:]]
        self._random = np.random.default_rng(0)

    def squares(self, block: Samples) -> Iterator[tuple[str, Samples]]:
        samples = block + _HISS * self._random.random(len(block))
        for halvings, stage in enumerate(self._stages):
            if halvings and not len(samples := self._halvers[halvings - 1](samples)):
                break
            for name, band_filter in stage.items():
                yield name, np.square(band_filter(samples))


class _Channel:
    def __init__(self, rate: float) -> None:
        self.slow = _TimeWeighting(_SLOW, rate)
        self.reset()

    def reset(self) -> None:
        self.energy, self.count = 0.0, 0
        self.slow.reset()

    def add(self, squares: Samples) -> None:
        self.energy += squares.sum()
        self.count += len(squares)
        self.slow.add(squares)


class Meter:
    """Levels are in dB re full scale, where a full-scale sine has -3.01."""

    def __init__(self, rate: int, bands: str) -> None:
        self._rate = rate
        self._bank = _Bank(rate, "ACZ", bands)
        self._channels = {name: _Channel(its_rate) for name, its_rate in self._bank.rates.items()}
        self._fast = _TimeWeighting(_FAST, rate)
        self.reset()

    def reset(self) -> None:
        """Start an integration. Filters and time weightings run on."""
        for channel in self._channels.values():
            channel.reset()
        self._fast.reset()
        self._classes: Counter[int] = Counter()
        self._peak_square = 0.0
        self._overload = False

    def add(self, blocks: Iterable[Samples]) -> None:
        for block in blocks:
            self._overload |= bool(np.abs(block).max() >= CLIPPED)
            for name, squares in self._bank.squares(block):
                if name == "A":
                    self._classify(self._fast.add(squares))
                elif name == "C":
                    self._peak_square = max(self._peak_square, squares.max())
                self._channels[name].add(squares)

    def _classify(self, fast: Samples) -> None:
        step = self._rate // _FAST_SAMPLES
        taken = fast[-self._channels["A"].count % step :: step]
        levels = 10 * np.log10(np.maximum(taken, 10 ** (SILENT / 10)))
        self._classes.update(np.floor(levels / CLASS + 0.5).astype(int).tolist())

    def levels(self) -> Levels:
        channels = self._channels.items()
        return Levels(
            seconds=self._channels["A"].count / self._rate,
            leq={name: _level(channel.energy / channel.count) for name, channel in channels},
            slow_max={name: _level(channel.slow.highest) for name, channel in channels},
            slow_min={name: _level(channel.slow.lowest) for name, channel in channels},
            fast_max=_level(self._fast.highest),
            fast_min=_level(self._fast.lowest),
            c_peak=_level(self._peak_square),
            overload=self._overload,
            percentiles=exceeded(self._classes),
        )


def measure(recording: Recording, bands: str) -> Levels:
    meter = Meter(recording.rate, bands)
    meter.add(recording.run_in())
    meter.reset()
    meter.add(recording.blocks())
    return meter.levels()


def envelopes(blocks: Iterable[Samples], rate: int, steps: int, bands: str) -> dict[str, Samples]:
    """The mean square of A and of each band, in each of the first `steps` of a decay's time."""
    bank = _Bank(rate, "A", bands)
    sums = {name: np.zeros(steps) for name in bank.rates}
    done = dict.fromkeys(bank.rates, 0)
    for block in blocks:
        for name, squares in bank.squares(block):
            step = ((done[name] + np.arange(len(squares))) / (STEP * bank.rates[name])).astype(int)
            means = np.bincount(step - step[0], squares)[: max(0, steps - step[0])] / (
                STEP * bank.rates[name]
            )
            sums[name][step[0] : step[0] + len(means)] += means
            done[name] += len(squares)
    return sums


def _level(mean_square: float) -> Level:
    return 10 * math.log10(mean_square) if mean_square > _SILENCE else None


@cache
def _band_pass(name: str, bands: str, rate: float) -> Samples:
    """A Butterworth filter, narrowed until it passes as much noise as the ideal band."""
    low, high = weighting.edges(name, bands)
    half_width = (high - low) / 2 * np.sinc(1 / (2 * _BAND_ORDER))
    middle = math.hypot(weighting.midband(name), half_width)
    corners = (middle - half_width, middle + half_width)
    return np.asarray(signal.butter(_BAND_ORDER, corners, "bandpass", fs=rate, output="sos"))


@cache
def _weighting(name: str, rate: int) -> Samples:
    """The standard's poles, and a minimum-phase filter for what sampling does to the top octaves.

    The bilinear transform alone would be 1.2 dB low at 10 kHz.
    """
    if name == "Z":
        return np.asarray(signal.butter(2, _Z_CORNER, "highpass", fs=rate, output="sos"))
    low_poles = [weighting.F1, weighting.F1, *([weighting.F2, weighting.F3] if name == "A" else [])]
    poles = np.exp(-2 * np.pi * np.array([*low_poles, weighting.F4, weighting.F4]) / rate)
    zeros = np.ones(len(low_poles))
    hertz = np.maximum(np.fft.rfftfreq(2048, 1 / rate), 1.0)
    goal = weighting.a_gain(hertz) if name == "A" else weighting.c_gain(hertz)
    shortfall = goal / np.abs(signal.freqz_zpk(zeros, poles, 1, hertz, fs=rate)[1])
    cepstrum = np.fft.irfft(np.log(shortfall))[: len(hertz) - 1]
    cepstrum[1:] *= 2
    taps = np.fft.irfft(np.exp(np.fft.rfft(cepstrum, 2048)))[:_CORRECTION_TAPS]
    return np.vstack([signal.zpk2sos(zeros, poles, 1), signal.tf2sos(taps, [1])])
