"""Printing. What users or devices wrote is shown as text, never obeyed as markup or escape codes."""

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rich.console import Console

    from lwmeter.files import Kept

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def plain(text: object) -> str:
    """`text` on one line, with its control characters spelled out."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], str(text))


def console(*, stderr: bool = False) -> "Console":
    """A Rich console that reads no markup in strings. Progress bars belong on stderr."""
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def print_json(value: Any) -> None:
    print(json.dumps(value, indent=1, allow_nan=False))


def print_kept(kept: "Kept | None") -> None:
    """Say where a file went that was in an output's way."""
    if kept:
        print(f"note: {plain(kept)}", file=sys.stderr)


@contextmanager
def counting(title: str) -> Iterator[Callable[[int, int], None]]:
    """A progress bar on a terminal, to be told how many are done and how many there are."""
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    screen = console(stderr=True)
    columns = (title, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    # Rich lifts printed lines above its bar by sending them to the bar's stream, which must not empty a pipe.
    lift = sys.stdout.isatty()
    with Progress(
        *columns, console=screen, transient=True, disable=not screen.is_terminal, redirect_stdout=lift
    ) as bar:
        task = bar.add_task(title, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def print_problems(problems: Iterable[str]) -> None:
    for problem in problems:
        print(f"error: {plain(problem)}", file=sys.stderr)
