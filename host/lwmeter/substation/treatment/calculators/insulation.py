"""Walls and enclosures (C.1.4, 8.3)."""

import math
from dataclasses import dataclass

import numpy as np

from lwmeter.errors import UserError
from lwmeter.readers.problems import choices, quoted
from lwmeter.substation.model.spectra import A_WEIGHTS, NOMINAL_HZ, SPEED_OF_SOUND, Array, decibels, energy
from lwmeter.substation.treatment.calculators.worksheet import Worksheet, within

# Typical density in kg/m³ and modulus of elasticity in GPa. The standard gives none.
MATERIALS = {
    "steel": (7800, 210),
    "aluminium": (2700, 70),
    "glass": (2500, 70),
    "concrete": (2300, 30),
    "brick": (1900, 16),
}

_AIR_DENSITY = 1.2  # kg/m³
_MIDDLE_HZ = (500, 2000)  # 8.3.2.4 b names the middle frequencies without a figure
_COMPARABLE = 3  # dB; 8.3.3.2 d wants a silencer that matches the wall, also without one
_LINED = 0.2  # a bare sheet or wall absorbs less than this


@dataclass(frozen=True)
class Panel:
    thickness: float  # m
    density: float  # kg/m³
    modulus: float  # Pa

    @classmethod
    def of(cls, material: str, millimetres: float) -> "Panel":
        """`material` is one of `MATERIALS`, or a density and a modulus such as "1200,2.4"."""
        try:
            density, modulus = MATERIALS.get(material.lower()) or map(float, material.split(","))
        except ValueError:
            density = modulus = 0
        if not (10 <= density <= 25_000 and 0.001 <= modulus <= 1000):
            raise UserError(
                f"The material {quoted(material)} is not known. {choices(material, MATERIALS)} "
                "Or give its density in kg/m³ and its modulus in GPa, as in 1200,2.4."
            )
        return cls(millimetres / 1000, density, modulus * 1e9)

    @property
    def mass(self) -> float:
        return self.density * self.thickness

    @property
    def stiffness(self) -> float:
        """Formula C.5."""
        return self.modulus * self.thickness**3 / 12

    @property
    def critical_hz(self) -> float:
        """Formula C.4."""
        return SPEED_OF_SOUND**2 / (2 * math.pi) * math.sqrt(self.mass / self.stiffness)

    def resonance_hz(self, size: tuple[float, float], p: int = 1, q: int = 1) -> float:
        """Formula C.3."""
        return math.pi / 2 * math.sqrt(self.stiffness / self.mass) * ((p / size[0]) ** 2 + (q / size[1]) ** 2)


def single_wall(panel: Panel, size: tuple[float, float] | None, peak: float | None) -> Worksheet:
    sheet = Worksheet("Single wall")
    sheet.figure("mass", "Surface density", panel.mass, "kg/m²")
    resonance = panel.resonance_hz(size) if size else 0
    if size:
        sheet.figure("resonance", "Lowest resonance (C.3)", resonance, "Hz")
        for p, q in ((2, 1), (1, 2), (2, 2)):
            sheet.figure(
                f"resonance_{p}{q}", f"Resonance p = {p}, q = {q}", panel.resonance_hz(size, p, q), "Hz"
            )
    sheet.figure("critical", "Critical frequency (C.4)", panel.critical_hz, "Hz", 0)
    sheet.row("R", "R (C.2)", np.maximum(16 * math.log10(panel.mass) + 14 * np.log10(NOMINAL_HZ) - 29, 0))
    sheet.holds_between(resonance, panel.critical_hz)
    sheet.limits.append(
        "C.2 holds for an airtight, uniform wall between its resonance and its critical frequency."
    )
    if peak and (size or peak >= panel.critical_hz):
        between = "should lie between the resonance and the critical frequency."
        sheet.rule("8.3.2.3", resonance < peak < panel.critical_hz, f"The peak at {peak:g} Hz {between}")
    elif peak:
        sheet.limits.append("The rule of 8.3.2.3 also needs the resonance: give the panel's size.")
    return sheet


