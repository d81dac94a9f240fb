"""What stands on a site between its sources and receivers, and what the ground is made of."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from lwcore.acoustics.bands import OCTAVES
from lwmeter.substation.model.shapes import XY, Box
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.model.terrain import Terrain

BARE = (0.2,) * len(OCTAVES)  # the absorption of a wall with windows and fittings: ISO 9613-2, Table 4


@dataclass(frozen=True)
class Barrier:
    """A thin wall. A `long` one has no way round its ends (B.10). One that is only planned has no height.

    Its top follows the ground at `height`, unless it has `tops`. Then `height` is the greatest at a corner.
    """

    name: str
    line: tuple[XY, ...]
    height: float
    long: bool = False
    absorption: tuple[float, ...] = BARE
    tops: tuple[float, ...] = ()  # an elevation for each corner

    @property
    def footprint(self) -> shapely.LineString:
        return shapely.LineString(self.line)

    def pieces(self, terrain: Terrain) -> Array:
        """n × 2 × 4: at both ends of each straight piece, its x and y and the elevations of foot and top."""
        parts = []
        for index, (start, end) in enumerate(pairwise(self.line)):
            ways = terrain.breaks(start, end)
            x, y = (start + np.outer(ways, np.subtract(end, start))).T
            foot = terrain.level(x, y)
            top = np.interp(ways, (0, 1), self.tops[index : index + 2]) if self.tops else foot + self.height
            points = np.column_stack([x, y, foot, top])
            parts.append(np.stack([points[:-1], points[1:]], axis=1))
        return np.concatenate(parts)


@dataclass(frozen=True)
class Area:
    """What stands on a polygon: a building, foliage or plant.

    A building's roof is flat, at `height` over `ground`. Foliage and plant follow the terrain.
    """

    name: str
    outline: tuple[XY, ...]
    height: float
    absorption: tuple[float, ...] = BARE  # of a building's facades
    ground: float = 0  # the elevation at its middle

    @classmethod
    def under(cls, name: str, box: Box) -> "Area":
        corners = shapely.get_coordinates(box.footprint)[:-1]
        return cls(name, tuple((float(x), float(y)) for x, y in corners), box.size[2])

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline)

    @property
    def top(self) -> float:
        return self.ground + self.height

    @property
    def facades(self) -> Barrier:
        """Clockwise, so that the outside is on the left."""
        ring = (*self.outline, self.outline[0])
        line = ring[::-1] if shapely.LinearRing(ring).is_ccw else ring
        return Barrier(self.name, line, self.height, False, self.absorption, (self.top,) * len(line))


@dataclass(frozen=True)
class GroundPatch:
    """Where patches overlap, the later one holds."""

    name: str
    outline: tuple[XY, ...]
    factor: float  # G: 0 is hard and 1 is porous

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline)
