"""Work that takes longer than a page should: it runs beside the pages, which look at how far it is."""

import contextvars
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from lwmeter.errors import UserError

T = TypeVar("T")

Progress = Callable[[int, int], None]  # is told how much is done, and of how much


class Task(Generic[T]):
    """Starts at once. When it is no longer `running`, it has an `outcome` or `problems`."""

    def __init__(self, work: Callable[[Progress], T]) -> None:
        self.done, self.total = 0, 0
        self.outcome: T | None = None
        self.problems: tuple[str, ...] = ()
        self._thread = threading.Thread(
            target=contextvars.copy_context().run, args=(self._run, work), daemon=True
        )
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def wait(self, seconds: float | None = None) -> None:
        self._thread.join(seconds)

    def _run(self, work: Callable[[Progress], T]) -> None:
        try:
            self.outcome = work(self._advance)
        except UserError as error:
            self.problems = error.problems
        except Exception as error:
            self.problems = (f"lwmeter has a fault of its own: {error!r}",)
            raise

    def _advance(self, done: int, total: int) -> None:
        self.done, self.total = done, total
