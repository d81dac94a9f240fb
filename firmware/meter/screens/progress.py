"""What the technician sees while the meter works something out. As a rule that takes under a second."""

from lwcore import heartbeat
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context

_SIGNAL_MS = 400
_REDRAW_MS = 500


class Progress:
    """`with Progress(ctx):` keeps the hang guard fed, and shows a bar if the work goes on.

    With `signal` it lights the display and sounds the buzzer, for someone who is not reading it. The end of
    a reading is signalled that way while the reading is being judged, so that it adds nothing to the wait.
    """

    def __init__(self, ctx: "Context", signal: bool = False) -> None:
        self._ctx = ctx
        self._signal = signal
        self._beats = 0

    def __enter__(self) -> "Progress":
        ctx = self._ctx
        if self._signal:
            ctx.display.clear(lit=1)
            ctx.show("signal", busy=True)
            ctx.board.beep(True)
        else:
            widgets.working(ctx)
        self._since = ctx.board.ticks_ms()
        heartbeat.listener = self.beat
        return self

    def __exit__(self, *_: object) -> None:
        ctx = self._ctx
        heartbeat.listener = ctx.board.feed
        try:
            if self._signal:
                ctx.wait(_SIGNAL_MS - ctx.elapsed_ms(self._since))
        finally:
            ctx.board.beep(False)

    def beat(self, done: "float | None" = None) -> None:
        """`done` is the part of the work, where that is known. Otherwise the bar creeps."""
        ctx = self._ctx
        ctx.heartbeat()
        self._beats += 1
        if ctx.elapsed_ms(self._since) >= _REDRAW_MS:
            self._since, self._signal = ctx.board.ticks_ms(), False
            ctx.board.beep(False)
            widgets.working(ctx, self._beats / (self._beats + 50) if done is None else done)
