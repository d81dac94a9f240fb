"""Writing to a flash that may be full."""

from meter.screens import signals, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from meter.context import Context


def saved(ctx: "Context", write: "Callable[[], object]") -> bool:
    """Nothing is taken as stored until `write` has returned. False if the technician stops trying."""
    while True:
        try:
            write()
            return True
        except OSError:
            signals.trouble(ctx)
            text = ctx.words("not-saved")
            if widgets.choice(ctx, "not-saved", text, ("retry", "leave"), alarm=True) != "retry":
                return False


def if_possible(write: "Callable[[], object]") -> None:
    """For what only saves the technician some key presses, and is not worth stopping a job for."""
    try:
        write()
    except OSError:
        pass
