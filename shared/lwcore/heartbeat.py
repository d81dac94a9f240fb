"""A sign of life from a long computation. On a board one takes seconds, and a watchdog is counting."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

listener: "Callable[[], None] | None" = None


def beat() -> None:
    if listener:
        listener()
