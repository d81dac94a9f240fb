"""A site file's [[room]], with its openings and the sources that stand in it."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from lwmeter.substation.model.obstacles import Area
from lwmeter.substation.model.rooms import Opening, Room
from lwmeter.substation.model.shapes import SIDES, Box
from lwmeter.substation.model.site import Source
from lwmeter.substation.model.terrain import Terrain
from lwmeter.substation.reading.checked_entry import TOUCHING, Entry

_DIRECTIVITY_FACTORS = {"free": 1, "floor": 2, "edge": 4, "corner": 8}  # of formula B.13
_KINDS = {"walls": "wall", "doors": "door", "windows": "window", "silencers": "vent"}  # by Annex D's family
_MOST_ABSORPTION = 0.99  # the room constant is infinite at 1


def read(entry: Entry, terrain: Terrain) -> Room:
    length, width, height = entry.get("size")
    box = Box(entry.position(0), (length, width, height), entry.get("angle", 0))
    openings = entry.each("opening", lambda opening: _opening(opening, box)).values()
    for (first, one), (second, other) in combinations(openings, 2):
        apart = np.abs(np.subtract(one.offset, other.offset)) - np.add(one.size, other.size) / 2
        if one.side == other.side and apart.max() < -TOUCHING:
            second.refuse("at", f"overlaps {first}.")
    return Room(
        entry.name,
        box,
        np.minimum(entry.by_band("absorption"), _MOST_ABSORPTION),
        entry.by_band("walls"),
        entry.by_band("roof", entry.get("walls")),
        [opening for _, opening in openings],
        replace(
            Area.under(entry.name, box),
            absorption=entry.absorption("facade_absorption"),
            ground=float(terrain.level(*box.base[:2])),
        ),
    )


def _opening(entry: Entry, box: Box) -> Opening:
    side, (along, up), (width, height) = entry.get("side"), entry.get("at"), entry.get("size")
    if entry.name in SIDES:
        entry.refuse("name", "is the name of a whole side. Choose another.")
    extent = box.face(side).size
    offset = (along, up if side == "roof" else up - extent[1] / 2)
    if np.max(np.abs(offset) + np.subtract((width, height), extent) / 2) > TOUCHING:
        origin = "from the roof's middle" if side == "roof" else "from the wall's middle and from the floor"
        entry.refuse(
            "at",
            f"puts the opening beyond its side, which is {extent[0]:g} m by {extent[1]:g} m. "
            f"Give the opening's centre, {origin}.",
        )
    family = getattr(entry.get("insulation"), "family", "")
    kind = entry.get("kind", _KINDS.get(family, "opening"))
    return Opening(entry.name, side, offset, (width, height), entry.by_band("insulation"), kind)


def placed(entry: Entry, source: Source, room: Room) -> tuple[Source, int]:
    """A source that names this room, with its directivity factor."""
    entry.forbid(("directivity",), "has no effect in a room. Give placement.")
    within = room.box.footprint.buffer(TOUCHING).covers(source.shape.footprint)
    if not within or source.shape.heights[1] > room.box.heights[1]:
        entry.refuse("room", "the source does not fit inside this room. Its at is in the site's coordinates.")
    return source, _DIRECTIVITY_FACTORS[entry.get("placement", "floor")]
