"""The flows' questions to the standard. Its rules are in the heap only while they are asked."""

import gc

from meter import modules
from meter.screens.progress import Progress

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.inputs.readings import Reading
    from lwcore.judging.result import Result
    from lwcore.walk.state import Walk
    from meter.context import Context

_GARBAGE = 40 * 1024  # between collections. At the usual threshold they take half of the wait


class Turn(Progress):
    """`with Turn(ctx):` makes room for the rules, and shows the meter at work."""

    def __enter__(self) -> "Turn":
        super().__enter__()
        modules.unload()
        self._threshold = gc.threshold()
        gc.threshold(_GARBAGE)
        return self

    def __exit__(self, *_: object) -> None:
        gc.threshold(self._threshold)
        modules.unload()
        super().__exit__()


def news_with(ctx: "Context", walk: "Walk", reading: "Reading") -> "list[Finding]":
    with Turn(ctx, signal=True):
        from lwcore.walk import outlook

        return outlook.news_with(walk, reading)


def update(ctx: "Context", walk: "Walk", reading: "Reading | None" = None) -> None:
    with Turn(ctx):
        from lwcore.walk import from_session

        from_session.update(walk, reading)


def drift(ctx: "Context", walk: "Walk", level: float) -> "list[Finding]":
    with Turn(ctx, signal=True):
        from lwcore.walk import outlook

        return outlook.drift(walk, level)


def result_of(ctx: "Context", walk: "Walk") -> "Result":
    with Turn(ctx):
        from lwcore.walk import from_session

        return from_session.result_of(walk)
