"""A site file's [[barrier]], [[building]], [[foliage]] and [[plant]]."""

import re
from typing import Any

import numpy as np
import shapely

from lwmeter.substation.model.obstacles import Area, Barrier
from lwmeter.substation.model.site import BOUNDARY_WALL
from lwmeter.substation.model.terrain import Terrain
from lwmeter.substation.reading.checked_entry import TOUCHING, Entry
from lwmeter.substation.reading.site_keys import PLANNED

_HIGHEST_BARRIER, _HIGHEST_BUILDING = 50, 500  # m, as for `height`


def barrier(entry: Entry, terrain: Terrain, sides: int = 0) -> Barrier:
    """`sides` is the number of the boundary's walls that have names of their own."""
    numbered = re.fullmatch(rf"{BOUNDARY_WALL} (\d+)", entry.name)
    if entry.name == BOUNDARY_WALL or (numbered and int(numbered[1]) <= sides):
        entry.refuse("name", "is kept for the wall of [boundary]. Choose another.")
    if "line" in entry:
        entry.forbid(("from", "to"), "cannot go with line. Give one or the other.")
    line = entry.line("line") if "line" in entry else entry.ends()
    long, absorption = entry.get("long", False), entry.absorption()
    if not _by_top(entry):
        return Barrier(entry.name, line, built(entry.get("height")), long, absorption)
    given = np.ravel(entry.get("top"))
    if len(given) not in (1, len(line)):
        entry.refuse("top", f"lists {len(given)} elevations, but the barrier has {len(line)} corners.")
    tops = given * np.ones(len(line))
    pieces = Barrier(entry.name, line, 1, tops=tuple(tops)).pieces(terrain)
    highest = pieces.reshape(-1, 4)[np.argmax(pieces[..., 3] - pieces[..., 2])]
    height = _height(entry, highest[3], highest[2], _HIGHEST_BARRIER)
    return Barrier(entry.name, line, height, long, absorption, tuple(tops.tolist()))


def built(height: Any) -> float:
    return 0 if height == PLANNED else float(height)


def area(entry: Entry, terrain: Terrain) -> Area:
    outline = entry.plan()
    middle = shapely.Polygon(outline).centroid
    ground = float(terrain.level(middle.x, middle.y))
    by_top = _by_top(entry)
    height = _height(entry, entry.get("top"), ground, _HIGHEST_BUILDING) if by_top else entry.get("height")
    return Area(entry.name, outline, height, entry.absorption(), ground)


def _by_top(entry: Entry) -> bool:
    if "height" in entry:
        entry.forbid(("top",), "cannot go with height. Give one or the other.")
    elif "top" not in entry:
        entry.refuse("height", "is missing. Give it in metres over the ground, or else top, an elevation.")
    return "top" in entry


def _height(entry: Entry, top: float, ground: float, highest: float) -> float:
    if not TOUCHING < top - ground <= highest:
        entry.refuse(
            "top",
            f"is an elevation of {top:g} m, and the ground there lies at {ground:.1f} m. "
            "Give height for metres over the ground, or [[contour]] for the ground's level.",
        )
    return round(float(top - ground), 6)
