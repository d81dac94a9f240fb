"""`lwmeter compute`: the result of a job or a session."""

from pathlib import Path
from typing import Annotated

import typer

import lwmeter
from lwcore.findings import INVALID
from lwmeter.cli.options.common import AsJson
from lwmeter.cli.views import terminal


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A job file, a session or a spot reading.")],
    as_json: AsJson = False,
) -> None:
    """Compute the result of a job or a session."""
    from lwmeter.records import spot

    if spot.is_spot(file):
        from lwmeter.cli.views.spot import show as show_spot

        reading = spot.load(file)
        if as_json:
            terminal.print_json(spot.as_json(reading))
        else:
            show_spot(reading)
        raise typer.Exit(1 if reading.verdict == INVALID else 0)
    test = lwmeter.load(file)
    if as_json:
        terminal.print_json(lwmeter.compute(test))
    else:
        from lwmeter.cli.views.result import show

        show(test)
    if test.result().verdict == INVALID:
        raise typer.Exit(1)
