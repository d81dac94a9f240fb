from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lwcore import VERSION
from lwmeter.cli.options.cable import Port, byte_progress, say
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.link.syncing import Copy, SyncReport


def command(
    port: Port = None,
    to: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the sessions.")] = Path(),
    delete: Annotated[
        bool, typer.Option("--delete", help="Then remove from the meter what the folder is verified to hold.")
    ] = False,
) -> None:
    """Copy the meter's sessions into a folder, and set its clock."""
    from lwmeter.link import sync

    with byte_progress("Syncing") as progress:
        report = sync(port, to, delete=delete, progress=progress)
    for copy in report.sessions:
        if copy.status != "unchanged" or copy.damage or delete:
            say(f"{copy.status:<10}{copy.path}{_remarks(copy, delete)}")
    if report.fault_log and report.fault_log.status != "unchanged":
        say(f"The meter has logged a fault: see {report.fault_log.path}")
    if delete and any(copy.unfinished and not copy.deleted for copy in report.sessions):
        say("An unfinished session stays on the meter until its job is finished or ended there.")
    say(_summary(report))
    if report.firmware not in (VERSION, None):
        say(f"It runs lwmeter {report.firmware}; 'lwmeter install' puts {VERSION} on it.")
    if report.problems:
        raise UserError(*report.problems)


def _remarks(copy: "Copy", delete: bool) -> str:
    remarks = [copy.damage, "copied whole"] if copy.damage else []
    if copy.unfinished and not copy.damage:
        remarks.append("unfinished")
    if delete:
        remarks.append("deleted from the meter" if copy.deleted else "kept on the meter")
    return f"  ({'; '.join(remarks)})" if remarks else ""


def _summary(report: "SyncReport") -> str:
    statuses = [copy.status for copy in report.sessions]
    counts = ", ".join(f"{statuses.count(s)} {s}" for s in ("new", "grown", "unchanged") if s in statuses)
    clock = "Its clock is set." if report.clock_set else "Its clock was not set: the firmware is not running."
    sessions = f"{counts}, verified" if counts else "no sessions"
    return f"Meter {report.meter} on {report.port}: {sessions}. {clock}"
