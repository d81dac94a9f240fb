"""The steps of a walk that are no reading: measuring the room, calibrating, and the closing check."""

from meter.flows.saving import saved
from meter.flows.waiting import Waiting
from meter.overlay import Overlay

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.walk.state import Step
    from meter.flows.steps import Guide


def prepare(guide: "Guide", step: "Step") -> bool:
    """True if the step is dealt with; False if the technician wants the menu."""
    if step.kind == "room":
        return _room(guide)
    from meter.flows import calibrate

    if step.kind == "calibration":
        outcome = calibrate.before_job(guide.ctx, guide.log, guide.walk.plan.filters)
    else:
        outcome = calibrate.after_job(guide.ctx, guide.log, guide.walk)
    if outcome == calibrate.SKIPPED:
        guide.walk.skipped.append(step.series)
    return outcome != calibrate.LEFT


def _room(guide: "Guide") -> bool:
    """The technician learns that the room is too hard before walking the positions."""
    with Overlay():
        done = _measure_room(guide)
    with Waiting(guide.ctx):
        guide.walk.update()
    if done:
        from meter.flows.reviewing import tell_news

        guide.walk.skipped.append(("room", 0, ""))  # a walk that is resumed goes on with it
        tell_news(guide)
    return done


def _measure_room(guide: "Guide") -> bool:
    from meter.flows.room import measure

    ctx, log, plan = guide.ctx, guide.log, guide.walk.plan
    try:
        return measure(
            ctx,
            plan.filters,
            lambda decay: saved(ctx, lambda: log.add(decay)),
            log.session.decays(),
            plan.bands,
        )
    finally:
        ctx.unload_filters()
