"""A paused reading: going on, or first erasing its last seconds. The microphone is stopped meanwhile."""

from meter.screens import widgets
from meter.screens.plots import duration

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context
    from meter.recorder import Recorder


def paused(ctx: "Context", recorder: "Recorder", more: "tuple[str, ...]") -> str:
    """Answers "resume", or one of `more`."""
    label = ctx.words.under("paused")
    while True:
        options = ("resume", "erase") + more if len(recorder.erasable()) else ("resume",) + more
        leq = recorder.analyser.leq("A")
        title = ctx.words("paused", length=duration(recorder.ticks))
        facts = {"seconds": recorder.ticks // 10, "LAeq": leq}
        answer = widgets.menu(ctx, "paused", title, options, label, None, facts, f"{leq:.1f} dBA")
        if answer != "erase":
            return answer or "resume"
        _erase(ctx, recorder)


def _erase(ctx: "Context", recorder: "Recorder") -> None:
    """Each row shows the LAeq that would be left, which stops falling once the disturbance is all out."""
    ticks = {(recorder.ticks - tick + 5) // 10: tick for tick in recorder.erasable()}

    def label(seconds: int) -> str:
        return ctx.words("erase.row", seconds=seconds, level=recorder.leq_at(ticks[seconds]))

    seconds = widgets.menu(ctx, "erase", ctx.words("erase"), sorted(ticks), label, corner="LAeq")
    if seconds:
        recorder.erase_to(ticks[seconds])
