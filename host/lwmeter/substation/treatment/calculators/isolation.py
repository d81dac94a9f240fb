"""Vibration isolation of a mass on springs (C.4, 8.6)."""

import math

from lwmeter.substation.treatment.calculators.worksheet import Worksheet, within

_LEAST_RATIO = 1.41
_RESONANT = (0.9, 1.1)  # ratios at which the damping, which formula C.14 leaves out, decides


def natural_by_stiffness(stiffness: float, mass: float) -> float:
    """Formula C.15, with the dynamic stiffness of all mounts together in kg/cm."""
    return 4.98 * math.sqrt(stiffness / mass)


def natural_by_deflection(millimetres: float, dynamic: float) -> float:
    """Formula C.15's second form. `dynamic` is the dynamic stiffness over the static one."""
    return 5 * math.sqrt(dynamic / (millimetres / 10))


def natural_for(transmissibility: float, hertz: float) -> float:
    """Formula C.14, solved above the resonance."""
    return hertz / math.sqrt(1 + 1 / transmissibility)


def isolation(
    hertz: float, natural: float, dynamic: float, mass: float | None, mounts: int | None, offset: float | None
) -> Worksheet:
    """`offset` is how far the centre of stiffness lies from under the centre of gravity, in %."""
    sheet = Worksheet("Vibration isolation")
    ratio = hertz / natural
    sheet.figure("natural", "Natural frequency", natural, "Hz", 2)
    sheet.figure("ratio", "Frequency ratio", ratio, decimals=2)
    sheet.figure("deflection", "Static deflection (C.15)", 10 * dynamic * (5 / natural) ** 2, "mm", 2)
    if within(ratio, *_RESONANT):
        sheet.limits.append("The machine runs at the resonance, where only damping limits the vibration.")
    else:
        transmissibility = 1 / abs(1 - ratio**2)
        sheet.figure("transmissibility", "Transmissibility (C.14)", transmissibility, decimals=3)
        sheet.figure("efficiency", "Efficiency", 100 * (1 - transmissibility), "%")
        sheet.figure(
            "reduction", "Reduction in the room below (C.16)", -20 * math.log10(transmissibility), "dB"
        )
    if mass and mounts:
        sheet.figure("load", "Load on each mount", mass / mounts, "kg", 0)
        sheet.figure(
            "stiffness", "Dynamic stiffness of each", mass / mounts * (natural / 4.98) ** 2, "kg/cm", 0
        )
    sheet.limits.append("C.14 is for a rigid, evenly carried mass on undamped springs and a stiff floor.")
    sheet.rule(
        "C.4.3", ratio > _LEAST_RATIO, f"The frequency ratio must be over {_LEAST_RATIO}, and never near 1."
    )
    sheet.rule("C.4.3", within(ratio, 2.5, 4), "It should usually be 2.5 to 4.")
    if mounts:
        sheet.rule("C.4.2", 4 <= mounts <= 6, "There should usually be 4 to 6 mounts.")
    if offset is not None:
        sheet.rule(
            "8.6.2 b", offset <= 10, "The centres of stiffness and gravity must be within 10 % in plan."
        )
    return sheet
