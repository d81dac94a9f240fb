"""The microphone's turn: from the start delay to a reading."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.inputs.readings import Reading
    from lwcore.plans.plan import Plan
    from lwcore.walk.state import Step
    from meter.context import Context, Facts


def take(
    ctx: "Context", plan: "Plan", step: "Step", title: str, facts: "Facts", offset: "float | None"
) -> "Reading | bool":
    """False if the technician stops it; True if, after gaps, the job is to go on in octaves."""
    assert step.position
    ctx.load_filters(plan.filters)  # first, since laying them out takes 8 KB for a moment
    import meter.recorder  # noqa: F401 - once the microphone runs, loading it would lose frames
    from meter.screens import live

    with ctx.listening(plan.filters, offset or ctx.offset()) as analyser:
        if not live.delay(ctx, title, round(ctx.settings["start_delay"])):
            return False
        outcome = live.measuring(ctx, analyser, title, plan.seconds, facts, octaves=plan.filters == "third")
        if outcome is not True:
            return outcome == live.OCTAVES
        return analyser.reading(step.kind, step.position.number, step.placement, step.period)
