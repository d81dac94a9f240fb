"""One [[table]] of a site file whose values have their types and ranges, and the checks that all share."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NoReturn, TypeVar

import numpy as np
import shapely

from lwcore.acoustics.bands import OCTAVES
from lwmeter.errors import UserError
from lwmeter.readers.problems import quoted
from lwmeter.readers.toml.document import Place
from lwmeter.substation.model import annex_d
from lwmeter.substation.model.obstacles import BARE, Area
from lwmeter.substation.model.shapes import XY, XYZ, Box
from lwmeter.substation.model.spectra import Array

T = TypeVar("T")

TOUCHING = 0.01  # m; things closer than this are in the same place
_HIGHEST = 1000  # m


@dataclass(frozen=True)
class Entry:
    place: Place
    values: dict[str, Any]

    def __contains__(self, key: str) -> bool:
        return key in self.values

    def __str__(self) -> str:
        """As a message about another entry names it."""
        return f"{self.place.keys[-2]} {quoted(self.name)}"

    @property
    def name(self) -> str:
        kind, index = self.place.keys[-2:]
        return str(self.get("name") or f"{kind} {int(index) + 1}")

    def get(self, key: str, default: Any = None) -> Any:
        return self.values.get(key, default)

    def need(self, key: str, advice: str) -> Any:
        if key not in self:
            self.refuse(key, f"is missing. {advice}")
        return self.values[key]

    def refuse(self, key: str, cause: str) -> NoReturn:
        """With no `key`, the fault is the whole entry's."""
        raise UserError(f"{self.place / key if key else self.place}: {cause}")

    def forbid(self, keys: tuple[str, ...], cause: str) -> None:
        """For values that would otherwise be ignored in silence."""
        for key in keys:
            if key in self:
                self.refuse(key, cause)

    def table(self, key: str) -> "Entry":
        return Entry(self.place / key, self.get(key, {}))

    def each(self, key: str, read: "Callable[[Entry], T]") -> "dict[str, tuple[Entry, T]]":
        """By name, what `read` makes of the tables under `key`. Faulty ones are noted and left out."""
        found: dict[str, tuple[Entry, T]] = {}
        for index, values in enumerate(self.get(key, [])):
            entry = Entry(self.place / key / index, values)
            with self.place.document.problems.gathering():
                if entry.name in found:
                    entry.refuse("name", f"another {key} has this name. Give each its own.")
                found[entry.name] = entry, read(entry)
        return found

    def position(self, height: float | None = None) -> XYZ:
        """`at`, which may leave out its z if there is a `height` to take."""
        x, y, *z = self.need("at", "Give [x, y, z] in metres.")
        if z:
            height = z[0]
        if height is None:
            self.refuse("at", "has no height. Give [x, y, z], with z above the ground.")
        if not 0 <= height <= _HIGHEST:
            self.refuse("at", f"has z = {height:g}, but z is the height above the ground: 0 to {_HIGHEST} m.")
        return x, y, height

    def ends(self) -> tuple[XY, XY]:
        (x0, y0), (x1, y1) = (self.need(key, "Give both from and to, as [x, y].") for key in ("from", "to"))
        if math.dist((x0, y0), (x1, y1)) < TOUCHING:
            self.refuse("to", f"is the same point as from, so the {self.place.keys[0]} has no length.")
        return (x0, y0), (x1, y1)

    def line(self, key: str) -> tuple[XY, ...]:
        points = tuple((x, y) for x, y in self.values[key])
        for number, (one, other) in enumerate(pairwise(points), 1):
            if math.dist(one, other) < TOUCHING:
                self.refuse(
                    key, f"points {number} and {number + 1} are the same, so that part has no length."
                )
        return points

    def outline(self) -> tuple[XY, ...]:
        corners = self.line("outline")
        if math.dist(corners[0], corners[-1]) < TOUCHING:
            corners = corners[:-1]
        if len(corners) < 3 or not shapely.Polygon(corners).is_valid:
            self.refuse("outline", "crosses itself or encloses nothing. Give the corners in their order.")
        return corners

    def plan(self) -> tuple[XY, ...]:
        """The corners of a polygon or of a rectangle."""
        if "outline" in self:
            self.forbid(("at", "size", "angle"), "cannot go with outline. Give one or the other.")
            return self.outline()
        (x, y), (length, width) = (
            self.need(key, "Give at and size, or else outline.") for key in ("at", "size")
        )
        return Area.under(self.name, Box((x, y, 0), (length, width, 0), self.get("angle", 0))).outline

    def by_band(self, key: str, default: Any = 0) -> Array:
        value = self.get(key, default)
        return value.bands if isinstance(value, annex_d.Entry) else np.ones(len(OCTAVES)) * np.asarray(value)

    def absorption(self, key: str = "absorption") -> tuple[float, ...]:
        """Of an outdoor wall, by octave."""
        return tuple(self.by_band(key, BARE).tolist())
