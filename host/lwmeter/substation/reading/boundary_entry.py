"""A site file's [boundary]: its outline and zones, and its wall with the gates in it."""

from itertools import pairwise

import numpy as np
import shapely
from shapely.ops import substring

from lwmeter.substation.model.obstacles import Barrier
from lwmeter.substation.model.shapes import XY
from lwmeter.substation.model.site import BOUNDARY_WALL, Boundary
from lwmeter.substation.reading import obstacle_entry, receiver_entry
from lwmeter.substation.reading.checked_entry import TOUCHING, Entry

_ON_OUTLINE = 1.0  # m; how far from the outline a gate's middle may be given

Stretch = tuple[float, float]  # metres along the outline, from its first corner


def read(entry: Entry, general: Entry) -> tuple[Boundary, list[Barrier]]:
    corners, zones = entry.outline(), receiver_entry.zone(entry, general)
    if isinstance(zones, str):
        zones = [receiver_entry.boundary_zone(entry, zones)] * len(corners)
    if len(zones) != len(corners):
        entry.refuse("zone", f"lists {len(zones)} zones, but the outline has {len(corners)} sides.")
    background = receiver_entry.background(entry, general)
    walls, gates = _walls(entry, corners)
    boundary = Boundary(corners, tuple(zones), background, entry.get("height"), tuple(gates))
    return boundary, walls + [gate for gate in gates if gate.height]


def _walls(entry: Entry, corners: tuple[XY, ...]) -> tuple[list[Barrier], list[Barrier]]:
    """The wall's parts, and the gates between them."""
    if "wall" not in entry:
        entry.forbid(("gate", "absorption"), "belongs to a wall. Give wall, its height.")
        return [], []
    ring = shapely.LineString((*corners, corners[0]))
    given = entry.get("wall")
    walls = [(BOUNDARY_WALL, (0.0, ring.length), given)]
    if isinstance(given, list):
        if len(given) != len(corners):
            entry.refuse("wall", f"lists {len(given)} heights, but the outline has {len(corners)} sides.")
        ways = np.r_[0, np.cumsum(np.hypot(*np.diff(ring.coords, axis=0).T))].tolist()
        sides = enumerate(zip(pairwise(ways), given, strict=True), 1)
        walls = [(f"{BOUNDARY_WALL} {number}", side, height) for number, (side, height) in sides if height]
    gates = list(entry.each("gate", lambda gate: _gate(gate, ring)).values())
    for index, (gate, stretches) in enumerate(gates):
        for other, others in gates[:index]:
            if any(_without(stretch, others) != [stretch] for stretch in stretches):
                gate.refuse("at", f"overlaps {other}.")
    gaps = [stretch for _, stretches in gates for stretch in stretches]
    barriers = [
        Barrier(name, _line(ring, part), obstacle_entry.built(height), absorption=entry.absorption())
        for name, whole, height in walls
        for part in _without(whole, gaps)
    ]
    return barriers, [
        Barrier(gate.name, _line(ring, stretch), gate.get("height", 0))
        for gate, stretches in gates
        for stretch in stretches
    ]


def _gate(entry: Entry, ring: shapely.LineString) -> list[Stretch]:
    """Two stretches if it spans the first corner."""
    middle, half = shapely.Point(entry.get("at")), entry.get("width") / 2
    if entry.name.partition(" ")[0] == BOUNDARY_WALL:
        entry.refuse("name", "is kept for the wall of [boundary]. Choose another.")
    if ring.distance(middle) > _ON_OUTLINE:
        entry.refuse(
            "at", f"is {ring.distance(middle):.1f} m from the outline. Give the gate's middle, on it."
        )
    if 2 * half >= ring.length:
        entry.refuse("width", "is more than the whole outline.")
    way = ring.project(middle)
    laps = [(way + lap - half, way + lap + half) for lap in (-ring.length, 0, ring.length)]
    stretches = [(max(start, 0), min(end, ring.length)) for start, end in laps]
    return [(start, end) for start, end in stretches if end - start > TOUCHING]


def _without(whole: Stretch, gaps: list[Stretch]) -> list[Stretch]:
    parts = [whole]
    for low, high in gaps:
        parts = [
            (start, end)
            for first, last in parts
            for start, end in ((first, min(last, low)), (max(first, high), last))
            if end - start > TOUCHING
        ]
    return parts


def _line(ring: shapely.LineString, stretch: Stretch) -> tuple[XY, ...]:
    part = shapely.remove_repeated_points(substring(ring, *stretch), 1e-6)
    return tuple((x, y) for x, y in shapely.get_coordinates(part).tolist())
