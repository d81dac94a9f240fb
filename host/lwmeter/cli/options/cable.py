"""What the commands that talk to a meter have in common."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from lwmeter.cli.views.terminal import console, plain

Port = Annotated[
    str | None,
    typer.Option(
        "--port",
        metavar="PORT",
        envvar="LWMETER_PORT",
        help="The meter's serial port, such as COM3 or /dev/ttyACM0. Found by itself if left out.",
    ),
]


def say(line: str, *, stderr: bool = False) -> None:
    """Print a line that may hold what a meter sent."""
    print(plain(line), file=sys.stderr if stderr else sys.stdout)


@contextmanager
def byte_progress(title: str) -> Iterator[Callable[[int, int], None]]:
    from rich.progress import BarColumn, DownloadColumn, Progress, TimeRemainingColumn

    screen = console(stderr=True)
    columns = (title, BarColumn(), DownloadColumn(binary_units=True), TimeRemainingColumn())
    bar = Progress(*columns, console=screen, transient=True, disable=not screen.is_terminal)
    task = bar.add_task(title, total=None)

    def advance(done: int, total: int) -> None:
        bar.start()  # not sooner, or it would draw over a question
        bar.update(task, completed=done, total=total)

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
