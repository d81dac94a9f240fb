"""Taking up a stored session: after a pause, a power cut or a fault."""

from meter.flows.flash_writes import if_possible
from meter.flows.stored_session import open_session
from meter.screens import widgets
from meter.screens.machine import machine_name
from meter.storage import shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.walk.itinerary import Itinerary
    from lwcore.walk.state import Walk
    from meter.context import Context
    from meter.storage.log import Log


def resume(ctx: "Context", name: str) -> "tuple[Log, Walk] | None":
    """None unless it can go on, and the technician wants it to."""
    root, opened = ctx.board.root, open_session(ctx, name)
    if not opened or opened[0].session.ended:
        if_possible(lambda: shelf.mark(root, None))
        return None
    from lwcore.walk.itinerary import Itinerary
    from meter.flows.start_checks import meter_is_ready

    log, walk = opened
    way = Itinerary(walk)
    if not (_is_wanted(ctx, log, walk, way) and meter_is_ready(ctx, walk.plan, way.progress()[0])):
        return None
    if shelf.under_way(root) != name:
        if_possible(lambda: shelf.mark(root, name))
    return opened


def _is_wanted(ctx: "Context", log: "Log", walk: "Walk", way: "Itinerary") -> bool:
    from meter.screens import position

    words, step, (done, total) = ctx.words, way.next(), way.progress()
    widgets.header(ctx.display, words("resume", session=log.name), f"{done}/{total}")
    lines = [words("method." + walk.job.method), machine_name(ctx, walk.job)]
    lines.append(words("resume.next", step=position.title(ctx, step) if step else words("kind.result")))
    widgets.body(ctx.display, [line for line in lines if line])
    facts = position.facts(step) if step else {}
    facts.update(session=log.name, method=walk.job.method, job=log.session.setup, done=done, total=total)
    return widgets.buttons(ctx, "resume", ("resume", "later"), facts) == "resume"
