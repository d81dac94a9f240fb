"""`lwmeter new`: the files to start a test from, or the job file for a synced session's report."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lwcore import methods
from lwmeter.cli.options.common import Use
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
    correction: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="How K2 is found, such as free-field outdoors or in a hemi-anechoic room."
        ),
    ] = None,
    xlsx: Annotated[
        bool, typer.Option("--xlsx", help="Write the sheet for Excel instead of as CSV.")
    ] = False,
    use: Use = None,
) -> None:
    """Write a commented job file and an empty readings sheet.

    For a synced session, write the job file that adds the report's details. Either gets the
    laboratory's stored name and logo.
    """
    from lwmeter.cli.views import new as view
    from lwmeter.readers.session import is_session
    from lwmeter.records import laboratory, starters
    from lwmeter.records.draft import Draft
    from lwmeter.reports import details_of

    def add_stored_details(job: Path) -> Path:
        laboratory.fill_in(Draft.of(job, details_of), use or ()).save()
        return job

    stored = laboratory.load()
    for name in use or ():
        stored.find(name)  # before anything is written
    if target and is_session(target):
        if method or box or bands or correction or xlsx:
            raise UserError(
                f"{target}: is a session, which has its own method, box and bands. Give no options."
            )
        view.show_details(add_stored_details(starters.start_details(target, details_of)))
        return
    if target and target.is_file():
        raise UserError(f"{target}: is neither a folder nor a session.")
    if method is None:
        view.show_methods()
        raise UserError("Choose one of these methods, as in: lwmeter new --method gb4980 my-test")
    made = _example(method, box, bands, correction)
    if target is None:
        raise UserError(f"Name a folder for the test, as in: lwmeter new --method {made.job.method} my-test")
    sheet = target / ("readings.xlsx" if xlsx else "readings.csv")
    plan = starters.start_test(made, sheet, details_of)
    add_stored_details(sheet.with_name(starters.JOB_NAME))
    view.show_test(plan, sheet)


def _example(method: str, box: Box | None, bands: Bands | None, correction: str | None) -> "Example":
    from lwmeter.readers.problems import choices, quoted
    from lwmeter.records.starters.example import Example

    if method.lower() not in methods.NAMES:
        raise UserError(f"--method: {quoted(method)} is not known. {choices(method, methods.NAMES)}")
    given: dict[str, Any] = {"measurement.bands": bands.value} if bands else {}
    if box:
        given |= dict(zip(("source.length", "source.width", "source.height"), box, strict=True))
    _check_sizes(given)
    made = Example(method.lower(), given)
    if any(key not in made.questions for key in given):
        raise UserError(f"{made.job.method} takes neither --box nor --bands.")
    if correction is None:
        return made
    question = made.questions.get("environment.correction")
    known = [value for _, value in question.choices] if question else []
    if correction not in known:
        advice = choices(correction, known) if known else f"{made.job.method} has no such choice."
        raise UserError(f"--correction: {quoted(correction)} is not known. {advice}")
    return Example(made.job.method, given | {"environment.correction": correction})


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
