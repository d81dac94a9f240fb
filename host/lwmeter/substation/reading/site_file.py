"""Reading a site file. Every fault is reported at once, each with its line and its entry's name."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

import numpy as np

from lwmeter.readers.problems import choices, quoted
from lwmeter.readers.toml import document as toml
from lwmeter.substation.assessment import siting_clauses
from lwmeter.substation.model.obstacles import Area, Barrier
from lwmeter.substation.model.rooms import Room
from lwmeter.substation.model.site import DLT, Method, Note, Site, Source, Weather
from lwmeter.substation.propagation import air
from lwmeter.substation.reading import (
    boundary_entry,
    clashes,
    ground_entry,
    obstacle_entry,
    receiver_entry,
    room_entry,
    source_entry,
)
from lwmeter.substation.reading.checked_entry import Entry
from lwmeter.substation.reading.site_keys import DETAILS, SITE

T = TypeVar("T")
Found = dict[str, tuple[Entry, T]]


def read(path: Path) -> Site:
    return _site(toml.read(path, SITE))


def parse(content: bytes, path: Path) -> Site:
    """The site that `content` would be if it stood at `path`."""
    return _site(toml.Document(path, content, SITE))


def _site(document: toml.Document) -> Site:
    problems = document.problems
    problems.refuse_if_any()
    top = Entry(document.place(), document.values)
    general = top.table("site")
    site, shapes = _bare_ground(top, document)
    terrain, wall = site.terrain, top.table("boundary").get("wall")
    walled_sides = len(wall) if isinstance(wall, list) else 0
    sources = top.each("source", lambda entry: source_entry.read(entry, site))
    rooms = top.each("room", lambda entry: room_entry.read(entry, terrain))
    barriers = top.each("barrier", lambda entry: obstacle_entry.barrier(entry, terrain, walled_sides))
    buildings, foliage, plant = (
        top.each(key, lambda entry: obstacle_entry.area(entry, terrain))
        for key in ("building", "foliage", "plant")
    )
    receivers = top.each("receiver", lambda entry: receiver_entry.read(entry, general))
    boundary = None
    perimeter: list[Barrier] = []
    with problems.gathering():
        if "boundary" in top:
            boundary, perimeter = boundary_entry.read(top.table("boundary"), general)
        if not top.get("source"):
            top.refuse("source", "is missing. A site needs a [[source]].")
    problems.refuse_if_any()

    built = [*buildings.values(), *((entry, room.building) for entry, room in rooms.values())]
    outdoors = {name: found for name, found in sources.items() if "room" not in found[0]}
    solids: list[tuple[Entry, Area | Barrier]] = [*built, *barriers.values()]
    site = replace(
        site,
        sources=_made(outdoors) + _from_rooms(sources, rooms, [one for _, one in built], site.notes),
        receivers=_made(receivers),
        boundary=boundary,
        barriers=_made(barriers) + perimeter,
        buildings=[one for _, one in built],
        foliage=_made(foliage),
        plant=_made(plant),
    )
    clashes.check_sources(outdoors.values(), solids, terrain)
    clashes.check_receivers(receivers.values(), outdoors.values(), solids, terrain)
    fence = [(top.table("boundary"), boundary)] if boundary else []
    clashes.check_extent(
        [*sources.values(), *solids, *foliage.values(), *plant.values(), *receivers.values(), *fence], shapes
    )
    if boundary:
        clashes.check_boundary(top.table("boundary"), boundary, sources.values())
    problems.refuse_if_any()
    site.notes.extend(_doubts(site, general))
    site.notes.extend(siting_clauses.notes(site, general.get("zone"), _made(rooms)))
    return site


def _bare_ground(top: Entry, document: toml.Document) -> tuple[Site, clashes.Things]:
    """The site with nothing on it yet, and the entries that its ground is made of."""
    general = top.table("site")
    contours, patches = top.each("contour", ground_entry.contour), top.each("ground", ground_entry.patch)
    document.problems.refuse_if_any()
    weather = Weather(
        general.get("temperature", 20),
        general.get("humidity", 70),
        general.get("pressure", air.STANDARD_PRESSURE),
    )
    site = Site(
        document.path,
        weather,
        ground_entry.factor(general.get("ground", "hard")),
        sources=[],
        patches=_made(patches),
        terrain=ground_entry.terrain(list(contours.values())),
        method=Method(**{key: general.get(key) for key in vars(Method()) if key in general}),
        details={key: general.get(key) for key in DETAILS if key in general},
        drawing=top.get("drawing", {}),
        inputs=[document.file],
    )
    return site, [*contours.values(), *patches.values()]


def _doubts(site: Site, general: Entry) -> Iterator[Note]:
    """What the file may not mean as it is taken."""
    if site.drawing.get("assumed"):
        yield Note("assumed")
    if site.method.model == DLT and "ground_method" in general:
        yield Note("ground-method")
    if site.terrain.contours and site.terrain.flat:
        yield Note("one-level", value=f"{site.terrain.contours[0].level:g}")
    places = [
        *(source.shape.centre for source in site.sources),
        *(one.points[:, 0] for one in site.receivers),
    ]
    if not site.terrain.covers(*np.array(places).T[:2]):
        yield Note("beyond-contours")


def _made(found: Found[T]) -> list[T]:
    return [thing for _, thing in found.values()]


def _from_rooms(
    sources: Found[Source], rooms: Found[Room], buildings: list[Area], notes: list[Note]
) -> list[Source]:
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
    return [
        source
        for room in _made(rooms)
        for source in room.outdoor_sources(inside[room.name], buildings, notes)
    ]
