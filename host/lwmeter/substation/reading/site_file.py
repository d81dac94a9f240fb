"""Reading a site file. Every fault is reported at once, each with its line and its entry's name."""

import re
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from lwmeter.errors import UserError
from lwmeter.readers.problems import choices, quoted
from lwmeter.readers.toml import document as toml
from lwmeter.substation.assessment import siting_clauses
from lwmeter.substation.model.rooms import Room
from lwmeter.substation.model.shapes import Box
from lwmeter.substation.model.site import (
    BOUNDARY_WALL,
    Area,
    Barrier,
    Boundary,
    Note,
    Receiver,
    Site,
    Source,
    Weather,
)
from lwmeter.substation.propagation import air
from lwmeter.substation.reading import clashes, room_entry, source_entry
from lwmeter.substation.reading.checked_entry import Entry
from lwmeter.substation.reading.site_keys import DETAILS, PLANNED, SITE

T = TypeVar("T")
Found = dict[str, tuple[Entry, T]]

_FLOOR_HEIGHT = 3.0  # m


def read(path: Path) -> Site:
    return _site(toml.read(path, SITE))


def with_height(path: Path, names: list[str], height: float, new_path: Path) -> bytes:
    """The site file's text with the named barriers at `height`, checked as if it stood at `new_path`."""
    document = toml.read(path, SITE)
    keys: dict[str, toml.Keys] = {BOUNDARY_WALL: ("boundary", "wall")}
    for name, (entry, _) in Entry(document.place(), document.values).each("barrier", _barrier).items():
        keys[name] = (*entry.place.keys, "height")
    lines = document.text.split("\n")
    for name in names:
        if keys[name] not in document.lines:
            raise UserError(f"{document.place(*keys[name])}: must stand on a line of its own to be changed.")
        number = document.lines[keys[name]] - 1
        lines[number] = re.sub(r"=[^#]*?(?=\s*(#|$))", f"= {height:g}", lines[number], count=1)
    content = "\n".join(lines).encode()
    _site(toml.Document(new_path, content, SITE))
    return content


def _site(document: toml.Document) -> Site:
    problems = document.problems
    problems.refuse_if_any()
    top = Entry(document.place(), document.values)
    general = top.table("site")
    weather = Weather(
        general.get("temperature", 20),
        general.get("humidity", 70),
        general.get("pressure", air.STANDARD_PRESSURE),
    )
    notes: list[Note] = []
    inputs = [document.file]
    sources = top.each("source", lambda entry: source_entry.read(entry, weather, notes, inputs))
    rooms = top.each("room", room_entry.read)
    barriers = top.each("barrier", _barrier)
    buildings, foliage, plant = (top.each(key, _area) for key in ("building", "foliage", "plant"))
    receivers = top.each("receiver", lambda entry: _receiver(entry, general))
    boundary = None
    wall: list[Barrier] = []
    with problems.gathering():
        if "boundary" in top:
            boundary, wall = _boundary(top.table("boundary"), general)
        if not top.get("source"):
            top.refuse("source", "is missing. A site needs a [[source]].")
    problems.refuse_if_any()

    buildings |= {
        f"room {name}": (entry, Area.under(name, room.box)) for name, (entry, room) in rooms.items()
    }
    outdoors = {name: found for name, found in sources.items() if "room" not in found[0]}
    site = Site(
        document.path,
        weather,
        general.get("ground") == "soft",
        _made(outdoors) + _from_rooms(sources, rooms),
        _made(receivers),
        boundary,
        _made(barriers) + wall,
        _made(buildings),
        _made(foliage),
        _made(plant),
        {key: general.get(key) for key in DETAILS if key in general},
        notes,
        inputs,
    )
    solids: list[tuple[Entry, Area | Barrier]] = [*buildings.values(), *barriers.values()]
    clashes.check_sources(outdoors.values(), solids)
    clashes.check_receivers(receivers.values(), outdoors.values(), solids)
    fence = [(top.table("boundary"), boundary)] if boundary else []
    clashes.check_extent(
        [*sources.values(), *solids, *foliage.values(), *plant.values(), *receivers.values(), *fence]
    )
    if boundary:
        clashes.check_boundary(top.table("boundary"), boundary, sources.values())
    problems.refuse_if_any()
    notes += siting_clauses.notes(site, general.get("zone"), _made(rooms))
    return site


