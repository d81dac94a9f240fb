"""Frequency weightings over all the bands that meters give, and the totals of a spectrum."""

from collections.abc import Iterable, Mapping

from lwcore.acoustics.levels import energy_sum
from lwmeter.readers.spelling import BANDS

# IEC 61672-1, Table 3, from 6.3 Hz to 20 kHz. Under 10 Hz they are from its Annex E.
_A = (
    -85.4, -77.8, -70.4, -63.4, -56.7, -50.5, -44.7, -39.4, -34.6, -30.2, -26.2, -22.5,
    -19.1, -16.1, -13.4, -10.9, -8.6, -6.6, -4.8, -3.2, -1.9, -0.8, 0.0, 0.6,
    1.0, 1.2, 1.3, 1.2, 1.0, 0.5, -0.1, -1.1, -2.5, -4.3, -6.6, -9.3,
)  # fmt: skip
_C = (
    -21.3, -17.7, -14.3, -11.2, -8.5, -6.2, -4.4, -3.0, -2.0, -1.3, -0.8, -0.5,
    -0.3, -0.2, -0.1, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0,
    -0.1, -0.2, -0.3, -0.5, -0.8, -1.3, -2.0, -3.0, -4.4, -6.2, -8.5, -11.2,
)  # fmt: skip
CURVES = {
    "Z": dict.fromkeys(BANDS, 0.0),
    "A": dict(zip(BANDS, _A, strict=True)),
    "C": dict(zip(BANDS, _C, strict=True)),
}
OCTAVE_BANDS = BANDS[1::3]

Spectrum = dict[str, float]  # dB, by the names in BANDS


def unweighted(bands: Mapping[str, float], weighting: str) -> Spectrum:
    return {band: level - CURVES[weighting][band] for band, level in bands.items()}


def total(bands: Mapping[str, float], weighting: str) -> float:
    """The weighted sum of unweighted bands."""
    return energy_sum(level + CURVES[weighting][band] for band, level in bands.items())


def are_thirds(bands: Iterable[str]) -> bool:
    return any(band not in OCTAVE_BANDS for band in bands)


def octaves_of(thirds: Mapping[str, float]) -> Spectrum:
    """Only complete threes make an octave."""
    threes = (BANDS[first : first + 3] for first in range(0, len(BANDS), 3))
    return {
        three[1]: energy_sum(thirds[band] for band in three)
        for three in threes
        if all(band in thirds for band in three)
    }


def a_level_range(bands: Mapping[str, float]) -> tuple[float, float]:
    """The least and the most that the A-level of these bands can be.

    The sound may lie anywhere in a band: a hum of 100 Hz is weighted 3 dB less than the middle of its octave.
    """
    reach = 0.5 if are_thirds(bands) else 1.2  # in third-octaves
    least, most = [], []
    for band, level in bands.items():
        index = BANDS.index(band)
        shifts = [reach * (near - _A[index]) for near in _A[max(0, index - 1) : index + 2]]
        least.append(level + _A[index] + min(shifts))
        most.append(level + _A[index] + max(shifts))
    return energy_sum(least), energy_sum(most)
