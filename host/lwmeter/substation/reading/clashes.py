"""Faults of a site that show only between its entries: two things in one place, or one far away."""

from collections.abc import Collection, Sequence

import numpy as np
import shapely
from numpy.typing import NDArray

from lwmeter.substation.model.site import Area, Barrier, Boundary, Receiver, Source
from lwmeter.substation.reading.checked_entry import TOUCHING, Entry

Sources = Collection[tuple[Entry, Source]]
Things = Sequence[tuple[Entry, Source | Area | Barrier | Receiver | Boundary]]
Solids = Sequence[tuple[Entry, Area | Barrier]]

_CLEAR_OF_SOURCE = 0.1  # m; closer than this, a level has no meaning
_FARTHEST = 20_000  # m


def check_sources(outdoors: Sources, solids: Solids) -> None:
    footprints = _footprints(solids)
    for entry, source in outdoors:
        for index in np.flatnonzero(shapely.dwithin(footprints, source.footprint, TOUCHING)).tolist():
            other, solid = solids[index]
            if source.shape.heights[0] < solid.height or source.shape.heights[1] == solid.height:
                indoors = ", or name its room" if isinstance(solid, Area) else ""
                entry.place.refuse(f"stands in {other}. Move it at least 0.1 m clear{indoors}.")


def check_receivers(receivers: Collection[tuple[Entry, Receiver]], outdoors: Sources, solids: Solids) -> None:
    bodies = [(entry, source.shape.heights, _CLEAR_OF_SOURCE) for entry, source in outdoors]
    bodies += [(entry, (0, solid.height), TOUCHING) for entry, solid in solids]
    footprints, clearances = _footprints([*outdoors, *solids]), [clearance for _, _, clearance in bodies]
    for entry, receiver in receivers:
        heights = receiver.points[2]
        for index in np.flatnonzero(shapely.distance(footprints, receiver.footprint) < clearances):
            other, (bottom, top), clearance = bodies[index]
            if np.any((heights > bottom - clearance) & (heights < top + clearance)):
                (entry.place / "at").refuse(f"is inside {other}. Move it out; 1 m from a wall is usual.")


def check_boundary(entry: Entry, boundary: Boundary, sources: Sources) -> None:
    ground = boundary.footprint.buffer(TOUCHING)
    for other, source in sources:
        if not ground.covers(source.footprint):
            (entry.place / "outline").refuse(
                f"does not enclose {other}. The station's sources belong inside."
            )


def check_extent(things: Things) -> None:
    """A slipped digit in a grid coordinate would otherwise just make a receiver pass."""
    corners = shapely.bounds(_footprints(things)).reshape(-1, 2, 2)
    middle = np.quantile(corners.reshape(-1, 2), 0.5, axis=0, method="lower")
    for (entry, _), distance in zip(things, np.abs(corners - middle).max(axis=(1, 2)), strict=True):
        if distance > _FARTHEST:
            entry.place.refuse(
                f"lies {distance / 1000:.0f} km from the rest of the site. Check its coordinates."
            )


def _footprints(things: Things) -> NDArray[np.object_]:
    return np.array([thing.footprint for _, thing in things], dtype=object)
