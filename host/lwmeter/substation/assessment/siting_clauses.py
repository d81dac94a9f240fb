"""The rules of clauses 7 and 8 that a site file is enough to check."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lwmeter.substation.model.rooms import Room
from lwmeter.substation.model.site import Note, Site

_QUIET_ZONES = ("0", "1")
_LEAST_INSULATION = 30  # dB, of a door or a window that faces a quiet zone
_AT_THE_BOUNDARY = 2.0  # m from the line of its microphones
_RATED_BANDS = slice(1, 7)  # 125 Hz to 4 kHz, over which Annex D takes its means


def notes(site: Site, zone: str | None, rooms: list[Room]) -> Iterator[Note]:
    if zone in _QUIET_ZONES and any(not source.room for source in site.sources):
        yield Note(f"indoors-{zone}")
    quiet = zone in _QUIET_ZONES or any(receiver.zone in _QUIET_ZONES for receiver in site.all_receivers())
    yield from (Note("low-microphone", name) for name in _hidden_microphones(site))
    for room in rooms:
        if not any(source.room == room.name for source in site.sources):
            yield Note("empty-room", room.name)
            continue
        for opening in room.openings:
            mean = round(float(opening.insulation[_RATED_BANDS].mean()), 1)
            if quiet and mean < _LEAST_INSULATION:
                yield Note("weak-opening", f"{room.name}: {opening.name}", f"{mean:g}")


def _hidden_microphones(site: Site) -> Iterator[str]:
    """Boundary points whose height was given, and is less than GB 12348 asks for beside a wall."""
    if not site.boundary or not site.sensitive:
        return
    given = [one for one in site.receivers if one.kind == "boundary"]
    if not given and not site.boundary.height:
        return
    proper = replace(site, boundary=replace(site.boundary, height=None)).sides
    given += site.sides if site.boundary.height else []
    x, y, z = np.hstack([side.points for side in proper])
    for receiver in given:
        for point in receiver.points.T:
            apart = np.hypot(x - point[0], y - point[1])
            if apart.min() < _AT_THE_BOUNDARY and point[2] < z[np.argmin(apart)] - 0.01:
                yield receiver.name
                break
