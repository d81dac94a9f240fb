"""What changed from one test to another."""

from pathlib import Path
from typing import Any, NamedTuple

from lwcore.acoustics.bands import has_thirds, thirds_of
from lwcore.acoustics.levels import as_octaves
from lwcore.findings import VALID, worst
from lwcore.judging.result import Result
from lwcore.standards.gb12348.points import points_of
from lwmeter.errors import UserError
from lwmeter.readers.problems import Problems
from lwmeter.records.as_json import hundredths
from lwmeter.records.measurement import Measurement, load


class Figure(NamedTuple):
    level: float | None = None
    verdict: str = VALID


class Change(NamedTuple):
    first: Figure
    second: Figure

    @property
    def difference(self) -> float | None:
        """The second less the first."""
        if self.first.level is None or self.second.level is None:
            return None
        return self.second.level - self.first.level


class Comparison:
    """Bands are sound powers, or pressure levels between two tests by a method that gives no power."""

    def __init__(self, first: Measurement, second: Measurement) -> None:
        self.tests = first, second
        one, other = first.result(), second.result()
        self.notes = _notes(first, second)
        self.totals = _changes(_totals(first), _totals(second))
        self.points = _changes(_points(one), _points(other))
        by_power = bool(one.band_powers() or other.band_powers())
        spectra = [_spectrum(result, by_power) for result in (one, other)]
        if all(spectra) and has_thirds(spectra[0]) != has_thirds(spectra[1]):
            spectra = [_in_octaves(spectrum) for spectrum in spectra]
            self.notes.append("The third-octaves are summed to octaves, to match the other test.")
        self.bands = dict(sorted(_changes(*spectra).items(), key=lambda item: int(item[0])))
        changes = [*self.totals.values(), *self.points.values(), *self.bands.values()]
        if all(change.difference is None for change in changes):
            raise UserError(
                f"{first.path} ({first.method}) and {second.path} ({second.method}) have no level in common. "
                "`lwmeter compute` shows what each of them gives."
            )

    def as_json(self) -> dict[str, Any]:
        first, second = (
            {"file": str(test.path), "method": test.method, "verdict": test.result().verdict}
            for test in self.tests
        )
        groups = {"levels": self.totals, "bands": self.bands, "points": self.points}
        return {
            "first": first,
            "second": second,
            **{
                key: {name: _as_json(change) for name, change in group.items()}
                for key, group in groups.items()
            },
            "notes": self.notes,
        }


def compare(first: Path, second: Path) -> Comparison:
    """Raises `UserError` with all that is wrong with both."""
    problems, tests = Problems(), []
    for path in (first, second):
        with problems.gathering():
            tests.append(load(path))
    problems.refuse_if_any()
    return Comparison(*tests)


def _as_json(change: Change) -> dict[str, Any]:
    return {
        "first": hundredths(change.first.level),
        "second": hundredths(change.second.level),
        "change": hundredths(change.difference),
        "verdict": worst(side.verdict for side in change),
    }


def _changes(first: dict[str, Figure], second: dict[str, Figure]) -> dict[str, Change]:
    return {name: Change(first.get(name, Figure()), second.get(name, Figure())) for name in first | second}


def _totals(test: Measurement) -> dict[str, Figure]:
    result = test.result()
    levels = {"LWA": result.LWA, "LpA": result.LpA_emission}
    return {name: Figure(level, test.standing) for name, level in levels.items() if level is not None}


def _points(result: Result) -> dict[str, Figure]:
    return {
        f"{point.position.number} {point.period}": Figure(point.level, result.verdict)
        for point in points_of(result)
    }


def _spectrum(result: Result, by_power: bool) -> dict[str, Figure]:
    return {
        level.channel: Figure(value, level.verdict)
        for level in result.each_level()
        if level.channel != "A" and (value := level.power if by_power else level.pressure) is not None
    }


def _in_octaves(spectrum: dict[str, Figure]) -> dict[str, Figure]:
    if not has_thirds(spectrum):
        return spectrum
    octaves = as_octaves({band: figure.level or 0 for band, figure in spectrum.items()})
    return {
        octave: Figure(level, worst(spectrum[third].verdict for third in thirds_of(octave)))
        for octave, level in octaves.items()
    }


def _notes(first: Measurement, second: Measurement) -> list[str]:
    """What makes a difference mean something other than a change in the machine."""
    notes = []
    if first.machine and second.machine and first.machine != second.machine:
        notes.append("The tests name different machines.")
    if first.result().least or second.result().least:
        notes.append(
            "A total is summed from bands that leave a part of the spectrum out, so it may be higher."
        )
    if first.method != second.method:
        notes.append("The methods differ, which can account for a part of the change.")
    names = [{place.number: place.name for place in test.result().plan.positions} for test in (first, second)]
    if any(name and names[1].get(number) not in (None, "", name) for number, name in names[0].items()):
        notes.append("Points are matched by number, but the tests give them different names.")
    return notes
