"""The stored sessions. Nothing is deleted here: only the laptop can know that a session is safe."""

from lwcore.inputs.job import Job
from meter.flows.result import show_result
from meter.flows.start_checks import machine_name
from meter.flows.stored_session import open_session
from meter.screens import widgets
from meter.storage import sessions, shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context


def browse(ctx: "Context") -> "str | None":
    """Returns a session's name if it is to be resumed."""
    names = shelf.names(ctx.board.root)
    if not names:
        widgets.notice(ctx, "no-sessions")
        return None
    title, name = ctx.words("home.sessions"), None
    while True:
        name = widgets.menu(
            ctx, "sessions", title, names, lambda n: _label(ctx, n), name, None, str(len(names))
        )
        if not name or _look_at(ctx, name) == "resume":
            return name


def _label(ctx: "Context", name: str) -> str:
    heading = sessions.heading(ctx.board.root, name)
    if not heading.setup:
        return f"{name} ?"
    method = ctx.words(f"method.{heading.setup.get('method')}")
    return f"{name} {machine_name(ctx, Job(heading.setup)) or method}"


def _look_at(ctx: "Context", name: str) -> "str | None":
    opened = open_session(ctx, name)
    if not opened:
        return None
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
            return answer
        show_result(ctx, log.name, walk, ("back", "details"))
