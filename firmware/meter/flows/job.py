"""A job from its next step to its result, or to a pause."""

from lwcore.formats.records import end_record
from lwcore.walk.state import Step
from meter.flows import judge
from meter.flows.flash_writes import if_possible, saved
from meter.flows.guide import Guide
from meter.flows.position import read_at
from meter.storage import shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.formats.records import Record
    from lwcore.walk.state import Walk
    from meter.context import Context
    from meter.storage.log import Log


def lead(ctx: "Context", log: "Log", walk: "Walk") -> None:
    guide = Guide(ctx, log, walk)
    step = guide.next() or _finish(guide)
    while step:
        step = (guide.next() or _finish(guide)) if _take(guide, step) else _interrupt(guide, step)


def _take(guide: Guide, step: Step) -> bool:
    """True if the step is dealt with; False if the technician wants the menu."""
    if step.position:
        return read_at(guide, step)
    if step.kind != "room":
        from meter.flows.calibrate import in_job

        return in_job(guide, step)
    done = _measure_room(guide)
    judge.update(guide.ctx, guide.walk)
    if done:  # the technician learns that the room is too hard before walking the positions
        guide.walk.skipped.append(step.series)  # a walk that is resumed goes on with it
        guide.tell_news()
    return done


def _interrupt(guide: Guide, step: Step) -> "Step | None":
    """The job menu. Returns the step to go on with, or None to go home."""
    wish = _menu(guide, step)
    while wish == "so-far":
        _result(guide, ("back", "details"))
        wish = _menu(guide, step, "so-far")
    if isinstance(wish, Step):
        return wish
    if isinstance(wish, dict):
        if not guide.store(wish):
            return step
        guide.tell_news()
    if wish == "pause":
        return None
    if wish != "end":
        return guide.next() or _finish(guide)
    session = guide.log.session
    unchecked = session.last and not session.checked and step.kind != "check"
    return step if unchecked and not _take(guide, Step("check", False)) else _finish(guide)


def _finish(guide: Guide) -> "Step | None":
    """End the session and show its result. Returns a step if the technician wants to take it again.

    The end is stored first, because many will switch off once they have seen the figure.
    """
    ctx, log = guide.ctx, guide.log
    if not _saved(guide, end_record(log.session.setup, ctx.board.now())):
        return None
    if_possible(lambda: shelf.mark(ctx.board.root, None))
    while _result(guide, ("done", "details", "redo")) == "redo":
        step = _choose_step(guide)
        if step:
            if_possible(lambda: shelf.mark(ctx.board.root, log.name))
            if _saved(guide, {"type": "job", "job": log.session.setup}):  # which opens the session again
                return step
    return None


def _saved(guide: Guide, record: "Record") -> bool:
    return saved(guide.ctx, lambda: guide.log.add(record))


# Each of these has left the heap again by the time that the standard is asked.


def _measure_room(guide: Guide) -> bool:
    from meter.flows.room import measure

    walk, decays = guide.walk, guide.log.session.decays()
    return measure(guide.ctx, walk.plan.filters, lambda decay: _saved(guide, decay), decays, walk.plan.bands)


def _menu(guide: Guide, step: Step, selected: "str | None" = None) -> "Step | Record | str":
    from meter.flows.job_menu import job_menu

    return job_menu(guide, step, selected)


def _choose_step(guide: Guide) -> "Step | None":
    from meter.flows.job_menu import choose_step

    return choose_step(guide.ctx, guide.walk)


def _result(guide: Guide, options: "tuple[str, ...]") -> "str | None":
    from meter.flows.result import show_result

    return show_result(guide.ctx, guide.log.name, guide.walk, options)
