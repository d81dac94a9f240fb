"""The list of stored sessions. Nothing is deleted here: only the laptop can know that a session is safe."""

from lwcore.inputs.job import Job
from meter.screens import widgets
from meter.screens.machine import machine_name
from meter.storage import sessions, shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context


def choose_session(ctx: "Context", row: int) -> "tuple[str, int] | None":
    """Its name and its row. The cursor starts at `row`."""
    names = shelf.names(ctx.board.root)
    if not names:
        widgets.notice(ctx, "no-sessions")
        return None
    title, selected = ctx.words("home.sessions"), names[min(row, len(names) - 1)]
    name = widgets.menu(
        ctx, "sessions", title, names, lambda n: _label(ctx, n), selected, None, str(len(names))
    )
    return (name, names.index(name)) if name else None


def _label(ctx: "Context", name: str) -> str:
    heading = sessions.heading(ctx.board.root, name)
    if not heading.setup:
        return f"{name} ?"
    method = ctx.words(f"method.{heading.setup.get('method')}")
    return f"{name} {machine_name(ctx, Job(heading.setup)) or method}"
