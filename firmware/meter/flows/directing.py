"""Before a reading: what must be switched or moved, and where to hold the microphone."""

from meter.screens import position, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.walk.state import Step
    from meter.context import Facts
    from meter.flows.steps import Guide


def direct(guide: "Guide", step: "Step") -> "tuple[str, Facts] | bool":
    """The reading's title and facts, to measure; True if its series is skipped; False for the menu."""
    ctx, plan = guide.ctx, guide.walk.plan
    volts = ctx.low_battery()
    if volts and not guide.battery_told:
        guide.battery_told = True
        widgets.warning(ctx, "battery", volts=volts)
    if guide.series is None and not position.orientation(ctx, plan):
        return False
    if guide.series != (step.kind, step.period):
        answer = position.series(ctx, plan, step)
        if answer == "skip":
            guide.walk.skipped.append(step.series)
        if answer != "ok":
            return answer == "skip"
        guide.series, guide.placement = (step.kind, step.period), 0
    if guide.placement != step.placement:
        if not position.reference_source(ctx, plan, step.placement):
            return False
        guide.placement = step.placement
    return position.microphone(ctx, plan, step) and (position.title(ctx, step), position.facts(step))
