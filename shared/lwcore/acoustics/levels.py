"""Decibel arithmetic, the A-weighting, and the rounding that comes before every limit."""

import math

from lwcore.acoustics.bands import OCTAVES, THIRDS, has_thirds, thirds_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

# IEC 61672-1 at the midbands of THIRDS, in tenths of a decibel.
_A_WEIGHTING = (
    -302, -262, -225, -191, -161, -134, -109, -86, -66, -48, -32, -19,
    -8, 0, 6, 10, 12, 13, 12, 10, 5, -1, -11, -25,
)  # fmt: skip


def decibels(ratio: float) -> float:
    """10 lg(ratio)."""
    return 10 * math.log10(ratio)


def energy(level: float) -> float:
    return math.pow(10, level / 10)


def energy_sum(levels: "Iterable[float]") -> float:
    return decibels(sum([math.pow(10, level / 10) for level in levels]))


def energy_mean(levels: list[float]) -> float:
    return energy_sum(levels) - decibels(len(levels))


def a_weighting(band: str) -> float:
    return _A_WEIGHTING[THIRDS.index(band)] / 10


def a_weighted(spectrum: dict[str, float]) -> float:
    """The A-weighted total of unweighted band levels."""
    return energy_sum(spectrum[band] + a_weighting(band) for band in THIRDS if band in spectrum)


def as_octaves(spectrum: dict[str, float]) -> dict[str, float]:
    """The octaves of a spectrum. Of third-octaves, only complete threes make one."""
    if not has_thirds(spectrum):
        return {octave: spectrum[octave] for octave in OCTAVES if octave in spectrum}
    return {
        octave: energy_sum(spectrum[third] for third in thirds_of(octave))
        for octave in OCTAVES
        if all(third in spectrum for third in thirds_of(octave))
    }


def tenths(value: float) -> int:
    """`value` in whole tenths, a half rounded up. Limits meet only this, never a float.

    Readings are whole hundredths, so exact halves are common. The boards' 32-bit floats miss them by up
    to 0.00005 dB either way; the extra 0.002 tenths puts meter and laptop on the same side.
    """
    return math.floor(value * 10 + 0.502)


def rounded(level: float, decimals: int) -> float:
    """`level` as it is reported: to 0.1 dB or to 1 dB, a half rounded up."""
    return tenths(level) / 10 if decimals else tenths(level / 10)


def millimetres(metres: float) -> int:
    """What `tenths` is to levels, this is to lengths."""
    return math.floor(metres * 1000 + 0.52)


def hundredths(ratio: float) -> int:
    """And this to ratios and coefficients."""
    return tenths(10 * ratio)
