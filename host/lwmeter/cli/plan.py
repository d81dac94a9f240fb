"""`lwmeter plan`: where to measure, and whether the set-up can give a valid result."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from lwcore.findings import INVALID, UPPER_BOUND
from lwcore.levels import millimetres
from lwcore.plan import Plan
from lwcore.surfaces import Position
from lwmeter.cli.options.common import AsJson, Language
from lwmeter.cli.views import page as _page
from lwmeter.cli.views import sketch, terminal
from lwmeter.cli.views.page import Page, counted, figure, styled
from lwmeter.errors import UserError
from lwmeter.records import as_json, measurement
from lwmeter.records.starters import renew_sheet
from lwmeter.records.starters.sheet import is_outdated

_K2_FINDINGS = ("k2-predicted", "k2-uncorrected")
_PLACINGS = {
    "substitution": "with the machine taken away",
    "top": "on top of the machine",
    "beside": "beside the machine",
}


def command(
    job: Annotated[Path, typer.Argument(metavar="JOB", help="A job file, or a session to do again.")],
    out: Annotated[
        Path | None,
        typer.Option(
            "--out",
            "-o",
            metavar="FILE",
            help="Write a dimensioned drawing: .pdf, .html, .svg, .png and more.",
        ),
    ] = None,
    lang: Annotated[Language, typer.Option(help="The drawing's language.")] = Language.EN,
    sheet: Annotated[
        bool, typer.Option("--sheet", help="Write the job's sheet anew, unless it has been filled in.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """List and draw the positions, and predict K2."""
    setup = measurement.read_setup(job)
    plan = setup.checked_plan()
    notes = []
    if sheet:
        if setup.sheet is None:
            raise UserError(f'{job}: names no sheet. Give it one, as in readings = "readings.csv".')
        renew_sheet(plan, setup.sheet)
        notes.append(f"Wrote {setup.sheet}.")
    elif setup.sheet and is_outdated(plan, setup.sheet):
        notes.append(
            f"The empty rows of {setup.sheet} no longer fit this job. Add --sheet to write them anew."
        )
    if out:
        from lwmeter.reports import refuse_to_replace, write_plan

        refuse_to_replace(out, filter(None, [setup.sheet, *(file.path for file in setup.inputs)]))
        write_plan(plan, out, lang.value)
        notes.append(f"Wrote {out}.")
    if as_json:
        terminal.print_json(as_json.of_plan(plan))
    else:
        _show(plan, notes)


def _show(plan: Plan, notes: list[str]) -> None:
    page = Page()
    page.heading(measurement.machine_of(plan.job), _page.title(plan), _page.surface(plan))
    if plan.box:
        page.lines(sketch.from_above(plan, page.width, page.unicode))
    for title, places in _groups(plan):
        if places:
            page.lines([styled(title, "bold"), *_coordinates(plan, places, page.width)])
    page.table("<<", (), _outlook(plan))
    page.findings(plan.findings)
    if doubt := _doubt(plan):
        page.lines([styled(doubt, "bold red")])
    page.prose(*notes)


def _groups(plan: Plan) -> Iterator[tuple[str, list[Position]]]:
    if plan.box is None:
        yield "Named points", [place for place in plan.positions if place.name]
        return
    yield "Microphone", plan.positions
    yield "Only if the levels vary too much for those", as_json.additional_positions(plan)
    yield "Second surface", as_json.outer_positions(plan)
    yield f"Reference source, {_PLACINGS.get(plan.placing)}", plan.placements
    yield "Work stations", plan.stations


def _coordinates(plan: Plan, places: list[Position], width: int) -> list[_page.Cell]:
    if plan.box is None:
        return [*_page.table("><", (), [(str(place.number), place.name) for place in places])]
    rows = [[str(place.number), *map(_metres, (place.x, place.y, place.z)), place.name] for place in places]
    return [*_page.in_columns(">>>><", ("No.", "x/m", "y/m", "z/m", ""), rows, width)]


def _metres(length: float) -> str:
    """To the centimetre, a half rounded away from zero, so that mirrored positions read alike."""
    centimetres = (millimetres(abs(length)) + 5) // 10
    return f"{(centimetres if length > 0 else -centimetres) / 100:.2f}"


def _outlook(plan: Plan) -> Iterator[tuple[str, str]]:
    count = sum(len(series.positions) for series in plan.series)
    minutes = -(-count * plan.seconds // 60)
    yield "Readings", f"{count} of {plan.seconds} s each, {counted(minutes, 'minute')} in all"
    if plan.predicted_k2 is not None:
        yield "K2A", f"{figure(plan.predicted_k2)} dB, predicted from the room's data"
    elif plan.correction == "free-field":
        yield "K2A", "0 dB in a free field"
    elif plan.correction:
        yield "K2A", "not predicted; for that, give environment.room and environment.absorption"


def _doubt(plan: Plan) -> str:
    """One line that nobody can overlook, for a set-up that is not worth the trip."""
    verdict = plan.findings.verdict(*(plan.bands if plan.surface.shape == "room" else ["A"]))
    if verdict == INVALID:
        return "As it stands, this test will be invalid."
    if verdict == UPPER_BOUND:
        return "As it stands, this test will give only an upper bound."
    if any(finding.code in _K2_FINDINGS for finding in plan.findings):
        return "This room is unlikely to give a valid result."
    return ""
