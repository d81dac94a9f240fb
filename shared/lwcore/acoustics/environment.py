"""The environmental correction K2 in dB. Areas are in m². The numbers are those of GB/T 21271's formulas."""

from lwcore.acoustics.levels import decibels, energy


def k2_by_reference_source(measured: float, calibrated: float) -> float:
    """A.1, and GB/T 4980's 4: its sound power level as it is found here, less that of its certificate."""
    return measured - calibrated


def k2_by_absorption(surface: float, absorption: float) -> float:
    """A.2: K2 = 10 lg(1 + 4 S/A)."""
    return decibels(1 + 4 * surface / absorption)


def absorption_by_coefficient(coefficient: float, boundary: float) -> float:
    """A.3: A = α SV, with SV the area of walls, floor and ceiling."""
    return coefficient * boundary


def absorption_by_time(volume: float, seconds: float) -> float:
    """A.4, which is Sabine's: A = 0.16 V/T, with V in m³."""
    return 0.16 * volume / seconds


def absorption_by_two_surfaces(drop: float, inner: float, outer: float) -> float | None:
    """A.5: A/S = 4 (M - 1) / (1 - M S/S2), where 10 lg M is the `drop` in level from S to S2.

    None if the level drops as in a free field, or further.
    """
    ratio = energy(drop)
    reverberant = 1 - ratio * inner / outer
    return inner * 4 * (ratio - 1) / reverberant if reverberant > 0 else None
