"""What is checked before a job starts or goes on: the battery, the heap and the flash."""

import json

from meter import capacity
from meter.screens import widgets
from meter.storage import sessions

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.plans.plan import Plan
    from meter.context import Context

_SPARE_READINGS = 10  # for repeats, and for positions that the levels may add


def meter_is_ready(ctx: "Context", plan: "Plan", taken: int = 0) -> bool:
    """Or the technician goes on all the same."""
    volts = ctx.low_battery()
    if volts and not _goes_on(ctx, "battery", volts=volts):
        return False
    has, needs = ctx.board.heap, capacity.for_job(len(json.dumps(plan.job.data).encode()), plan.reading_count)
    if has < needs and not _goes_on(ctx, "heap", has=has // 1000, needs=(needs + 999) // 1000):
        return False
    room, needed = sessions.room_for(ctx.board.root, plan.filters), plan.reading_count - taken
    return room >= needed + _SPARE_READINGS or _goes_on(ctx, "flash", room=room, needed=needed)


def _goes_on(ctx: "Context", warning: str, **values: object) -> bool:
    text = ctx.words("warning." + warning, **values)
    return widgets.choice(ctx, "warning", text, ("go-on", "back"), {"warning": warning}, True) == "go-on"