def _made(found: Found[T]) -> list[T]:
    return [thing for _, thing in found.values()]


def _barrier(entry: Entry) -> Barrier:
    if entry.name == BOUNDARY_WALL:
        entry.refuse("name", "is kept for the wall of [boundary]. Choose another.")
    if "line" in entry:
        entry.forbid(("from", "to"), "cannot go with line. Give one or the other.")
    line = entry.line("line") if "line" in entry else entry.ends()
    return Barrier(entry.name, line, _built(entry.get("height")), entry.get("long", False))


def _built(height: Any) -> float:
    return 0 if height == PLANNED else float(height)


def _area(entry: Entry) -> Area:
    if "outline" in entry:
        entry.forbid(("at", "size", "angle"), "cannot go with outline. Give one or the other.")
        return Area(entry.name, entry.outline(), entry.get("height"))
    (x, y), (length, width) = (
        entry.need(key, "Give at and size, or else outline.") for key in ("at", "size")
    )
    return Area.under(entry.name, Box((x, y, 0), (length, width, entry.get("height")), entry.get("angle", 0)))


def _zone(entry: Entry, general: Entry) -> Any:
    zone = entry.get("zone", general.get("zone"))
    if zone is None:
        entry.refuse("zone", 'is missing. Give the class of GB 3096, such as "2", here or under [site].')
    return zone


def _boundary_zone(entry: Entry, zone: str) -> str:
    if zone == "4b":
        entry.refuse("zone", 'GB 12348 has no class "4b" for a boundary. Give "4".')
    return zone


def _receiver(entry: Entry, general: Entry) -> Receiver:
    kind, zone, floors = entry.get("kind", "building"), _zone(entry, general), entry.get("floors", 1)
    if kind == "boundary":
        entry.forbid(("floors",), "belongs to a building, not to a point on the boundary.")
        _boundary_zone(entry, zone)
    if "floors" not in entry:
        entry.forbid(("floor_height",), "needs floors.")
    rises = np.arange(floors) * entry.get("floor_height", _FLOOR_HEIGHT)
    points = np.reshape(entry.position(), (3, 1)) + np.outer((0, 0, 1), rises)
    return Receiver(entry.name, points, kind, zone, _background(entry, general))


def _background(entry: Entry, general: Entry) -> dict[str, float]:
    return {**general.get("background", {}), **entry.get("background", {})}


def _boundary(entry: Entry, general: Entry) -> tuple[Boundary, list[Barrier]]:
    corners, zones = entry.outline(), _zone(entry, general)
    if isinstance(zones, str):
        zones = [_boundary_zone(entry, zones)] * len(corners)
    if len(zones) != len(corners):
        entry.refuse("zone", f"lists {len(zones)} zones, but the outline has {len(corners)} sides.")
    wall = (
        [Barrier(BOUNDARY_WALL, (*corners, corners[0]), _built(entry.get("wall")))] if "wall" in entry else []
    )
    return Boundary(corners, tuple(zones), _background(entry, general), entry.get("height")), wall


def _from_rooms(sources: Found[Source], rooms: Found[Room]) -> list[Source]:
    inside: dict[str, list[tuple[Source, int]]] = {name: [] for name in rooms}
    for entry, source in sources.values():
        with entry.place.document.problems.gathering():
            name = entry.get("room")
            if name is None:
                entry.forbid(("placement",), "belongs to a source in a room.")
            elif name in rooms:
                inside[name].append(room_entry.placed(entry, source, rooms[name][1]))
            else:
                advice = choices(name, rooms) if rooms else "The site has no [[room]]."
                entry.refuse("room", f"{quoted(name)} is not known. {advice}")
    return [source for room in _made(rooms) for source in room.outdoor_sources(inside[room.name])]
