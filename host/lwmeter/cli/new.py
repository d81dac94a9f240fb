"""`lwmeter new`: the files to start a test from, or the job file for a synced session's report."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lwcore import methods
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.records.starters.example import Example

Box = tuple[float, float, float]


class Bands(StrEnum):
    OCTAVE = "octave"
    THIRD = "third"
    NONE = "none"


def command(
    target: Annotated[
        Path | None,
        typer.Argument(metavar="DIR|SESSION", help="A folder for a new test, or a synced session."),
    ] = None,
    method: Annotated[str | None, typer.Option(metavar="M", help=f"{', '.join(methods.NAMES)}.")] = None,
    box: Annotated[
        Box | None, typer.Option(metavar="L W H", help="The reference box in metres, if you know it.")
    ] = None,
    bands: Annotated[Bands | None, typer.Option(help="The sheet's bands; octaves if left out.")] = None,
    xlsx: Annotated[
        bool, typer.Option("--xlsx", help="Write the sheet for Excel instead of as CSV.")
    ] = False,
) -> None:
    """Write a commented job file and an empty readings sheet.

    For a synced session, write the job file that adds the report's details.
    """
    from lwmeter.readers.session import is_session

    if target is None:
        name = _example(method, box, bands).job.method
        raise UserError(f"Name a folder for the test, as in: lwmeter new --method {name} my-test")
    if is_session(target):
        if method or box or bands or xlsx:
            raise UserError(
                f"{target}: is a session, which has its own method, box and bands. Give no options."
            )
        _start_details(target)
    elif target.is_file():
        raise UserError(f"{target}: is neither a folder nor a session.")
    else:
        _start_test(_example(method, box, bands), target / ("readings.xlsx" if xlsx else "readings.csv"))


def _start_test(made: "Example", sheet: Path) -> None:
    from lwmeter.cli.views.page import Page, counted, typed
    from lwmeter.records import starters
    from lwmeter.records.starters.example import title

    plan = starters.start_test(made, sheet)
    job = sheet.with_name(starters.JOB_NAME)
    rows = counted(sum(len(series.positions) for series in plan.series), "reading")
    page = Page()
    page.prose(title(made.job.method))
    page.table(
        "<<", (), [(str(job), "the set-up and the report's details"), (str(sheet), f"rows for {rows}")]
    )
    first = "the values marked EXAMPLE" if "# EXAMPLE" in job.read_text("utf-8-sig") else "the machine's name"
    if plan.placements:
        first += ", and the reference source's levels"
    page.lines(
        [
            f"1. Edit the job file. Start with {first}.",
            f"2. lwmeter plan {typed(job)} --sheet   shows the positions, and fits the sheet's rows to them.",
            "3. Fill in the sheet: the column A, the bands, or both.",
            f"4. lwmeter compute {typed(job)}",
            f"To measure with lwmeter's own meter instead: lwmeter push {typed(job)}",
        ]
    )


def _start_details(session: Path) -> None:
    from lwmeter.cli.views.page import Page, typed
    from lwmeter.records import starters

    job = starters.start_details(session)
    Page().lines(
        [
            f"Wrote {job}. Fill in the details, then:",
            f"lwmeter report {typed(job)} -o {typed(job.with_suffix('.pdf'))}",
        ]
    )


def _example(method: str | None, box: Box | None, bands: Bands | None) -> "Example":
    from lwmeter.readers.problems import choices, quoted
    from lwmeter.records.starters.example import Example, title

    if method is None:
        for name in methods.NAMES:
            print(f"{name:<22}{title(name)}", file=sys.stderr)
        raise UserError("Choose one of these methods, as in: lwmeter new --method gb4980 my-test")
    if method.lower() not in methods.NAMES:
        raise UserError(f"--method: {quoted(method)} is not known. {choices(method, methods.NAMES)}")
    given: dict[str, Any] = {"measurement.bands": bands.value} if bands else {}
    if box:
        given |= dict(zip(("source.length", "source.width", "source.height"), box, strict=True))
    _check_sizes(given)
    made = Example(method.lower(), given)
    if any(key not in made.questions for key in given):
        raise UserError(f"{made.job.method} takes neither --box nor --bands.")
    return made


def _check_sizes(given: dict[str, Any]) -> None:
    from lwmeter.readers.job_keys import field_of
    from lwmeter.readers.toml.schema import Number

    problems = [
        f"--box: the {key.removeprefix('source.')} {fault}"
        for key, value in given.items()
        if isinstance(field := field_of(key), Number) and (fault := field.fault(value))
    ]
    if problems:
        raise UserError(*problems)
