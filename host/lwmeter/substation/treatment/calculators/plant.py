"""Choosing quiet plant (3.1, 8.2)."""

import math

from lwcore.acoustics.levels import tenths
from lwmeter.substation.treatment.calculators.worksheet import Worksheet, within


def fan(level: float, pascals: float, flow: float, contracted: float | None) -> Worksheet:
    """`pascals` is the total pressure, and `flow` is in m³/min."""
    sheet = Worksheet("Fan")
    specific = level - 10 * math.log10(pascals**2 * flow) + 19.8
    sheet.figure("LAS", "Specific A-level (3.1)", specific, "dB")
    sheet.limits.append(
        "The A-level is the one that GB/T 2888 measures, at the same duty as pressure and flow."
    )
    if contracted is not None:
        sheet.rule("10.4.1", tenths(specific) <= tenths(contracted), f"It must not exceed {contracted:g} dB.")
    return sheet


def corona(working: float, onset: float) -> Worksheet:
    """Both are field strengths at the surface of a conductor or fitting."""
    sheet = Worksheet("Corona")
    share = 100 * working / onset
    sheet.figure("share", "Working field, of that at the onset of corona", share, "%")
    sheet.rule("8.2.4", within(share, 0, 85), "It should be at most 85 %.")
    return sheet
