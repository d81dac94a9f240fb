"""Where a walk leaves its steps: for the job menu, or for its end and its result."""

from lwcore.walk.state import Step
from meter.flows.saving import if_possible, saved
from meter.overlay import Overlay
from meter.storage import shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context
    from meter.flows.steps import Guide
    from meter.storage.log import Log


def interrupt(ctx: "Context", guide: "Guide", step: Step) -> "Step | None":
    """The job menu. Returns the step to go on with, or None to go home."""
    wish = _menu(ctx, guide, step)
    if isinstance(wish, Step):
        return wish
    if wish == "pause":
        return None
    if wish != "end":
        return guide.next() or finish(ctx, guide)
    session = guide.log.session
    if session.last and not session.checked and step.kind != "check" and not guide.take(Step("check", False)):
        return step
    return finish(ctx, guide)


def finish(ctx: "Context", guide: "Guide") -> "Step | None":
    """End the session and show its result. Returns a step if the technician wants to take it again.

    The end is stored first, because many will switch off once they have seen the figure.
    """
    root, log = ctx.board.root, guide.log
    if not _set_ended(ctx, log, True):
        return None
    if_possible(lambda: shelf.mark(root, None))
    while _result(ctx, guide) == "redo":
        from meter.flows.job_menu import choose_step

        step = choose_step(ctx, guide.walk)
        if step:
            if_possible(lambda: shelf.mark(root, log.name))
            if _set_ended(ctx, log, False):
                return step
    return None


def _set_ended(ctx: "Context", log: "Log", ended: bool) -> bool:
    """The job's record opens a session again."""
    with Overlay():
        from lwcore.formats.records import end_record

        session = log.session
        record = end_record(session, ctx.board.now()) if ended else {"type": "job", "job": session.setup}
        return saved(ctx, lambda: log.add(record))


def _menu(ctx: "Context", guide: "Guide", step: Step) -> "Step | str":
    with Overlay():
        from meter.flows.job_menu import job_menu

        return job_menu(ctx, guide, step)


def _result(ctx: "Context", guide: "Guide") -> "str | None":
    with Overlay():
        from meter.flows.result import show_result

        return show_result(ctx, guide.log.name, guide.walk, ("done", "details", "redo"))
