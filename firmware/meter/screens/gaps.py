"""Why frames keep being lost, and what can be done about it."""

from meter.boards import RATE
from meter.dsp.sizes import BLOCK
from meter.screens import signals, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.analyser import Analyser
    from meter.context import Context

_TOO_BUSY = 75  # per cent of the processor in the filters; what is left does not make up for a redrawing


def explain(ctx: "Context", analyser: "Analyser", octaves: bool) -> "str | None":
    """Answers "retry", "octaves" if they are on offer, or None."""
    load = round(analyser.busy_us / 1e4 * RATE / BLOCK)
    cause = "slow" if load >= _TOO_BUSY else "held-up"
    facts = {"cause": cause, "load": load}
    words = ctx.words
    signals.trouble(ctx)
    advice = words("gaps.octaves" if octaves else "gaps.selftest")
    widgets.message(ctx, "gaps", words("gaps." + cause, load=load) + "|" + advice, facts, alarm=True)
    options = ("octaves", "retry", "stop") if octaves else ("retry", "stop")
    answer = widgets.menu(ctx, "after-gaps", words("gaps"), options, words.under("after-gaps"), None, facts)
    return None if answer == "stop" else answer
