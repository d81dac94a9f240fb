"""`lwmeter plan`: where to measure, and whether the set-up can give a valid result."""

from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli.options.common import AsJson, Language
from lwmeter.cli.views import plan as view
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError
from lwmeter.records import measurement
from lwmeter.records.as_json import of_plan
from lwmeter.records.starters import renew_sheet
from lwmeter.records.starters.sheet import is_outdated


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
        terminal.print_kept(write_plan(plan, out, lang.value))
        notes.append(f"Wrote {out}.")
    if as_json:
        terminal.print_json(of_plan(plan))
    else:
        view.show(plan, notes)
