"""Calibration, which adjusts the meter, and the check after a job, which adjusts nothing."""

from meter.flows.flash_writes import if_possible, saved
from meter.screens import signals, widgets
from meter.storage import calibration

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from lwcore.walk.state import Step, Walk
    from meter.context import Context
    from meter.flows.guide import Guide
    from meter.storage.log import Log

DONE, SKIPPED, LEFT = "done", "skipped", "left"


class _Tone:
    """What the calibrator showed. `measured` is by the offset `before`; `offset` would put it right."""

    def __init__(self, measured: float, error: float, offset: float, before: float) -> None:
        self.measured, self.error, self.offset, self.before = measured, error, offset, before


def calibrate(ctx: "Context") -> None:
    """Outside a job."""
    level = _ask_level(ctx, "before", _levels(ctx))
    tone = _hear(ctx, int(level), ctx.settings["bands"]) if level else None
    if tone and saved(ctx, lambda: _keep(ctx, tone)):
        _show_calibrated(ctx, tone)


def in_job(guide: "Guide", step: "Step") -> bool:
    """True if the step is dealt with; False if the technician wants the menu."""
    if step.kind == "calibration":
        outcome = _before_job(guide.ctx, guide.log, guide.walk.plan.filters)
    else:
        outcome = _after_job(guide.ctx, guide.log, guide.walk)
    if outcome == SKIPPED:
        guide.walk.skipped.append(step.series)
    return outcome != LEFT


def _before_job(ctx: "Context", log: "Log", filters: str) -> str:
    tone = None
    while not tone:
        answer = _ask_level(ctx, "before", _levels(ctx) + ("skip",))
        if not answer or answer == "skip":
            return SKIPPED if answer else LEFT
        level = int(answer)
        tone = _hear(ctx, level, filters)
    if not _store(ctx, log, "before", level, level, tone.offset):
        return LEFT
    if_possible(lambda: _keep(ctx, tone))  # the session has its own copy
    _show_calibrated(ctx, tone)
    return DONE


def _after_job(ctx: "Context", log: "Log", walk: "Walk") -> str:
    before = log.session.calibrations.get("before")
    levels = (str(before["nominal"] // 100),) if before else _levels(ctx)
    while True:
        answer = _ask_level(ctx, "after", levels + ("skip",))
        if not answer or answer == "skip":
            return SKIPPED if answer else LEFT
        level = int(answer)
        tone = _hear(ctx, level, walk.plan.filters, True, before and before["offset"] / 100)
        # It may be repeated: a calibrator that sat askew, or on its other level, shows no drift of the meter.
        if tone and _accepts_check(ctx, walk, tone.measured, level):
            break
    return DONE if _store(ctx, log, "after", tone.measured, level, tone.before) else LEFT


def _store(ctx: "Context", log: "Log", stage: str, read: float, nominal: int, offset: float) -> bool:
    from lwcore.formats.records import calibration_record

    record = calibration_record(stage, round(100 * read), 100 * nominal, round(100 * offset))
    return saved(ctx, lambda: log.add(record))


def _levels(ctx: "Context") -> "tuple[str, ...]":
    return ("114", "94") if ctx.settings["calibrator"] == 114 else ("94", "114")


def _ask_level(ctx: "Context", stage: str, options: "tuple[str, ...]") -> "str | None":
    return widgets.choice(ctx, "calibrator", ctx.words("calibrator." + stage), options, {"when": stage})


def _hear(
    ctx: "Context", level: int, filters: str, check: bool = False, offset: "Any" = None
) -> "_Tone | None":
    """A check goes by the session's own `offset`, whatever the meter was calibrated to during a pause."""
    widgets.working(ctx)
    ctx.load_filters(filters)
    tone = _listen(ctx, level, filters, check, offset or ctx.offset())
    ctx.unload_filters()
    return tone


def _listen(ctx: "Context", level: int, filters: str, check: bool, offset: float) -> "_Tone | None":
    from meter.calibrator import Calibrator
    from meter.screens import live

    with ctx.listening(filters, offset) as analyser:
        tone = Calibrator(analyser, level, check=check)
        if not live.calibrating(ctx, analyser, tone, level):
            return None
    if tone.state == "implausible":
        signals.trouble(ctx)
        widgets.warning(ctx, "implausible", error=tone.error, level=level)
        return None
    return _Tone(tone.measured, tone.error, tone.offset, offset)


def _keep(ctx: "Context", tone: _Tone) -> None:
    calibration.save(ctx.board.root, ctx.settings["microphone"], round(100 * tone.offset), ctx.board.now())


def _show_calibrated(ctx: "Context", tone: _Tone) -> None:
    signals.done(ctx)
    widgets.message(ctx, "calibrated", ctx.words("calibrated", error=tone.error), {"offset": tone.offset})


def _accepts_check(ctx: "Context", walk: "Walk", measured: float, level: int) -> bool:
    from meter.flows import judge
    from meter.screens import findings

    too_much = judge.drift(ctx, walk, round(100 * measured) / 100)
    if too_much:
        signals.trouble(ctx)
        findings.each(ctx, too_much)
    drift = f"{round(measured - level, 1) or 0:+.1f} dB"
    widgets.header(ctx.display, ctx.words("drift"), drift, alarm=bool(too_much))
    widgets.level(ctx.display, measured, "LAeq", y=20)
    return widgets.buttons(ctx, "checked", ("accept", "repeat"), {"measured": measured}) == "accept"