def double_wall(leaves: tuple[Panel, Panel], gap: float, extra: float, peak: float | None) -> Worksheet:
    """`gap` is in metres, and `extra` is ΔR."""
    sheet = Worksheet("Double wall")
    mass = sum(leaf.mass for leaf in leaves)
    resonance = (
        SPEED_OF_SOUND / (2 * math.pi) * math.sqrt(_AIR_DENSITY / gap * sum(1 / leaf.mass for leaf in leaves))
    )
    critical = [leaf.critical_hz for leaf in leaves]
    sheet.figure("mass", "Surface density", mass, "kg/m²")
    sheet.figure("resonance", "Resonance of the leaves on the air between", resonance, "Hz")
    for number, hertz in enumerate(critical, 1):
        sheet.figure(f"critical_{number}", f"Critical frequency of leaf {number} (C.4)", hertz, "Hz", 0)
    sheet.row("R", "R (C.6)", np.maximum(16 * np.log10(mass * NOMINAL_HZ) - 30 + extra, 0))
    sheet.holds_between(resonance, min(critical))
    sheet.limits.append("C.6 holds between the resonance and the critical frequencies, with no rigid ties.")
    if peak:
        sheet.rule("8.3.2.4 a", resonance < peak, f"The resonance must lie below the peak at {peak:g} Hz.")
    low, high = _MIDDLE_HZ
    clear = not any(low <= hertz <= high for hertz in critical)
    sheet.rule("8.3.2.4 b", clear, f"No critical frequency should lie from {low} Hz to {high} Hz.")
    sheet.rule(
        "8.3.2.4 c",
        leaves[0] != leaves[1],
        "The leaves should differ in thickness or stiffness, or be damped.",
    )
    sheet.rule("8.3.2.4 d", within(gap, 0.05, math.inf), "The gap should be at least 50 mm.")
    return sheet


@dataclass(frozen=True)
class Construction:
    """What is known of an enclosure beyond its acoustics."""

    damping_ratio: float | None = None  # the damping layer's thickness over the metal sheet's
    clearance: float | None = None  # mm
    volume_ratio: float | None = None  # the space inside over what the machine takes up
    silencer: Array | None = None  # dB, of its vents


def enclosure(
    insulation: Array, absorption: Array, open_share: float, spectrum: Array | None, built: Construction
) -> Worksheet:
    """`open_share` is S0/S1. With none, formula C.8 is C.7."""
    sheet = Worksheet("Partial enclosure" if open_share else "Enclosure")
    escaping = open_share + energy(-insulation)
    loss = decibels((escaping + absorption) / escaping)
    sheet.row("R", "R of the walls", insulation)
    sheet.row("absorption", "Absorption inside", absorption, 2)
    sheet.row("D", f"Insertion loss ({'C.8' if open_share else 'C.7'})", loss)
    if spectrum is not None:
        weighted = decibels(A_WEIGHTS @ spectrum) - decibels(A_WEIGHTS @ (spectrum * energy(-loss)))
        sheet.figure("DA", "A-weighted insertion loss", float(weighted), "dB")
    sheet.limits.append(
        "The formula takes a diffuse field inside, and no rigid link to the machine (8.3.3.2 f)."
    )
    if built.damping_ratio is not None:
        message = (
            f"Damping should be 1 to 3 times as thick as the sheet; it is {built.damping_ratio:.2g} times."
        )
        sheet.rule("8.3.3.2 a", within(built.damping_ratio, 1, 3), message)
    lined = within(absorption.mean(), _LINED, 1)
    sheet.rule(
        "8.3.3.2 b", lined, f"The inside must be lined, taken as a mean absorption of {_LINED} or more."
    )
    if built.silencer is not None:
        short = float((insulation - built.silencer).mean())
        message = (
            f"Vents need silencers that match the walls, taken as at most {_COMPARABLE} dB less on average."
        )
        sheet.rule("8.3.3.2 d", within(short, -math.inf, _COMPARABLE), message)
    if built.clearance is not None:
        sheet.rule(
            "8.3.3.2 e", built.clearance >= 100, "The walls must stand at least 100 mm from the machine."
        )
    if built.volume_ratio is not None:
        roomy = within(3 * (built.volume_ratio - 1), 1, math.inf)
        sheet.rule("8.3.3.2 e", roomy, "The free space should be at least a third of the machine's volume.")
    return sheet
