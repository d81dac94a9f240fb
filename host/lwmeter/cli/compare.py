"""`lwmeter compare`: two tests of one machine, band by band."""

from pathlib import Path
from typing import Annotated

import typer

from lwcore.findings import INVALID
from lwmeter.cli.options.common import AsJson
from lwmeter.cli.views import comparison as view
from lwmeter.cli.views import terminal
from lwmeter.records import comparison


def command(
    first: Annotated[
        Path, typer.Argument(metavar="FIRST", help="A job file or a session: the earlier test.")
    ],
    second: Annotated[Path, typer.Argument(metavar="SECOND", help="The later test.")],
    as_json: AsJson = False,
) -> None:
    """Compare two tests of one machine, band by band."""
    compared = comparison.compare(first, second)
    if as_json:
        terminal.print_json(compared.as_json())
    else:
        view.show(compared)
    if any(test.result().verdict == INVALID for test in compared.tests):
        raise typer.Exit(1)
