"""A site file's [[receiver]], and the zone and background that it shares with [boundary]."""

from typing import Any

import numpy as np

from lwmeter.substation.model.site import Receiver
from lwmeter.substation.reading.checked_entry import Entry

_FLOOR_HEIGHT = 3.0  # m


def read(entry: Entry, general: Entry) -> Receiver:
    kind, its_zone, floors = entry.get("kind", "building"), zone(entry, general), entry.get("floors", 1)
    if kind == "boundary":
        entry.forbid(("floors",), "belongs to a building, not to a point on the boundary.")
        boundary_zone(entry, its_zone)
    if "floors" not in entry:
        entry.forbid(("floor_height",), "needs floors.")
    rises = np.arange(floors) * entry.get("floor_height", _FLOOR_HEIGHT)
    points = np.reshape(entry.position(), (3, 1)) + np.outer((0, 0, 1), rises)
    return Receiver(entry.name, points, kind, its_zone, background(entry, general))


def zone(entry: Entry, general: Entry) -> Any:
    given = entry.get("zone", general.get("zone"))
    if given is None:
        entry.refuse("zone", 'is missing. Give the class of GB 3096, such as "2", here or under [site].')
    return given


def boundary_zone(entry: Entry, given: str) -> str:
    if given == "4b":
        entry.refuse("zone", 'GB 12348 has no class "4b" for a boundary. Give "4".')
    return given


def background(entry: Entry, general: Entry) -> dict[str, float]:
    return {**general.get("background", {}), **entry.get("background", {})}
