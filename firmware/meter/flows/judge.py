"""The flows' questions to the standard. Its rules are in the heap only while they are asked."""

from meter.modules import NOT_FOR_LAYING_OUT, SET_UP_RULES, Without
from meter.screens.progress import Progress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.inputs.readings import Reading
    from lwcore.judging.result import Result
    from lwcore.walk.state import Walk
    from meter.context import Context


def update(ctx: "Context", walk: "Walk", reading: "Reading | None" = None) -> None:
    """After a new record. `reading` is the one that was stored, if that is what the record was."""
    if walk.adopt(reading):
        return
    if walk.is_outdated:
        _lay_out(ctx, walk)
    if walk.session.last:
        with Progress(ctx), Without(SET_UP_RULES):
            from lwcore.walk import from_session

            from_session.update(walk, reading)


def news_with(ctx: "Context", walk: "Walk", reading: "Reading") -> "list[Finding]":
    with Progress(ctx, signal=True), Without(SET_UP_RULES):
        from lwcore.walk import outlook

        return outlook.news_with(walk, reading)


def drift(ctx: "Context", walk: "Walk", level: float) -> "list[Finding]":
    with Progress(ctx, signal=True), Without(SET_UP_RULES):
        from lwcore.walk import outlook

        return outlook.drift(walk, level)


def result_of(ctx: "Context", walk: "Walk") -> "Result":
    with Progress(ctx), Without(SET_UP_RULES):
        from lwcore.walk import from_session

        return from_session.result_of(walk)


def _lay_out(ctx: "Context", walk: "Walk") -> None:
    with Progress(ctx), Without(NOT_FOR_LAYING_OUT):
        from lwcore.walk import from_session

        from_session.lay_out(walk)
