"""Notes and the names of things, in either language."""

from collections.abc import Iterable

from lwmeter.substation.assessment.receiver_levels import Verdict
from lwmeter.substation.model.shapes import SIDES
from lwmeter.substation.model.site import BOUNDARY_WALL, Note, Receiver, Source
from lwmeter.text import catalogue


def _say(language: str, table: str, key: str, **values: object) -> str:
    return str(catalogue(language, "substation")[table][key].format(**values))


def note(said: Note, language: str = "en") -> str:
    name = barrier(said.name, language) if said.code == "planned" else said.name
    return _say(language, "note", said.code, name=name, value=said.value)


def origin(source: Source, language: str = "en") -> str:
    return _say(language, "origin", source.origin.code, name=source.origin.name, value=source.origin.value)


def source(named: Source, language: str = "en") -> str:
    part = named.name.removeprefix(f"{named.room}: ")
    if named.room and part in SIDES:
        return _say(language, "name", "roof" if part == "roof" else "wall", room=named.room, side=part)
    return named.name


def barrier(name: str, language: str = "en") -> str:
    return _say(language, "name", "boundary_wall") if name == BOUNDARY_WALL else name


def receiver(named: Receiver, language: str = "en") -> str:
    return _say(language, "name", "side", number=named.side) if named.side else named.name


def point(verdict: Verdict, language: str = "en") -> str:
    """The receiver, with the floor if it has several."""
    name = receiver(verdict.receiver, language)
    if verdict.receiver.floors == 1:
        return name
    return _say(language, "name", "floor", name=name, number=verdict.point + 1)


def coordinates(metres: Iterable[float]) -> str:
    return f"({', '.join(format(round(float(value), 1) + 0.0, '.10g') for value in metres)})"


def place(verdict: Verdict) -> str:
    return coordinates(verdict.receiver.points[:, verdict.point])
