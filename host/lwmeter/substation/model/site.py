"""A site as the prediction sees it: x and y in plan, and z the height over the ground there, in metres."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from lwcore.acoustics.bands import OCTAVES
from lwmeter.readers.text import InputFile
from lwmeter.substation.model import microphones
from lwmeter.substation.model.obstacles import Area, Barrier, GroundPatch
from lwmeter.substation.model.shapes import XY, XYZ, Shape
from lwmeter.substation.model.spectra import Array, energy
from lwmeter.substation.model.terrain import Terrain

HOURS = {"day": 16.0, "night": 8.0}  # 06:00 to 22:00, and the rest
BOUNDARY_WALL = "boundary"  # the name of the wall on the boundary; "boundary 2" if each side has its own
DLT, ISO = "dlt1518", "iso9613-2"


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

    def factor(self, degrees: ArrayLike) -> Array:
        """Rθ of Formula B.5."""
        return energy(np.interp(np.asarray(degrees, dtype=float), self.degrees, self.indices))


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
    ground: float = 0  # the elevation from which the shape's z is measured
    kind: str = "machine"  # or transformer, fan; of a room: wall, door, window, vent, opening
    fitted: Array = field(default_factory=lambda: np.zeros(len(OCTAVES)))  # dB that `power` has lost already

    @property
    def footprint(self) -> BaseGeometry:
        return self.shape.footprint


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
    gates: tuple[Barrier, ...] = ()  # an open one has no height

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.Polygon(self.corners)

    def sides(self, barriers: list[Barrier], terrain: Terrain) -> list[Receiver]:
        """The microphones stand over those of `barriers` that run along their side."""
        pieces, sides = microphones.pieces_of(barriers, terrain), []
        for number, (start, end) in enumerate(pairwise((*self.corners, self.corners[0])), 1):
            places, on_side = microphones.along(start, end, self.footprint)
            heights = microphones.over_walls(places, on_side, np.subtract(end, start), pieces, terrain)
            points = np.vstack([places, np.full_like(heights, self.height) if self.height else heights])
            zone = self.zones[number - 1]
            sides.append(Receiver(f"Boundary {number}", points, "boundary", zone, self.background, number))
        return sides


@dataclass(frozen=True)
class Weather:
    temperature: float  # °C
    humidity: float  # %
    pressure: float  # kPa


@dataclass(frozen=True)
class Method:
    model: str = DLT
    ground_method: str = "general"  # or "alternative"; of ISO 9613-2 only
    reflections: int = 1  # the highest order

    @property
    def general_ground(self) -> bool:
        """ISO 9613-2, 7.3.1, whose Agr holds the reflection in the ground. The others add that as DΩ."""
        return self.model == ISO and self.ground_method == "general"


@dataclass(frozen=True, eq=False)
class Site:
    path: Path
    weather: Weather
    ground: float  # the factor G outside the patches
    sources: list[Source]
    receivers: list[Receiver] = field(default_factory=list)
    boundary: Boundary | None = None
    barriers: list[Barrier] = field(default_factory=list)  # open gates part a wall into several of one name
    buildings: list[Area] = field(default_factory=list)  # the rooms among them
    foliage: list[Area] = field(default_factory=list)
    plant: list[Area] = field(default_factory=list)
    patches: list[GroundPatch] = field(default_factory=list)
    terrain: Terrain = field(default_factory=Terrain)
    method: Method = field(default_factory=Method)
    details: dict[str, str] = field(default_factory=dict)  # for the report
    drawing: dict[str, Any] = field(default_factory=dict)  # where the coordinates come from
    notes: list[Note] = field(default_factory=list)
    inputs: list[InputFile] = field(default_factory=list)

    def all_receivers(self) -> list[Receiver]:
        """The named ones, then the boundary's sides."""
        return self.receivers + self.sides

    @cached_property
    def sides(self) -> list[Receiver]:
        """A wall must not hide the noise from the microphone where there are buildings that may hear it."""
        if not self.boundary:
            return []
        return self.boundary.sides(self.barriers if self.sensitive else [], self.terrain)

    @property
    def sensitive(self) -> bool:
        return any(receiver.kind == "building" for receiver in self.receivers)

    def softness(self, x: float, y: float) -> float:
        """The ground factor at a place."""
        under = (
            patch.factor for patch in reversed(self.patches) if shapely.intersects_xy(patch.footprint, x, y)
        )
        return next(under, self.ground)

    @property
    def additions(self) -> list[str]:
        """What the prediction uses beyond the printed text of its model."""
        walls = bool(self.buildings) or any(barrier.height for barrier in self.barriers)
        factors = {self.ground, *(patch.factor for patch in self.patches)}
        screens, annex_b = walls or not self.terrain.flat, self.method.model == DLT
        used = {
            "ground-reflection": annex_b,
            "taut-strings": screens,
            "greater-holds": annex_b and screens and max(factors) > 0,
            "reflections": annex_b and walls and self.method.reflections > 0,
            "higher-reflections": walls and self.method.reflections > 1,
            "terrain": not self.terrain.flat,
            "mixed-ground": annex_b and factors not in ({0}, {1}),
        }
        return [name for name, is_used in used.items() if is_used]

    def with_height(self, names: list[str], height: float) -> "Site":
        """The same site with the named barriers at another height over the ground."""
        barriers = [
            replace(one, height=height, tops=()) if one.name in names else one for one in self.barriers
        ]
        return replace(self, barriers=barriers)
