"""B.3: sources in a room become outdoor sources on its walls, its roof and its openings."""

import math
from dataclasses import dataclass

from lwmeter.substation.model.shapes import SIDES, XY, Box, Face
from lwmeter.substation.model.site import HOURS, Directivity, Note, Source
from lwmeter.substation.model.spectra import Array, energy

_GAP = 0.05  # m; the sources stand just outside, so that their own building screens them
# A wall sends all its power into the half-space before it. Over a roof, DΩ already counts the reflection.
_HALF_SPACE = Directivity((10 * math.log10(2),))


@dataclass(frozen=True, eq=False)
class Opening:
    """A door, window, louvre or hole. `offset` leads from the middle of its side to its own."""

    name: str
    side: str
    offset: XY
    size: XY
    insulation: Array  # dB


@dataclass(frozen=True, eq=False)
class Room:
    name: str
    box: Box
    absorption: Array  # the mean coefficient inside
    walls: Array  # sound reduction index, dB
    roof: Array
    openings: list[Opening]

    @property
    def constant(self) -> Array:
        """Ry of formula B.13, in m²."""
        length, width, height = self.box.size
        surface = 2 * (length * width + length * height + width * height)
        return surface * self.absorption / (1 - self.absorption)

    def outdoor_sources(self, inside: list[tuple[Source, int]]) -> list[Source]:
        """`inside` has each source in the room with its directivity factor."""
        sources = []
        for side in SIDES if inside else ():
            face = self.box.face(side, _GAP)
            openings = [opening for opening in self.openings if opening.side == side]
            solid = face.area - sum(math.prod(opening.size) for opening in openings)
            insulation = self.roof if side == "roof" else self.walls
            parts = [(side, face, solid, insulation)] if solid > 1e-6 else []
            parts += [
                (o.name, face.part(o.offset, o.size), math.prod(o.size), o.insulation) for o in openings
            ]
            sources += [self._radiator(inside, side, *part) for part in parts]
        return sources

    def _radiator(
        self,
        inside: list[tuple[Source, int]],
        side: str,
        name: str,
        face: Face,
        area: float,
        insulation: Array,
    ) -> Source:
        outwards = area * energy(-(insulation + 6))  # B.15 and B.16
        gains = [  # B.13
            outwards
            * (factor / (4 * math.pi * math.dist(source.shape.centre, face.centre) ** 2) + 4 / self.constant)
            for source, factor in inside
        ]
        sources = [source for source, _ in inside]

        def summed(powers: list[Array]) -> Array:  # B.14
            return sum((gain * power for gain, power in zip(gains, powers, strict=True)), start=0 * outwards)

        return Source(
            f"{self.name}: {name}",
            face,
            summed([source.power for source in sources]),
            {period: summed([source.average[period] for source in sources]) for period in HOURS},
            Note("room", ", ".join(source.name for source in sources)),
            Directivity() if side == "roof" else _HALF_SPACE,
            room=self.name,
        )
