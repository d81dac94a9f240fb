"""The shapes of sources: a point, a face or a box."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.substation.model.spectra import Array

XY = tuple[float, float]
XYZ = tuple[float, float, float]

SIDES = ("+x", "+y", "-x", "-y", "roof")


@dataclass(frozen=True)
class Point:
    centre: XYZ

    @property
    def footprint(self) -> BaseGeometry:
        return shapely.Point(self.centre[:2])

    @property
    def heights(self) -> XY:
        return self.centre[2], self.centre[2]


@dataclass(frozen=True)
class Face:
    """A rectangle, upright or level, by its centre and its two edges."""

    centre: XYZ
    along: XYZ
    across: XYZ

    @classmethod
    def upright(cls, start: XY, end: XY, bottom: float, top: float) -> "Face":
        centre = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2, (bottom + top) / 2)
        return cls(centre, (end[0] - start[0], end[1] - start[1], 0), (0, 0, top - bottom))

    @property
    def size(self) -> XY:
        return math.hypot(*self.along), math.hypot(*self.across)

    @property
    def area(self) -> float:
        return math.prod(self.size)

    @property
    def normal(self) -> Array:
        return np.cross(self.along, self.across) / self.area

    @property
    def footprint(self) -> BaseGeometry:
        corners = [self._at(u, v)[:2] for u in (-0.5, 0.5) for v in (-0.5, 0.5)]
        return shapely.MultiPoint(corners).convex_hull

    @property
    def heights(self) -> XY:
        return self._at(0, -0.5)[2], self._at(0, 0.5)[2]

    def moved(self, step: Array) -> "Face":
        return Face(_xyz(self.centre + step), self.along, self.across)

    def part(self, offset: XY, size: XY) -> "Face":
        """A rectangle in this one, whose centre lies `offset` metres from this one's along the edges."""
        length, breadth = self.size
        along = _xyz(np.multiply(self.along, size[0] / length))
        across = _xyz(np.multiply(self.across, size[1] / breadth))
        return Face(self._at(offset[0] / length, offset[1] / breadth), along, across)

    def _at(self, along: float, across: float) -> XYZ:
        return _xyz(self.centre + np.multiply(self.along, along) + np.multiply(self.across, across))


def _xyz(vector: Array) -> XYZ:
    x, y, z = map(float, vector)
    return x, y, z


@dataclass(frozen=True)
class Box:
    """Its four sides and its top radiate alike. `base` is the middle of its underside."""

    base: XYZ
    size: XYZ
    angle: float = 0  # degrees, anticlockwise from x to its length

    @property
    def centre(self) -> XYZ:
        return self.base[0], self.base[1], self.base[2] + self.size[2] / 2

    @property
    def footprint(self) -> BaseGeometry:
        return self.face("roof").footprint

    @property
    def heights(self) -> XY:
        return self.base[2], self.base[2] + self.size[2]

    def face(self, side: str, gap: float = 0) -> Face:
        """One of `SIDES`, moved outwards by `gap`. Its edges run along the box's own +x, +y and up."""
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        axes = np.array([(cos, sin, 0), (-sin, cos, 0), (0, 0, 1)])
        normal = 2 if side == "roof" else "xy".index(side[1])
        outwards = (self.size[normal] / 2 + gap) * (-1 if side.startswith("-") else 1)
        along, across = (_xyz(axes[axis] * self.size[axis]) for axis in range(3) if axis != normal)
        return Face(_xyz(self.centre + axes[normal] * outwards), along, across)

    @property
    def faces(self) -> list[Face]:
        """A box of no height has only its top."""
        return [face for face in map(self.face, SIDES) if face.area]


Shape = Point | Face | Box
