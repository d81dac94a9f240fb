"""A plain sound level meter, whose reading can be paused, cut short and saved."""

from meter import modules
from meter.boards import DOWN, OK
from meter.history import History
from meter.keys import BACK
from meter.screens import level, live, plots, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context


def level_meter(ctx: "Context") -> None:
    if _measure(ctx, ctx.settings["bands"]) == live.OCTAVES:
        _measure(ctx, "octave")


def _measure(ctx: "Context", bands: str) -> "str | None":
    """UP and DOWN change the view, and OK pauses. Returns OCTAVES if it is to go on in those."""
    view = 0
    calibrated = ctx.is_calibrated()
    with ctx.listening(bands, ctx.offset()) as analyser:
        history = History(analyser, ctx.board.now)
        screen = level.LevelScreen(ctx, history, calibrated)
        while True:
            key = screen.watch(level.VIEWS[view]) if live.microphone_works(ctx, analyser) else BACK
            if screen.gaps >= live.MOST_GAPS:
                screen.gaps = 0
                answer = live.after_gaps(ctx, analyser, bands == "third")
                if answer != "retry" and _may_leave(ctx, history):
                    return answer
                analyser.resume()
            elif key == BACK:
                if _may_leave(ctx, history):
                    return None
                analyser.resume()
            elif key == OK:
                if history.ticks:
                    _pause(ctx, history)
            elif key:
                view = (view + (1 if key == DOWN else -1)) % len(level.VIEWS)


def _pause(ctx: "Context", history: History) -> None:
    history.analyser.pause()
    from meter.screens.pause import paused

    answer = paused(ctx, history, ("save", "restart"))
    while answer == "save" and not _keep(ctx, history):
        answer = paused(ctx, history, ("save", "restart"))
    if answer == "resume":
        history.analyser.resume()
    else:
        history.analyser.start()


def _may_leave(ctx: "Context", history: History) -> bool:
    """Pauses the reading."""
    history.analyser.pause()
    if history.ticks < live.PRECIOUS_TICKS:
        return True
    text = ctx.words("unsaved", length=plots.duration(history.ticks))
    answer = widgets.choice(ctx, "unsaved", text, ("save", "discard"))
    return answer == "discard" or (answer == "save" and _keep(ctx, history))


def _keep(ctx: "Context", history: History) -> bool:
    """The reading is paused, so the capture's buffers make room for saving it."""
    ctx.board.capture.release()
    kept = _save(ctx, history)
    modules.unload(modules.SPOT_SAVING)
    return kept


def _save(ctx: "Context", history: History) -> bool:
    from meter.flows.save_spot import keep

    return keep(ctx, history)
