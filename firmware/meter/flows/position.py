"""One reading of a walk, from "stand here" to its record on flash."""

from lwcore.formats.records import reading_record
from lwcore.inputs.flags import OVERLOAD
from meter.flows import judge
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.inputs.readings import Reading
    from lwcore.walk.state import Step
    from meter.context import Facts
    from meter.flows.guide import Guide


def read_at(guide: "Guide", step: "Step") -> bool:
    """True if the step is dealt with; False if the technician wants the menu."""
    ctx, (title, facts) = guide.ctx, _heading(guide, step)
    while True:
        answer = _direct(guide, step)
        if answer != "measure":
            return answer == "skip"
        widgets.working(ctx)
        ctx.load_filters(guide.walk.plan.filters)
        answer, reading = _measure(guide, step, title, facts)
        ctx.unload_filters()
        if answer == "octaves":
            return _go_on_in_octaves(guide)
        if reading:
            news = judge.news_with(ctx, guide.walk, reading)
            if _is_accepted(guide, reading, news, title, facts):
                return guide.store(reading_record(reading), reading)


def _heading(guide: "Guide", step: "Step") -> "tuple[str, Facts]":
    from meter.screens import position

    return position.title(guide.ctx, step), position.facts(step)


def _direct(guide: "Guide", step: "Step") -> str:
    """What must be switched or moved, and where to stand. Answers "measure", "skip" or "menu"."""
    from meter.screens import position

    ctx, plan = guide.ctx, guide.walk.plan
    volts = ctx.low_battery()
    if volts and not guide.battery_told:
        guide.battery_told = True
        widgets.warning(ctx, "battery", volts=volts)
    if guide.series is None and not position.orientation(ctx, plan):
        return "menu"
    if guide.series != (step.kind, step.period):
        answer = position.series(ctx, plan, step)
        if answer == "skip":
            guide.walk.skipped.append(step.series)
        if answer != "ok":
            return answer or "menu"
        guide.series, guide.placement = (step.kind, step.period), 0
    if guide.placement != step.placement:
        if not position.reference_source(ctx, plan, step.placement):
            return "menu"
        guide.placement = step.placement
    return "measure" if position.microphone(ctx, plan, step) else "menu"


def _measure(guide: "Guide", step: "Step", title: str, facts: "Facts") -> "tuple[str, Reading | None]":
    """How it ended, as `live.measuring` says, and the reading if it is complete."""
    import meter.recorder  # noqa: F401 - once the microphone runs, loading it would lose frames
    from meter.screens import live

    assert step.position
    ctx, plan, before = guide.ctx, guide.walk.plan, guide.log.session.calibrations.get("before")
    offset = before["offset"] / 100 if before else ctx.offset()  # the session's own, whatever came in a pause
    with ctx.listening(plan.filters, offset) as analyser:
        if not live.delay(ctx, title, round(ctx.settings["start_delay"])):
            return live.STOPPED, None
        end = live.measuring(ctx, analyser, title, plan.seconds, facts, octaves=plan.filters == "third")
        if end != live.COMPLETE:
            return end, None
        return end, analyser.reading(step.kind, step.position.number, step.placement, step.period)


def _go_on_in_octaves(guide: "Guide") -> bool:
    """The third-octaves that were read so far are summed."""
    setup = guide.log.session.setup
    job = dict(setup, measurement=dict(setup["measurement"], bands="octave"))
    return guide.store({"type": "job", "job": job})


def _is_accepted(
    guide: "Guide", reading: "Reading", news: "list[Finding]", title: str, facts: "Facts"
) -> bool:
    """What the reading would do to the test is told first."""
    from meter.screens import findings

    ctx = guide.ctx
    found = [finding for finding in news if finding.key not in guide.told or _names(finding, reading)]
    guide.tell(found)
    selected = "repeat" if reading.flags & OVERLOAD else "accept"
    while (answer := findings.review(ctx, title, reading, found, selected, facts)) == "why":
        findings.each(ctx, found)
    if answer == "accept":
        guide.told.update(finding.key for finding in found)
    return answer == "accept"


def _names(finding: "Finding", reading: "Reading") -> bool:
    return finding.subject in (reading.kind, reading.period or None) and reading.position in finding.positions
