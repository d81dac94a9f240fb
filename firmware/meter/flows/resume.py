"""Taking up a stored session: after a pause, a power cut or a fault."""

from lwcore.walk.itinerary import Itinerary
from meter.flows import start_checks
from meter.flows.flash_writes import if_possible
from meter.screens import position, widgets
from meter.screens.machine import machine_name
from meter.storage import shelf

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.walk.state import Walk
    from meter.context import Context
    from meter.storage.log import Log


def offer(ctx: "Context", log: "Log", walk: "Walk") -> bool:
    """Whether the technician wants it to go on."""
    root = ctx.board.root
    taken = Itinerary(walk).progress()[0]
    if not (_is_wanted(ctx, log, walk) and start_checks.meter_is_ready(ctx, walk.plan, taken)):
        return False
    if shelf.under_way(root) != log.name:
        if_possible(lambda: shelf.mark(root, log.name))
    return True


def _is_wanted(ctx: "Context", log: "Log", walk: "Walk") -> bool:
    words, step = ctx.words, Itinerary(walk).next()
    done, total = Itinerary(walk).progress()
    widgets.header(ctx.display, words("resume", session=log.name), f"{done}/{total}")
    lines = [words("method." + walk.job.method), machine_name(ctx, walk.job)]
    lines.append(words("resume.next", step=position.title(ctx, step) if step else words("kind.result")))
    widgets.body(ctx.display, [line for line in lines if line])
    facts = position.facts(step) if step else {}
    facts.update(session=log.name, method=walk.job.method, job=log.session.setup, done=done, total=total)
    return widgets.buttons(ctx, "resume", ("resume", "later"), facts) == "resume"
