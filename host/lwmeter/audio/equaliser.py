"""Fits the meter's microphone equaliser to a frequency response.

The equaliser undoes a first-order roll-off below `corner`, and shapes the treble with a short FIR filter.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.interpolate import PchipInterpolator
from scipy.optimize import least_squares

Floats = NDArray[np.float64]

# The limits of the firmware's kernels. Their headroom is proven for every equaliser within them.
RATE = 48_000
TAPS = 8
TAP_SUM = 1023  # of the magnitudes, in Q10: the filter's output never exceeds its input's range
HIGHEST_CORNER = 100
# The arithmetic's noise rises by as much as the treble is lifted, so the lift has a limit.
HIGHEST_LIFT = 10.0
LEAST_GAIN = 128  # of the taps at 1 kHz

# Low corner in Hz, and response at 8 and 16 kHz in dB, from the data sheets' plots.
DATA_SHEETS = {"inmp441": (60, -1.8, -5.0), "ics43434": (60, 2.5, 8.0), "sph0645": (47, 0.9, 0.0)}

_TREBLE = np.linspace(0, RATE / 2, 97)
_BASS = np.geomspace(20, 1000, 35)


@dataclass(frozen=True)
class Equaliser:
    corner: int
    taps: tuple[int, ...]

    def setting(self) -> dict[str, int | list[int]]:
        """The value of the meter's `microphone` setting."""
        return {"corner": self.corner, "taps": list(self.taps)}

    def response(self, frequencies: ArrayLike) -> Floats:
        """The correction in dB re 1 kHz. Added to the microphone's response, it leaves the error."""
        hz = np.append(np.asarray(frequencies, float), 1000)
        level = fir_response(self.taps, hz) - _roll_off(self.corner, hz)
        return np.asarray(level[:-1] - level[-1])


def nominal_response(microphone: str, frequencies: ArrayLike) -> Floats:
    """The response in dB re 1 kHz of a microphone in DATA_SHEETS, or of "none"."""
    hz = np.append(np.asarray(frequencies, float), 1000)
    if microphone == "none":
        return np.zeros(len(hz) - 1)
    corner, at_8k, at_16k = DATA_SHEETS[microphone]
    treble = PchipInterpolator([-8000, 0, 8000, 16000, 24000], [at_8k, 0, at_8k, at_16k, at_16k * 1.3])
    level = treble(hz) + _roll_off(corner, hz)
    return np.asarray(level[:-1] - level[-1])


def fit(frequencies: ArrayLike, response: ArrayLike) -> Equaliser:
    """The equaliser that flattens a response, given in dB re anything at distinct positive frequencies."""
    order = np.argsort(np.asarray(frequencies, float))
    hz, level = np.asarray(frequencies, float)[order], np.asarray(response, float)[order]

    # Only the measured part of the bass says anything about the corner.
    bass = np.clip(_BASS, hz[0], hz[-1])
    measured = np.interp(np.log(bass), np.log(hz), level)
    corner = min(range(HIGHEST_CORNER + 1), key=lambda c: float(np.var(measured - _roll_off(c, bass))))

    rest = level - _roll_off(corner, hz)
    # The FIR filter cannot resolve anything below 250 Hz, so it must not try to.
    wanted = np.interp(1000, hz, rest) - np.interp(np.maximum(_TREBLE, 250), hz, rest)
    return Equaliser(corner, fit_taps(_TREBLE, np.minimum(wanted, HIGHEST_LIFT)))


def fit_taps(hz: Floats, wanted: Floats) -> tuple[int, ...]:
    """Minimum-phase taps that follow `wanted` (dB, evenly spaced from 0 to 24 kHz), up to a constant."""
    # The bands end at 11.2 kHz, and class 1 is lenient above that.
    weight = np.interp(hz, [1000, 3000, 11_200, 16_000, 20_000, 24_000], [2, 1, 1, 0.2, 0.05, 0.01])
    hz, wanted = np.append(hz, 1000), np.append(wanted, np.interp(1000, hz, wanted))

    def error(taps: ArrayLike) -> Floats:
        miss = fir_response(taps, hz) - wanted
        return np.asarray(weight * (miss[:-1] - miss[-1]))

    # Starting from a unit impulse, the search stays among minimum-phase filters, as microphones are.
    tail = least_squares(lambda tail: error([1, *tail]), np.zeros(TAPS - 1)).x
    exact = np.array([1, *tail])
    exact /= np.abs(exact).sum()
    roundings = (np.round(exact * total) for total in range(TAP_SUM - 64, TAP_SUM + 1))
    best = min((t for t in roundings if np.abs(t).sum() <= TAP_SUM), key=lambda t: np.sum(error(t) ** 2))
    return tuple(int(tap) for tap in best)


def fir_response(taps: ArrayLike, hz: Floats) -> Floats:
    gain = np.polynomial.polynomial.polyval(np.exp(-2j * np.pi * hz / RATE), np.asarray(taps, float))
    return np.asarray(20 * np.log10(np.abs(gain) + 1e-9))


def _roll_off(corner: float, hz: Floats) -> Floats:
    return -10 * np.log10(1 + (corner / np.maximum(hz, 1e-3)) ** 2)
