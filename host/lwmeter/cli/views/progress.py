"""A progress bar that appears only if the work turns out to be slow."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from lwmeter.cli.views import terminal

_PATIENCE = 0.7  # s
_REFRESH = 0.1  # s


@contextmanager
def if_slow(title: str | Callable[[], str]) -> Iterator[Callable[[float], None]]:
    """To be told the share that is done. Until it is first told, the bar only shows that work goes on."""
    finished, done = threading.Event(), [0.0]
    named = title if callable(title) else lambda: title

    def show() -> None:
        if finished.wait(_PATIENCE):
            return
        from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

        columns = ("{task.description}", BarColumn(), TaskProgressColumn(), TimeElapsedColumn())
        screen = terminal.console(stderr=True)
        with Progress(*columns, console=screen, transient=True, redirect_stdout=False) as bar:
            task = bar.add_task(named(), total=None)
            while not finished.wait(_REFRESH):
                bar.update(
                    task, description=named(), completed=min(done[0], 0.99), total=1 if done[0] else None
                )

    thread = threading.Thread(target=show, daemon=True)
    if sys.stderr.isatty():
        thread.start()
    try:
        yield lambda share: done.__setitem__(0, share)
    finally:
        finished.set()
        if thread.is_alive():
            thread.join()
