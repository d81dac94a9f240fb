"""`lwmeter sync`: the meter's sessions into a folder."""

from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli.options.cable import Port, byte_progress
from lwmeter.errors import UserError


def command(
    port: Port = None,
    to: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the sessions.")] = Path(),
    delete: Annotated[
        bool, typer.Option("--delete", help="Then remove from the meter what the folder is verified to hold.")
    ] = False,
) -> None:
    """Copy the meter's sessions into a folder, and set its clock."""
    from lwmeter.cli.views.sync import show
    from lwmeter.link import sync

    with byte_progress("Syncing") as progress:
        report = sync(port, to, delete=delete, progress=progress)
    show(report, delete)
    if report.problems:
        raise UserError(*report.problems)
