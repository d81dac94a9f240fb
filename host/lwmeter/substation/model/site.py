"""A site as the prediction sees it: flat ground, with x and y in plan and z up, in metres."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.readers.text import InputFile
from lwmeter.substation.model.shapes import XY, XYZ, Box, Shape
from lwmeter.substation.model.spectra import Array

HOURS = {"day": 16.0, "night": 8.0}  # 06:00 to 22:00, and the rest
BOUNDARY_WALL = "boundary"  # the name of the barrier that stands on the boundary

_OUTSIDE = 1.0  # m from the boundary to its microphones
_MICROPHONE_HEIGHT, _ABOVE_WALL = 1.2, 0.5  # m
_BOUNDARY_STEP, _MOST_STEPS = 1.0, 400  # m; on one side


@dataclass(frozen=True)
class Note:
    """Something that the reader of a prediction should know. The catalogue has the words for `code`."""

    code: str
    name: str = ""
    value: str = ""


@dataclass(frozen=True)
class Directivity:
    """The directivity index in dB at angles off an axis. With one entry it is the same all round."""

    indices: tuple[float, ...] = (0,)
    degrees: tuple[float, ...] = (0,)
    axis: XYZ = (1, 0, 0)


@dataclass(frozen=True, eq=False)
class Source:
    name: str
    shape: Shape
    power: Array  # by octave, while it runs
    average: dict[str, Array]  # by period: the power averaged over it (B.21)
    origin: Note  # where the power comes from
    directivity: Directivity = Directivity()
    ground_included: bool = False  # the power stands for a level measured over this ground (B.17)
    room: str = ""  # of which it is a wall or an opening

    @property
    def footprint(self) -> BaseGeometry:
        return self.shape.footprint


@dataclass(frozen=True)
class Barrier:
    """A thin wall. A `long` one has no way round its ends (B.10). One that is only planned has no height."""

    name: str
    line: tuple[XY, ...]
    height: float
    long: bool = False

    @property
    def footprint(self) -> shapely.LineString:
        return shapely.LineString(self.line)


@dataclass(frozen=True)
class Area:
    """What stands on a polygon, up to a height: a building, foliage or plant."""

    name: str
    outline: tuple[XY, ...]
    height: float

    @classmethod
    def under(cls, name: str, box: Box) -> "Area":
        corners = shapely.get_coordinates(box.footprint)[:-1]
        return cls(name, tuple((float(x), float(y)) for x, y in corners), box.size[2])

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.Polygon(self.outline)


@dataclass(frozen=True, eq=False)
class Receiver:
    """Judged at the worst of its points: one for each floor, or many along a side of the boundary."""

    name: str
    points: Array  # 3 × n
    kind: str  # "building" or "boundary"
    zone: str
    background: dict[str, float]  # by period, where known
    side: int | None = None  # of the boundary, from 1

    @property
    def footprint(self) -> BaseGeometry:
        return shapely.MultiPoint(self.points[:2].T)

    @property
    def floors(self) -> int:
        return 1 if self.side else self.points.shape[1]


@dataclass(frozen=True)
class Boundary:
    """Side 1 runs from the first corner to the second."""

    corners: tuple[XY, ...]
    zones: tuple[str, ...]  # by side
    background: dict[str, float]
    height: float | None = None  # of the microphones, if it is not the usual one

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.Polygon(self.corners)

    def sides(self, height: float) -> list[Receiver]:
        outwards = _OUTSIDE if shapely.LinearRing(self.corners).is_ccw else -_OUTSIDE
        sides = []
        for index, (start, end) in enumerate(pairwise((*self.corners, self.corners[0]))):
            length = math.dist(start, end)
            right = np.array([end[1] - start[1], start[0] - end[0]]) / length
            steps = min(math.ceil(length / _BOUNDARY_STEP), _MOST_STEPS)
            places = np.linspace(start, end, steps + 1) + outwards * right
            # At an inner corner the last points would stand on or behind the next side.
            clear = shapely.distance(self.footprint, shapely.points(places)) > _OUTSIDE / 2
            places = places[clear] if clear.any() else places
            points = np.vstack([places.T, np.full(len(places), height)])
            number = index + 1
            sides.append(
                Receiver(f"Boundary {number}", points, "boundary", self.zones[index], self.background, number)
            )
        return sides


@dataclass(frozen=True)
class Weather:
    temperature: float  # °C
    humidity: float  # %
    pressure: float  # kPa


@dataclass(frozen=True, eq=False)
class Site:
    path: Path
    weather: Weather
    soft_ground: bool
    sources: list[Source]
    receivers: list[Receiver] = field(default_factory=list)
    boundary: Boundary | None = None
    barriers: list[Barrier] = field(default_factory=list)
    buildings: list[Area] = field(default_factory=list)  # the rooms among them
    foliage: list[Area] = field(default_factory=list)
    plant: list[Area] = field(default_factory=list)
    details: dict[str, str] = field(default_factory=dict)  # for the report
    notes: list[Note] = field(default_factory=list)
    inputs: list[InputFile] = field(default_factory=list)

    def all_receivers(self) -> list[Receiver]:
        """The named ones, then the boundary's sides."""
        return self.receivers + (self.boundary.sides(self.boundary_height) if self.boundary else [])

    @property
    def boundary_height(self) -> float:
        """A wall must not hide the noise from the microphone where there are buildings that may hear it."""
        if self.boundary and self.boundary.height:
            return self.boundary.height
        wall = next((barrier.height for barrier in self.barriers if barrier.name == BOUNDARY_WALL), 0)
        sensitive = any(receiver.kind == "building" for receiver in self.receivers)
        return max(_MICROPHONE_HEIGHT, wall + _ABOVE_WALL if sensitive else 0)

    def with_height(self, names: list[str], height: float) -> "Site":
        """The same site with the named barriers at another height."""
        barriers = [replace(one, height=height) if one.name in names else one for one in self.barriers]
        return replace(self, barriers=barriers)
