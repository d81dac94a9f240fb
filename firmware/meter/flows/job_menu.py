"""What holding OK offers during a walk: to go back, omit a position, look ahead, pause or end."""

from lwcore.formats.records import omission_record
from lwcore.walk.itinerary import Itinerary
from lwcore.walk.state import Step
from meter.screens import position, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.formats.records import Record
    from lwcore.plans.plan import Series
    from lwcore.walk.state import Walk
    from meter.context import Context
    from meter.flows.guide import Guide


def job_menu(guide: "Guide", step: "Step", choice: "str | None" = None) -> "Step | Record | str":
    """The step to take, or the record to store. Or "pause", "end", "so-far", or "next" for the walk's own."""
    ctx, walk, session = guide.ctx, guide.walk, guide.log.session
    reasons = Itinerary(walk).omission_reasons(step.position.number) if step.position else []
    omitted = sorted(number for number, reason in session.omitted.items() if reason)
    possible = {"previous": session.last, "omit": reasons, "restore": omitted, "room": walk.job.measures_room}
    entries = ("continue", "previous", "goto", "omit", "restore", "room", "so-far", "pause", "end")
    options = [entry for entry in entries if possible.get(entry, True)]
    title, corner = ctx.words("session", session=guide.log.name), "{}/{}".format(*Itinerary(walk).progress())
    while True:
        choice = widgets.menu(ctx, "job-menu", title, options, ctx.words.under("job"), choice, corner=corner)
        wish: Step | Record | str | None = None
        if choice in ("continue", None):
            wish = "next" if step.done else step
        elif choice == "previous":
            wish = _last_step(walk)
        elif choice == "goto":
            wish = choose_step(ctx, walk)
        elif choice == "omit" and step.position:
            wish = _omit(ctx, step.position.number, reasons)
        elif choice == "restore":
            wish = _restore(ctx, omitted)
        elif choice == "room":
            wish = Step("room", False)
        elif choice in ("pause", "so-far") or _confirms_end(ctx, walk):
            wish = choice
        if wish:
            return wish


def choose_step(ctx: "Context", walk: "Walk") -> "Step | None":
    """Any reading of the plan, taken or not: first its series, then its position."""
    readings = walk.session.readings
    listed = [series for series in walk.plan.in_order() if series.numbers]

    def label(index: int) -> str:
        series = listed[index]
        count = len(series.numbers)
        return f"{position.series_name(ctx, series)}|{count - len(series.missing(readings))}/{count}"

    index = None
    while True:
        index = widgets.menu(ctx, "goto", ctx.words("job.goto"), list(range(len(listed))), label, index)
        if index is None:
            return None
        step = _choose_position(ctx, walk, listed[index])
        if step:
            return step


def _choose_position(ctx: "Context", walk: "Walk", series: "Series") -> "Step | None":
    def label(number: int) -> str:
        level = Itinerary(walk).level_at(series, number)
        return f"{ctx.words('position', number=number)}|" + ("-" if level is None else f"{level:.1f} dB")

    number = widgets.menu(ctx, "goto-position", position.series_name(ctx, series), series.numbers, label)
    return Itinerary(walk).step(series, number) if number else None


def _last_step(walk: "Walk") -> "Step | None":
    """None if the plan no longer has it."""
    last = walk.session.last
    for series in walk.plan.series:
        if last and series.key == last[:3] and last[3] in series.numbers:
            return Itinerary(walk).step(series, last[3])
    return None


def _omit(ctx: "Context", number: int, reasons: "list[str]") -> "Record | None":
    title = ctx.words("omit", number=number)
    reason = widgets.menu(ctx, "omit", title, reasons, ctx.words.under("reason"))
    return omission_record(number, reason) if reason else None


def _restore(ctx: "Context", omitted: "list[int]") -> "Record | None":
    title = ctx.words("job.restore")
    number = widgets.menu(ctx, "restore", title, omitted, lambda n: ctx.words("position", number=n))
    return omission_record(number, None) if number else None


def _confirms_end(ctx: "Context", walk: "Walk") -> bool:
    done, total = Itinerary(walk).progress()
    if done == total:
        return True
    text = ctx.words("end", missing=total - done)
    return widgets.choice(ctx, "end", text, ("back", "end"), alarm=True) == "end"
