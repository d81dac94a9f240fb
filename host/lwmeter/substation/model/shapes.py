"""The shapes of sources, and how a surface is split into point sources (B.2.1.2)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.substation.model.spectra import Array, Indices

XY = tuple[float, float]
XYZ = tuple[float, float, float]

SIDES = ("+x", "+y", "-x", "-y", "roof")

# A patch acts as a point once its longer edge is this share of its distance: the error is under 0.1 dB.
_POINT_LIKE = 0.25
_SMALLEST_EDGE = 0.01  # m
# However far the receiver, a barrier close by screens the foot of a face more than its top.
_COARSEST_LEVEL, _COARSEST_UPRIGHT = 2.5, 1.0  # m
_MOST_PER_EDGE = 8


@dataclass(frozen=True)
class Patches:
    """Rectangles, one a column: centres and the two edges as 3 × n, and each one's share of the power."""

    centre: Array
    along: Array
    across: Array
    share: Array

    def __len__(self) -> int:
        return len(self.share)

    def __getitem__(self, chosen: Indices) -> "Patches":
        return Patches(*(part.take(chosen, axis=-1) for part in vars(self).values()))

    @classmethod
    def joined(cls, parts: "list[Patches]") -> "Patches":
        fields = zip(*(vars(part).values() for part in parts), strict=True)
        return cls(*(np.concatenate(field, axis=-1) for field in fields))

    def halves(self) -> "Patches":
        """Each patch cut across its longer edge: all first halves, then all second ones."""
        swap = _squared(self.across) > _squared(self.along)
        half = np.where(swap, self.across, self.along) / 2
        other = np.where(swap, self.along, self.across)
        return Patches.joined(
            [Patches(self.centre + way * half, half, other, self.share / 2) for way in (-0.5, 0.5)]
        )

    def as_points(self, receivers: Array) -> tuple[Array, Array, Indices]:
        """Point sources that stand for the patches: their places, shares, and the receiver each is for."""
        receiver = np.tile(np.arange(receivers.shape[1]), len(self))
        patches = self[np.repeat(np.arange(len(self)), receivers.shape[1])]
        done = []
        while len(patches):
            edge = np.maximum(_squared(patches.along), _squared(patches.across))
            distance = _squared(patches.centre - receivers.take(receiver, axis=1))
            coarse = edge > np.maximum(_POINT_LIKE**2 * distance, _SMALLEST_EDGE**2)
            done.append((patches.centre[:, ~coarse], patches.share[~coarse], receiver[~coarse]))
            patches, receiver = patches[np.flatnonzero(coarse)].halves(), np.tile(receiver[coarse], 2)
        places, shares, owners = (np.concatenate(field, axis=-1) for field in zip(*done, strict=True))
        return places, shares, owners


def _squared(vectors: Array) -> Array:
    lengths: Array = np.einsum("ij,ij->j", vectors, vectors)
    return lengths


@dataclass(frozen=True)
class Point:
    centre: XYZ

    @property
    def footprint(self) -> BaseGeometry:
        return shapely.Point(self.centre[:2])

    @property
    def heights(self) -> XY:
        return self.centre[2], self.centre[2]

    @cached_property
    def patches(self) -> Patches:
        no_edge = np.zeros((3, 1))
        return Patches(np.array(self.centre).reshape(3, 1), no_edge, no_edge, np.ones(1))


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

    @cached_property
    def patches(self) -> Patches:
        columns, rows = _parts(self.along), _parts(self.across)
        centres = [
            self._at((column + 0.5) / columns - 0.5, (row + 0.5) / rows - 0.5)
            for column in range(columns)
            for row in range(rows)
        ]
        each = np.ones(len(centres))
        along, across = np.outer(self.along, each / columns), np.outer(self.across, each / rows)
        return Patches(np.array(centres).T, along, across, each / len(centres))

    def _at(self, along: float, across: float) -> XYZ:
        return _xyz(self.centre + np.multiply(self.along, along) + np.multiply(self.across, across))


def _parts(edge: XYZ) -> int:
    coarsest = _COARSEST_UPRIGHT if edge[2] else _COARSEST_LEVEL
    return min(math.ceil(math.hypot(*edge) / coarsest), _MOST_PER_EDGE)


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

    @cached_property
    def patches(self) -> Patches:
        whole = Patches.joined([face.patches for face in self.faces])
        areas = np.sqrt(_squared(whole.along) * _squared(whole.across))
        return Patches(whole.centre, whole.along, whole.across, areas / areas.sum())


Shape = Point | Face | Box
