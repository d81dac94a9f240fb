"""`lwmeter push`: a job to the meter."""

from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli.options.cable import Port, say


def command(
    job: Annotated[Path, typer.Argument(metavar="JOB", help="A job file, or a session to do again.")],
    port: Port = None,
    only: Annotated[bool, typer.Option("--only", help="Remove the meter's other jobs.")] = False,
) -> None:
    """Send a job to the meter.

    It brings the machine's name and the reference source's calibration.
    """
    from lwmeter.link import push

    report = push(port, job, only=only)
    for warning in report.warnings:
        say(f"warning: {warning}", stderr=True)
    done = "replaced on" if report.replaced else "sent to"
    others = f" It holds {report.others} more; --only removes those." if report.others else ""
    say(f'"{report.name}" ({report.method}) {done} the meter on {report.port}.{others}')
