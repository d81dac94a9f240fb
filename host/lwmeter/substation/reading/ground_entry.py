"""A site file's [[contour]] and [[ground]]: the shape of the ground, and what it is made of."""

from typing import Any

import numpy as np
import shapely

from lwmeter.substation.model.obstacles import GroundPatch
from lwmeter.substation.model.terrain import Contour, TangledError, Terrain
from lwmeter.substation.reading import clashes
from lwmeter.substation.reading.checked_entry import TOUCHING, Entry
from lwmeter.substation.reading.site_keys import MOST_CONTOUR_CORNERS

_APART = "For a step or a retaining wall, draw its foot and its top 0.1 m apart."


def factor(given: Any) -> float:
    return float({"hard": 0, "soft": 1}.get(given, given))


def patch(entry: Entry) -> GroundPatch:
    return GroundPatch(entry.name, entry.plan(), factor(entry.get("factor")))


def contour(entry: Entry) -> Contour:
    return Contour(entry.name, entry.line("line"), entry.get("level"))


def terrain(found: list[tuple[Entry, Contour]]) -> Terrain:
    """Raises if no ground has these contours."""
    if not found:
        return Terrain()
    (first, _), contours = found[0], [one for _, one in found]
    corners = sum(len(one.line) for one in contours)
    if corners > MOST_CONTOUR_CORNERS:
        first.refuse(
            "",
            f"the contours have {corners} points in all, and the limit is {MOST_CONTOUR_CORNERS}. "
            "Keep those between the station and its receivers, and simplify them.",
        )
    clashes.check_extent(found)
    lines = np.array([one.footprint for one in contours], dtype=object)
    for earlier, later in shapely.STRtree(lines).query(lines, "dwithin", TOUCHING).T.tolist():
        if earlier < later and contours[earlier].level != contours[later].level:
            found[later][0].place.refuse(f"touches {found[earlier][0]}, which has another level. {_APART}")
    first.place.document.problems.refuse_if_any()
    try:
        return Terrain(contours)
    except TangledError as error:
        if error.place is None:
            first.refuse("", "all contours lie on one straight line, so they span no ground.")
        nearest, _ = found[int(np.argmin(shapely.distance(lines, shapely.Point(error.place))))]
        x, y = error.place
        nearest.refuse("line", f"runs too close to another contour near ({x:.1f}, {y:.1f}). {_APART}")
