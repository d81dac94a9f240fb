"""The screen on which the meter waits for a decay, and hears it out."""

from lwcore.acoustics.reverberation.trigger import FALLING, OVER
from lwcore.inputs.flags import GAP, OVERLOAD
from meter.keys import BACK
from meter.screens import widgets
from meter.screens.display import CENTRE, LINE, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.analyser import Analyser
    from meter.context import Context
    from meter.decay_recorder import DecayRecorder

_REFRESH_MS = 500


def listening(ctx: "Context", analyser: "Analyser", recorder: "DecayRecorder", number: int) -> "bool | None":
    """Until a decay has been heard with no gap. Whether it overloaded, or None if the technician stops."""
    state = shown = drawn = None
    while True:
        if drawn is None or ctx.elapsed_ms(drawn) >= _REFRESH_MS or recorder.trigger.state == OVER:
            if analyser.fault:
                from meter.screens.live import microphone_works  # only now: this is the heap's peak

                if not microphone_works(ctx, analyser):
                    return None
                state = shown = None
            state = _serve(analyser, recorder, state)
            if state == "over":
                return bool(analyser.flags & OVERLOAD)
            if shown is None:
                widgets.header(ctx.display, ctx.words("room.decay", number=number))
                widgets.footer(ctx, "", "stop")
            if state != shown:
                shown = state
                ctx.display.clear(widgets.NOTE + 1, LINE)
                ctx.display.text(ctx.words("room." + state), WIDTH // 2, widgets.NOTE + 1, CENTRE)
                ctx.show("room-listening", number=number, state=state, busy=True)
            drawn = ctx.board.ticks_ms()
            widgets.level(ctx.display, analyser.fast() if analyser.settled else None, "LAF", y=widgets.BODY)
        if ctx.poll() == BACK:
            return None


def _serve(analyser: "Analyser", recorder: "DecayRecorder", state: "str | None") -> str:
    """The recorder runs only on a settled and unbroken signal. Returns the next state."""
    if state in ("wait", "gap"):
        if not analyser.seconds:
            return state
        recorder.start(analyser.chain)
    elif state is None or not analyser.seconds or analyser.flags & GAP:
        recorder.stop()
        analyser.begin()
        return "gap" if state else "wait"
    if recorder.trigger.state == OVER:
        return "over"
    if recorder.trigger.state == FALLING and recorder.trigger.deep:
        return "falling"
    return "louder" if recorder.too_faint else "ready"
