"""What the substation pages show of a site or a drawing, worked out by the planning functions."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flask import abort, request, url_for

from lwmeter.app.speech import language
from lwmeter.app.substation_work import workshop
from lwmeter.reports.cells import NOTHING, marked
from lwmeter.reports.words import Words
from lwmeter.substation import planning
from lwmeter.substation.assessment.receiver_levels import Verdict
from lwmeter.substation.model.site import Site
from lwmeter.substation.output import report, wording
from lwmeter.substation.output.maps import extent, figure, sheet
from lwmeter.substation.planning import Overview
from lwmeter.substation.propagation import compiling
from lwmeter.substation.reading import site_file
from lwmeter.substation.reading.drawings import importing
from lwmeter.substation.reading.drawings.features import Drawing
from lwmeter.substation.reading.drawings.importing import Choices, Imported

Values = dict[str, Any]  # for parts/substation.html

_HEIGHT = 1.5  # m, of the map
_POINTS = 120  # along it


@dataclass(frozen=True)
class _Result:
    """A drawing that makes no whole site yet has no `overview`."""

    overview: Overview | None
    imported: Imported | None = None


@dataclass(frozen=True)
class Download:
    name: str
    content: bytes


def period() -> str:
    return "day" if request.values.get("period") == "day" else "night"


def of_site(site: Site, lane: str) -> Values:
    return state(workshop().start(lane, site.inputs, lambda progress: _Result(_overview(site, progress))))


def of_drawings(drawings: Sequence[Drawing], choices: Choices, path: Path, lane: str) -> Values:
    def work(progress: Callable[[float], None]) -> _Result:
        imported = importing.make_site(drawings, choices, path)
        if imported.problems or not imported.entries:
            return _Result(None, imported)
        return _Result(_overview(site_file.parse(imported.text.encode(), path), progress), imported)

    return state(workshop().start(lane, ([(one.path, one.sha256) for one in drawings], choices), work))


def _overview(site: Site, progress: Callable[[float], None]) -> Overview:
    return planning.overview(site, _HEIGHT, _POINTS, sheet.SCREEN.filled_by(extent.of(site)), progress)


def download(
    site: Site,
    saved: Site | None,
    file_format: str,
    period: str,
    spoken: str,
    progress: Callable[[float], None],
) -> Download:
    """A report of changes that are not yet saved compares them with the `saved` site."""
    if file_format in ("dxf", "geojson"):
        content = planning.draw_map(site, file_format, period, _HEIGHT, language=spoken, progress=progress)
        return Download(f"{site.path.stem}-{period}-map.{file_format}", content)
    content = planning.report(site, saved, _HEIGHT, spoken, file_format, progress)
    return Download(f"{site.path.stem}.{file_format}", content)


def state(key: str) -> Values:
    """How far a calculation is, or what came of it."""
    task = workshop().task(key)
    if task.running:
        poll = url_for("substation.result", key=key, period=period())
        return {"task": task, "poll": poll, "doing": "preparing" if compiling.pending() else "computing"}
    if task.outcome is None:
        return {"problems": task.problems}
    return {"result": _shown(task.outcome)} if isinstance(task.outcome, _Result) else abort(404)


def _shown(result: _Result) -> Values:
    spoken, seen, imported = language(), result.overview, result.imported
    words = Words(spoken, "substation")
    values: Values = {"say": words.plain, "period": period(), "imported": imported}
    if imported:
        values |= {"passed_over": imported.passed_over(spoken), "doubts": imported.doubts(spoken)}
        values["sourceless"] = all(entry.table != "source" for entry in imported.entries)
        if imported.entries and not seen:
            values["map"] = figure.of_draft(
                imported.entries, imported.placed[0].drawing.north, spoken, sheet.SCREEN
            )
    if seen:
        values["map"] = figure.draw(seen.site, seen.maps[period()], seen.outcomes, spoken, sheet.SCREEN)
        values["model"] = wording.model(seen.site, spoken)
    if seen and seen.prediction:
        notes = (one for one in seen.prediction.notes() if not (imported and one.code == "assumed"))
        values["notes"] = [wording.note(note, spoken) for note in notes]
        values["banner"] = report.banner(seen.prediction, words)
        values["assumed"] = seen.site.drawing.get("assumed") and not seen.prediction.passes
        values["rows"] = [_row(outcome.worst[period()], spoken) for outcome in seen.outcomes]
    return values


def _row(verdict: Verdict, spoken: str) -> tuple[str, list[str], bool]:
    judged, increase = (
        NOTHING if one is None else str(marked(one)) for one in (verdict.judged, verdict.increase)
    )
    return wording.point(verdict, spoken), [increase, judged, str(verdict.limit)], verdict.passes
