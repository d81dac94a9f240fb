"""A job from its session's first record to its result, or to a pause."""

from meter.flows.steps import Guide
from meter.overlay import Overlay

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.walk.state import Step, Walk
    from meter.context import Context
    from meter.storage.log import Log


def lead(ctx: "Context", name: str, resumed: bool) -> None:
    with Overlay():
        guide = _open(ctx, name, resumed)
    if not guide:
        return
    step = guide.next()
    while True:
        while step and guide.take(step):
            step = guide.next()
        step = _leave(ctx, guide, step)
        if not step:
            return


def _leave(ctx: "Context", guide: Guide, step: "Step | None") -> "Step | None":
    with Overlay():
        from meter.flows import ending

        return ending.interrupt(ctx, guide, step) if step else ending.finish(ctx, guide)


def _read(ctx: "Context", name: str) -> "tuple[Log, Walk] | None":
    with Overlay():
        from meter.flows.opening import open_session

        return open_session(ctx, name)


def _open(ctx: "Context", name: str, resumed: bool) -> "Guide | None":
    opened = _read(ctx, name)
    if not opened or opened[0].session.ended:
        from meter.flows.saving import if_possible
        from meter.storage import shelf

        if_possible(lambda: shelf.mark(ctx.board.root, None))
        return None
    if resumed:
        from meter.flows.resume import offer

        if not offer(ctx, *opened):
            return None
    return Guide(ctx, *opened)
