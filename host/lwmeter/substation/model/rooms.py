"""B.3: sources in a room become outdoor sources on its walls, its roof and its openings."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from lwmeter.substation.model.obstacles import Area
from lwmeter.substation.model.shapes import SIDES, XY, Box, Face
from lwmeter.substation.model.site import HOURS, Directivity, Note, Source
from lwmeter.substation.model.spectra import Array, energy

GAP = 0.05  # m; the sources stand just outside, so that their own building screens them
_THICKEST_WALL = 1.0  # m; a room's wall this near to the outside of a building is the building's own
_FARTHEST = 1e5  # m; no building is so long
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
    kind: str = "opening"


@dataclass(frozen=True, eq=False)
class Room:
    name: str
    box: Box
    absorption: Array  # the mean coefficient inside
    walls: Array  # sound reduction index, dB
    roof: Array
    openings: list[Opening]
    building: Area  # as it screens and reflects

    @property
    def constant(self) -> Array:
        """Ry of formula B.13, in m²."""
        length, width, height = self.box.size
        surface = 2 * (length * width + length * height + width * height)
        return surface * self.absorption / (1 - self.absorption)

    def outdoor_sources(
        self, inside: list[tuple[Source, int]], buildings: list[Area], notes: list[Note]
    ) -> list[Source]:
        """`inside` has each source in the room with its directivity factor. Adds to `notes`."""
        sources = []
        for side in SIDES if inside else ():
            face = self.box.face(side, GAP)
            outwards = np.subtract(face.centre, self.box.face(side).centre) / GAP
            openings = [opening for opening in self.openings if opening.side == side]
            solid = face.area - sum(math.prod(opening.size) for opening in openings)
            insulation = self.roof if side == "roof" else self.walls
            parts = [(side, face, solid, insulation, "wall")] if solid > 1e-6 else []
            parts += [
                (o.name, face.part(o.offset, o.size), math.prod(o.size), o.insulation, o.kind)
                for o in openings
            ]
            for part in parts:
                source, depth = self._radiator(inside, side, *part), self._depth(part[1], outwards, buildings)
                if depth > _THICKEST_WALL and part[0] == side:
                    depth = 0
                elif depth > _THICKEST_WALL:
                    notes.append(Note("opening-indoors", source.name, f"{depth:.1f}"))
                sources.append(replace(source, shape=part[1].moved(depth * outwards)))
        return sources

    def _depth(self, face: Face, outwards: Array, buildings: list[Area]) -> float:
        """How far a face must move to stand outside the buildings round it, as it does outside its room."""
        x, y, z = face.centre
        z += self.building.ground
        taller = [one for one in buildings if one.top > z]
        around = [one for one in taller if shapely.dwithin(one.footprint, shapely.Point(x, y), GAP / 2)]
        if not around:
            return 0
        if outwards[2] > 0.5:
            return max(one.top for one in around) - z + GAP
        way = shapely.LineString(np.add((x, y), np.outer((0, _FARTHEST), outwards[:2])))
        met = shapely.union_all([one.footprint for one in taller if one.footprint.intersects(way)])
        outdoors = shapely.get_coordinates(way.difference(met.buffer(GAP, join_style="mitre")))
        return float(np.hypot(*(outdoors - (x, y)).T).min())

    def _radiator(
        self,
        inside: list[tuple[Source, int]],
        side: str,
        name: str,
        face: Face,
        area: float,
        insulation: Array,
        kind: str,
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
            ground=self.building.ground,
            kind=kind,
            fitted=insulation,
        )
