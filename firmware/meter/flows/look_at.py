"""One stored session: what it is, and its result."""

from meter.flows.result import show_result
from meter.flows.stored_session import open_session
from meter.screens import widgets
from meter.screens.machine import machine_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context


def look_at(ctx: "Context", name: str) -> bool:
    """Whether it is to be resumed."""
    opened = open_session(ctx, name)
    if not opened:
        return False
    log, walk = opened
    words, session = ctx.words, log.session
    date = session.started[:16].replace("T", " ") if session.started else words("date-unknown")
    lines = [words("method." + walk.job.method), machine_name(ctx, walk.job), date]
    options = ("result",) if session.ended else ("result", "resume")
    while True:
        corner = "" if session.ended else words("verdict.unfinished")
        widgets.header(ctx.display, words("session", session=name), corner)
        widgets.body(ctx.display, [line for line in lines if line])
        answer = widgets.buttons(ctx, "session", options, {"session": name, "started": session.started})
        if answer != "result":
            return answer == "resume"
        show_result(ctx, log.name, walk, ("back", "details"))
