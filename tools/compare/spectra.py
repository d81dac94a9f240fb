"""Bands, and the little acoustics that it takes to aim a job at a limit."""

import math
from collections.abc import Iterable

Levels = dict[str, float]  # by band

THIRDS = (
    "50", "63", "80", "100", "125", "160", "200", "250", "315", "400", "500", "630", "800", "1000", "1250",
    "1600", "2000", "2500", "3150", "4000", "5000", "6300", "8000", "10000",
)  # fmt: skip
OCTAVES = THIRDS[1::3]
_WEIGHTS = (
    -30.2, -26.2, -22.5, -19.1, -16.1, -13.4, -10.9, -8.6, -6.6, -4.8, -3.2, -1.9, -0.8, 0, 0.6, 1, 1.2, 1.3,
    1.2, 1, 0.5, -0.1, -1.1, -2.5,
)  # fmt: skip
_A = dict(zip(THIRDS, _WEIGHTS, strict=True))
_QUIET = (44, 38, 32, 27, 22, 16, 13, 11, 9, 8, *[7] * 8, *[8] * 6)  # GB/T 9068 Table 1


def decibels(ratio: float) -> float:
    return 10 * math.log10(ratio)


def total(levels: Iterable[float]) -> float:
    return decibels(sum(10 ** (level / 10) for level in levels))


def a_level(levels: Levels) -> float:
    return total(level + _A[band] for band, level in levels.items())


def raised(levels: Levels, by: float) -> Levels:
    return {band: level + by for band, level in levels.items()}


def quiet_room(bands: tuple[str, ...]) -> Levels:
    """The highest background that counts as quiet, in all the OCTAVES or all the THIRDS."""
    width = len(THIRDS) // len(bands)
    return {band: total(_QUIET[width * n : width * (n + 1)]) for n, band in enumerate(bands)}
