"""Notes and the names of things, in either language."""

import re
from collections.abc import Iterable

from lwmeter.substation.assessment.noise_map import NoiseMap
from lwmeter.substation.assessment.receiver_levels import Verdict
from lwmeter.substation.model import annex_d
from lwmeter.substation.model.obstacles import BARE
from lwmeter.substation.model.shapes import SIDES
from lwmeter.substation.model.site import BOUNDARY_WALL, Note, Receiver, Site, Source
from lwmeter.substation.treatment.needs import Measure
from lwmeter.text import Phrases


def _say(language: str, key: str, **values: object) -> str:
    return Phrases(language, "substation").say(key, **values)


def note(said: Note, language: str = "en") -> str:
    name = barrier(said.name, language) if said.code == "planned" else said.name
    return _say(language, f"note.{said.code}", name=name, value=said.value)


def origin(source: Source, language: str = "en") -> str:
    return _say(language, f"origin.{source.origin.code}", name=source.origin.name, value=source.origin.value)


def source(named: Source, language: str = "en") -> str:
    part = named.name.removeprefix(f"{named.room}: ")
    if named.room and part in SIDES:
        return _say(language, "name.roof" if part == "roof" else "name.wall", room=named.room, side=part)
    return named.name


def barrier(name: str, language: str = "en") -> str:
    found = re.fullmatch(rf"{BOUNDARY_WALL}(?: (\d+))?", name)
    return (
        _say(language, "name.side_wall" if found[1] else "name.boundary_wall", number=found[1])
        if found
        else name
    )


def receiver(named: Receiver, language: str = "en") -> str:
    return _say(language, "name.side", number=named.side) if named.side else named.name


def point(verdict: Verdict, language: str = "en") -> str:
    """The receiver, with the floor if it has several."""
    name = receiver(verdict.receiver, language)
    if verdict.receiver.floors == 1:
        return name
    return _say(language, "name.floor", name=name, number=verdict.point + 1)


def coordinates(metres: Iterable[float]) -> str:
    return f"({', '.join(format(round(float(value), 1) + 0.0, '.10g') for value in metres)})"


def place(verdict: Verdict) -> str:
    return coordinates(verdict.receiver.points[:, verdict.point])


def map_title(levels: NoiseMap, language: str = "en") -> str:
    period = _say(language, f"during.{levels.period}")
    return _say(language, "map.title", period=period, height=f"{levels.height:g}")


def model(site: Site, language: str = "en") -> str:
    """Whose formulas, and how many reflections."""
    method = site.method
    name = _say(language, f"model.{method.model}", ground=_say(language, f"model.{method.ground_method}"))
    reflections = _say(language, f"model.reflections_{min(method.reflections, 2)}", order=method.reflections)
    return _say(language, "model.both", name=name, reflections=reflections)


def is_lined(coefficients: tuple[float, ...]) -> bool:
    return sum(coefficients) > sum(BARE) + 1e-6


def absorption(coefficients: tuple[float, ...]) -> str:
    """As the site file gave it: one number, an entry of Annex D, or eight numbers."""
    if len(set(coefficients)) == 1:
        return f"{coefficients[0]:g}"
    entry = next((one for one in annex_d.of_family("absorbers") if tuple(one.bands) == coefficients), None)
    return entry.id if entry else ", ".join(f"{value:g}" for value in coefficients)


def measure(offered: Measure, language: str = "en") -> str:
    return _say(language, f"measure.{offered.code}", gain=f"{offered.gain or 0:.1f}")
