"""`lwmeter list`: one row for each test in a folder."""

from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli.options.common import AsJson
from lwmeter.cli.views import listing as view
from lwmeter.cli.views import terminal
from lwmeter.records import listing


def command(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Searched with its subfolders.")] = Path(),
    as_json: AsJson = False,
) -> None:
    """List the sessions and jobs in a folder, with their results."""
    with terminal.counting("Reading") as progress:
        entries = listing.entries(folder, progress)
    if as_json:
        terminal.print_json([entry.as_json() for entry in entries])
    else:
        view.show(entries, folder)
