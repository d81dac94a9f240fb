"""Reactive and lined silencers (C.2.4, 8.4)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from lwmeter.substation.model.annex_d import FASTEST_AIR
from lwmeter.substation.model.spectra import NOMINAL_HZ, SPEED_OF_SOUND, Array, decibels
from lwmeter.substation.treatment.calculators.worksheet import Worksheet, within

# Table C.2's values of φ from experience, which replace formula C.11 above an absorption of 0.6.
_EMPIRICAL = {
    0.6: 0.9,
    0.65: 1.0,
    0.7: 1.05,
    0.75: 1.12,
    0.8: 1.2,
    0.85: 1.3,
    0.9: 1.35,
    0.95: 1.42,
    1.0: 1.5,
}
_USUAL_SPEEDS = {"intake": (3, 5), "exhaust": (7, 9)}  # m/s
_FIRST_RADIAL_MODE = 1.22  # its frequency in a round chamber, in units of c / D


def chamber_loss(ratio: float, length: float, hertz: ArrayLike) -> Array:
    """Formula C.9."""
    phase = 2 * math.pi * np.asarray(hertz) / SPEED_OF_SOUND * length
    return decibels(1 + (ratio - 1 / ratio) ** 2 * np.sin(phase) ** 2 / 4)


def reactive(duct: float, chamber: float, length: float, peak: float | None) -> Worksheet:
    """One expansion chamber. `duct` and `chamber` are cross-sections in m²."""
    sheet = Worksheet("Reactive silencer")
    ratio, best = chamber / duct, SPEED_OF_SOUND / (4 * length)
    upper = _FIRST_RADIAL_MODE * SPEED_OF_SOUND / _diameter(chamber)
    sheet.figure("ratio", "Expansion ratio m", ratio, decimals=2)
    sheet.figure("greatest", "Greatest loss", float(chamber_loss(ratio, length, best)), "dB")
    sheet.figure("best", "at odd multiples of", best, "Hz")
    sheet.figure("passed", "No loss at multiples of", 2 * best, "Hz")
    sheet.figure("upper", "Plane waves up to", upper, "Hz", 0)
    if peak:
        sheet.figure("at_peak", f"Loss at {peak:g} Hz", float(chamber_loss(ratio, length, peak)), "dB")
        sheet.figure("best_length", f"Best length for {peak:g} Hz", SPEED_OF_SOUND / (4 * peak), "m", 2)
    sheet.row("loss", "Loss (C.9)", chamber_loss(ratio, length, NOMINAL_HZ))
    sheet.holds_between(0, upper)
    sheet.limits.append(
        "C.9 holds for plane waves in still air. The row is for tones at the midband frequencies."
    )
    return sheet


def theoretical_coefficient(absorption: ArrayLike) -> Array:
    """Formula C.11."""
    reflection = np.sqrt(np.subtract(1, absorption))
    return np.asarray(4.34 * (1 - reflection) / (1 + reflection))


def lined(absorption: Array, perimeter: float, area: float, length: float) -> Worksheet:
    sheet = Worksheet("Lined silencer")
    empirical = np.interp(absorption, list(_EMPIRICAL), list(_EMPIRICAL.values()))
    coefficient = np.where(absorption > min(_EMPIRICAL), empirical, theoretical_coefficient(absorption))
    upper = 1.85 * SPEED_OF_SOUND / _diameter(area)
    sheet.figure("upper", "Upper cut-off frequency (C.12)", upper, "Hz", 0)
    sheet.row("absorption", "Absorption", absorption, 2)
    sheet.row("coefficient", "φ (Table C.2)", coefficient, 2)
    sheet.row("loss", "Loss (C.10)", coefficient * perimeter * length / area)
    sheet.holds_between(0, upper)
    sheet.limits += [
        "C.10 holds in still air, below the cut-off. Above it sound beams through, and the loss is less.",
        "It takes the absorption at normal incidence, which is lower than a reverberation room's.",
    ]
    return sheet


def check_flow(sheet: Worksheet, speed: float, use: str | None) -> None:
    sheet.figure("speed", "Air speed", speed, "m/s")
    sheet.rule("8.4.2 d", round(speed, 9) < FASTEST_AIR, f"The air speed should be under {FASTEST_AIR} m/s.")
    if use:
        low, high = _USUAL_SPEEDS[use]
        sheet.rule(
            "8.4.2 d", within(speed, 0, high), f"An {use} usually runs at {low} m/s to {high} m/s, no faster."
        )


def _diameter(area: float) -> float:
    """Of the circle with this area."""
    return math.sqrt(4 * area / math.pi)
