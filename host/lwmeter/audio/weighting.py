"""The frequency weightings of IEC 61672-1 and the bands of IEC 61260-1, as the standards define them."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lwcore.acoustics.bands import OCTAVES, THIRDS

F1, F2, F3, F4 = 20.598997, 107.65265, 737.86223, 12194.217

BANDS = {"third": THIRDS, "octave": OCTAVES}


def c_gain(hertz: ArrayLike) -> NDArray[np.float64]:
    """As a ratio of pressures."""
    f2 = np.square(np.asarray(hertz, float))
    return np.asarray(F4**2 * f2 / ((f2 + F1**2) * (f2 + F4**2)) * 10 ** (0.062 / 20))


def a_gain(hertz: ArrayLike) -> NDArray[np.float64]:
    f2 = np.square(np.asarray(hertz, float))
    return np.asarray(c_gain(hertz) * f2 / np.sqrt((f2 + F2**2) * (f2 + F3**2)) * 10 ** (1.938 / 20))


def midband(name: str) -> float:
    """The exact frequency of the band with this nominal one."""
    return float(1000 * 10 ** (round(10 * np.log10(float(name) / 1000)) / 10))


def edges(name: str, bands: str) -> tuple[float, float]:
    half = 10 ** (0.15 if bands == "octave" else 0.05)
    return midband(name) / half, midband(name) * half
