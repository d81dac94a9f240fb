"""`lwmeter laboratory`: the details that are stored once, and copied into jobs."""

from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli.options.common import AsJson, Use
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError


def command(
    test: Annotated[
        Path | None, typer.Argument(metavar="[TEST]", help="A job file or a session to copy them into.")
    ] = None,
    use: Use = None,
    as_json: AsJson = False,
) -> None:
    """Show the laboratory's stored details, or copy them into a job."""
    from lwmeter.cli.views.laboratory import show
    from lwmeter.records import laboratory
    from lwmeter.records.draft import Draft
    from lwmeter.reports import details_of

    if test is None:
        if use:
            raise UserError("--use needs a job file or a session to copy the instrument into.")
        if as_json:
            terminal.print_json(laboratory.as_json(laboratory.load()))
        else:
            show(laboratory.load())
        return
    draft = Draft.of(test, details_of)
    filled = laboratory.fill_in(draft, use or ())
    if filled != draft:
        filled.save()
    if as_json:
        terminal.print_json({"file": str(filled.path), "changed": filled != draft})
    else:
        print(terminal.plain(f"Wrote {filled.path}." if filled != draft else f"Nothing to add to {test}."))
