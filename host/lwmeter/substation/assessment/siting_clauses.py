"""The rules of clauses 7 and 8 that a site file is enough to check."""

from collections.abc import Iterator

from lwmeter.substation.model.rooms import Room
from lwmeter.substation.model.site import Note, Site

_QUIET_ZONES = ("0", "1")
_LEAST_INSULATION = 30  # dB, of a door or a window that faces a quiet zone
_RATED_BANDS = slice(1, 7)  # 125 Hz to 4 kHz, over which Annex D takes its means


def notes(site: Site, zone: str | None, rooms: list[Room]) -> Iterator[Note]:
    if zone in _QUIET_ZONES and any(not source.room for source in site.sources):
        yield Note(f"indoors-{zone}")
    quiet = zone in _QUIET_ZONES or any(receiver.zone in _QUIET_ZONES for receiver in site.all_receivers())
    for room in rooms:
        if not any(source.room == room.name for source in site.sources):
            yield Note("empty-room", room.name)
            continue
        for opening in room.openings:
            mean = round(float(opening.insulation[_RATED_BANDS].mean()), 1)
            if quiet and mean < _LEAST_INSULATION:
                yield Note("weak-opening", f"{room.name}: {opening.name}", f"{mean:g}")
