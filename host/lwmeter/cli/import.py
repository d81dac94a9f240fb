"""`lwmeter import`: the measurements in other meters' exports, listed or put into a job's sheet."""

from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli.options.common import AsJson
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError


def command(
    files: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Exports, or folders of them.")],
    into: Annotated[
        Path | None, typer.Option(metavar="JOB", help="Give them to this job's rows, in order of time.")
    ] = None,
    skip: Annotated[
        list[int] | None,
        typer.Option(
            metavar="N", help="Leave out number N of the list, such as a calibration. May be repeated."
        ),
    ] = None,
    order: Annotated[
        str | None,
        typer.Option(
            metavar="NAME",
            help="background-first, background-last, alternating or alternating-source-first. "
            "The levels tell, if it is left out.",
        ),
    ] = None,
    kind: Annotated[
        str | None, typer.Option(metavar="NAME", help="All are of this kind, such as source or background.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Show the rows, and write nothing.")] = False,
    as_json: AsJson = False,
) -> None:
    """Read the exports of other makers' meters."""
    from lwmeter.cli.views import imported
    from lwmeter.records import importing

    if into is None:
        if skip or order or kind or dry_run:
            raise UserError("--skip, --order, --kind and --dry-run go with --into JOB.")
        found = importing.measurements(files)
        if as_json:
            records = [record.as_json() for record in found.records]
            terminal.print_json({"records": records, "empty": list(map(str, found.empty))})
        else:
            imported.show_list(found)
        return
    proposal = importing.from_exports(into, files, order=order, kind=kind, skip=skip or ())
    if not as_json:
        imported.show_proposal(proposal)
    kept = None if dry_run else importing.write(proposal)
    if as_json:
        terminal.print_json(
            proposal.as_json() | {"written": not dry_run, "kept": str(kept.now) if kept else None}
        )
    else:
        imported.show_outcome(proposal, into, written=not dry_run)
    terminal.print_kept(kept)
