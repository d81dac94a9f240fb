"""Faults of a site that show only between its entries: two things in one place, or one far away."""

from collections.abc import Collection, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from lwmeter.substation.model.obstacles import Area, Barrier, GroundPatch
from lwmeter.substation.model.site import Boundary, Receiver, Source
from lwmeter.substation.model.terrain import Contour, Terrain
from lwmeter.substation.reading.checked_entry import TOUCHING, Entry

Sources = Collection[tuple[Entry, Source]]
Things = Sequence[tuple[Entry, Source | Area | Barrier | Receiver | Boundary | Contour | GroundPatch]]
Solids = Sequence[tuple[Entry, Area | Barrier]]

_CLEAR_OF_SOURCE = 0.1  # m; closer than this, a level has no meaning
_ROUNDING = 1e-6  # m
_FARTHEST = 20_000  # m


def check_sources(outdoors: Sources, solids: Solids, terrain: Terrain) -> None:
    footprints = _footprints(solids)
    for entry, source in outdoors:
        for index in np.flatnonzero(shapely.dwithin(footprints, source.footprint, TOUCHING)).tolist():
            other, solid = solids[index]
            height = _top(solid, source.footprint, terrain) - source.ground
            if (
                source.shape.heights[0] < height - _ROUNDING
                or abs(source.shape.heights[1] - height) < _ROUNDING
            ):
                indoors = ", or name its room" if isinstance(solid, Area) else ""
                entry.place.refuse(f"stands in {other}. Move it at least 0.1 m clear{indoors}.")


def check_receivers(
    receivers: Collection[tuple[Entry, Receiver]], outdoors: Sources, solids: Solids, terrain: Terrain
) -> None:
    bodies: list[tuple[Entry, Source | Area | Barrier]] = [*outdoors, *solids]
    footprints = _footprints(bodies)
    clearances = [_CLEAR_OF_SOURCE if isinstance(body, Source) else TOUCHING for _, body in bodies]
    for entry, receiver in receivers:
        for index in np.flatnonzero(shapely.distance(footprints, receiver.footprint) < clearances):
            (other, body), clearance = bodies[index], clearances[index]
            if isinstance(body, Source):
                bottom, top = np.add(body.ground, body.shape.heights)
            else:
                bottom, top = -np.inf, _top(body, receiver.footprint, terrain)
            elevations = receiver.points[2] + terrain.level(*receiver.points[:2])
            if np.any((elevations > bottom - clearance) & (elevations < top + clearance)):
                (entry.place / "at").refuse(f"is inside {other}. Move it out; 1 m from a wall is usual.")


def _top(solid: Area | Barrier, near: shapely.Geometry, terrain: Terrain) -> float:
    """The elevation of a roof, or of a wall's top where it is nearest to `near`."""
    if isinstance(solid, Area):
        return solid.top
    place = shapely.get_point(shapely.shortest_line(solid.footprint, near), 0)
    if not solid.tops:
        return float(terrain.level(place.x, place.y)) + solid.height
    ways = np.r_[0, np.cumsum(np.hypot(*np.diff(solid.line, axis=0).T))]
    return float(np.interp(solid.footprint.project(place), ways, solid.tops))


def check_boundary(entry: Entry, boundary: Boundary, sources: Sources) -> None:
    ground = boundary.footprint.buffer(TOUCHING)
    for other, source in sources:
        if not ground.covers(source.footprint):
            (entry.place / "outline").refuse(
                f"does not enclose {other}. The station's sources belong inside."
            )


def check_extent(things: Things, ground: Things = ()) -> None:
    """A slipped digit in a grid coordinate would otherwise just make a receiver pass.

    The `ground` must lie near the things too, but has no say in where the site is.
    """
    count, things = len(things), [*things, *ground]
    corners = shapely.bounds(_footprints(things)).reshape(-1, 2, 2)
    middle = np.quantile(corners[:count].reshape(-1, 2), 0.5, axis=0, method="lower")
    for (entry, _), distance in zip(things, np.abs(corners - middle).max(axis=(1, 2)), strict=True):
        if distance > _FARTHEST:
            entry.place.refuse(
                f"lies {distance / 1000:.0f} km from the rest of the site. Check its coordinates."
            )


def _footprints(things: Things) -> NDArray[np.object_]:
    return np.array([thing.footprint for _, thing in things], dtype=object)
