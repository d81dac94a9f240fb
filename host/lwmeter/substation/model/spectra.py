"""The eight octaves from 63 Hz to 8 kHz. Spectra are kept as energies, 10^(L/10), so silence is 0."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lwcore.acoustics.bands import OCTAVES
from lwcore.acoustics.levels import a_weighting
from lwmeter.records.as_json import hundredths

Array = NDArray[np.float64]
Indices = NDArray[np.intp]

SPEED_OF_SOUND = 340.0  # m/s, as the standard takes it
NOMINAL_HZ = np.array([float(band) for band in OCTAVES])
EXACT_HZ = 1000 * 10 ** (0.3 * np.arange(-4, 4))

_SILENCE = 1e-300  # stands in for an energy of 0 under a logarithm


def energy(levels: ArrayLike) -> Array:
    return np.power(10.0, np.asarray(levels, dtype=float) / 10)


def decibels(energies: ArrayLike) -> Array:
    levels: Array = 10 * np.log10(np.maximum(energies, _SILENCE))
    return levels


def level(one_energy: float) -> float | None:
    """None for silence."""
    return float(decibels(one_energy)) if one_energy > _SILENCE else None


A_WEIGHTS = energy([a_weighting(band) for band in OCTAVES])  # Table B.6


def a_level(spectrum: Array) -> float | None:
    """Formula B.18."""
    return level(float(A_WEIGHTS @ spectrum))


def from_levels(levels: Sequence[float] | Mapping[str, float]) -> Array:
    """All eight levels, or some of them by band; the others are silent."""
    if isinstance(levels, Mapping):
        return np.array([energy(levels[band]) if band in levels else 0 for band in OCTAVES])
    return energy(levels)


def from_a_level(weighted: float) -> Array:
    """B.5: where only an A-level is known, it travels as the 500 Hz octave does."""
    return from_levels({"500": weighted - a_weighting("500")})


def scaled_to(spectrum: Array, weighted: float) -> Array:
    """The spectrum of the same shape that has this A-level."""
    return spectrum * float(energy(weighted) / (A_WEIGHTS @ spectrum))


def by_octave(values: Iterable[float | None]) -> dict[str, float | None]:
    return {
        band: None if value is None else hundredths(float(value))
        for band, value in zip(OCTAVES, values, strict=True)
    }
