"""A job from its session's first record to its result, or to a pause."""

from meter.flows.steps import Guide
from meter.overlay import Overlay

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.context import Context


def lead(ctx: "Context", name: str, resumed: bool) -> None:
    with Overlay():
        guide = _open(ctx, name, resumed)
    step = guide and guide.walk.next()
    while guide:
        while step and guide.take(step):
            step = guide.walk.next()
        with Overlay():
            from meter.flows import ending

            step = ending.interrupt(ctx, guide, step) if step else ending.finish(ctx, guide)
            del ending
        if not step:
            return


def _open(ctx: "Context", name: str, resumed: bool) -> "Guide | None":
    with Overlay():
        from meter.flows.opening import open_session

        opened = open_session(ctx, name)
        del open_session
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
