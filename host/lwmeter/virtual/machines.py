"""The simulated machines. Their spectra are invented, and typical of their kinds."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lwcore.acoustics.bands import THIRDS, has_thirds
from lwcore.surfaces import Box
from lwmeter.audio.weighting import edges
from lwmeter.virtual.acoustics import FACES, PICOWATT, Monopole, Panel, Source
from lwmeter.virtual.sound import HERTZ, at_a_level, line, shaped

# Where a machine's tones come from, as shares of its length, width and height.
_OUTLETS = ((0.25, 0.1, 0.7), (-0.2, -0.15, 0.45), (0.05, 0.2, 0.3), (-0.3, 0.05, 0.6), (0.15, -0.2, 0.55))
_WHEEL_HEIGHTS = (0.04, 0.1, 0.18, 0.3)  # m over its feet: where the reference source's noise comes from


@dataclass(frozen=True)
class Machine:
    """Noise comes from the faces of its box, and each tone from a point of its own inside it.

    The levels in `noise` and `tones` count only against one another: together they are scaled to `LWA`.
    """

    name: str
    LWA: float
    noise: dict[float, float]  # the level per octave, at these frequencies
    tones: dict[float, float]
    louder: dict[str, float]  # faces that radiate more than the others, in dB for the same area

    def source(self, box: Box, hidden: Collection[str] = ()) -> Source:
        """The machine built to the size of `box`. Its `hidden` faces stand against a wall."""
        low = (-box.length / 2, -box.width / 2, box.base)
        high = (box.length / 2, box.width / 2, box.base + box.height)
        noise = shaped(self.noise)
        tones = [line(hertz, level) for hertz, level in self.tones.items()]
        total = sum(tones, noise)
        watts = at_a_level(total, self.LWA, PICOWATT).sum() / total.sum()

        sides = (box.length, box.width, box.height)
        weights = {
            face: 10 ** (self.louder.get(face, 0) / 10) / sides[axis]  # the area is the volume over this side
            for face, (axis, _) in FACES.items()
            if face not in hidden
        }
        panels = [
            Panel(face, low, high, noise * watts * weight / sum(weights.values()))
            for face, weight in weights.items()
        ]
        outlets = [
            Monopole((x * box.length, y * box.width, box.base + z * box.height), tone * watts)
            for (x, y, z), tone in zip(_OUTLETS[: len(tones)], tones, strict=True)
        ]
        return [*panels, *outlets]


COMPRESSOR = Machine(
    "screw compressor",
    92.0,
    noise={31.5: 80, 125: 86, 500: 86, 1000: 86, 2000: 84, 4000: 80, 8000: 75, 16_000: 64},
    tones={197: 85, 394: 84, 591: 80, 1182: 76},
    louder={"+x": 2, "top": 1, "-y": -1},
)
HEAT_PUMP = Machine(
    "heat pump",
    74.0,
    noise={31.5: 68, 63: 72, 250: 71, 1000: 68, 4000: 60, 8000: 55, 16_000: 44},
    tones={49: 70, 98: 71, 147: 66, 735: 60},
    louder={"-y": 3, "+y": -1},
)
VACUUM_PUMP = Machine(
    "vacuum pump",
    81.0,
    noise={31.5: 70, 125: 73, 500: 74, 2000: 75, 8000: 66, 16_000: 56},
    tones={96: 75, 192: 74, 288: 70, 960: 68},
    louder={"-x": 3},
)
PUMP_SET = replace(VACUUM_PUMP, name="vacuum pump set", LWA=98.0)
TRANSFORMER = Machine(
    "transformer",
    81.0,
    noise={31.5: 76, 125: 82, 250: 83, 500: 81, 1000: 77, 4000: 67, 8000: 61, 16_000: 50},
    tones={100: 89, 200: 84, 300: 82, 400: 77, 500: 73},
    louder={"+y": 2, "top": -2},
)

_FAN_WHEEL = shaped({31.5: 72, 63: 76, 250: 80, 2000: 85, 8000: 82, 16_000: 72})


def reference_source(certificate: Mapping[str, Any], x: float, y: float, z: float) -> Source:
    """A fan wheel standing at that place, with the sound power levels of a job's `reference_source`.

    If the bands do not add up to the A-weighted level, that level holds and the bands keep their shape.
    """
    power = _FAN_WHEEL * PICOWATT
    bands = [band for band in THIRDS if band in certificate]
    gains = np.ones_like(power)
    for band in bands:
        low, high = edges(band, "third" if has_thirds(bands) else "octave")
        inside = (low <= HERTZ) & (high > HERTZ)
        gain = PICOWATT * 10 ** (certificate[band] / 10) / power[inside].sum()
        gains[0 if band == bands[0] else inside.argmax() :] = gain
    power = power * gains
    if "A" in certificate:
        power = at_a_level(power, certificate["A"], PICOWATT)
    return [Monopole((x, y, z + height), power / len(_WHEEL_HEIGHTS)) for height in _WHEEL_HEIGHTS]
