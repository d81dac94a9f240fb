"""Saving the level meter's reading as a spot reading."""

from lwcore.formats.spot import Spot
from meter.flows.flash_writes import saved
from meter.screens import widgets
from meter.storage import files, spots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from meter.context import Context
    from meter.history import History


def keep(ctx: "Context", history: "History") -> bool:
    """The reading must be paused. True once it is on flash."""
    widgets.working(ctx)
    root = ctx.board.root
    reading, name = _spot(ctx, history), spots.next_name(root)
    if not saved(ctx, lambda: spots.save(root, name, reading)):
        return False
    text = ctx.words("spot.saved", name=name, level=reading.leq[0] / 100)
    widgets.message(ctx, "spot-saved", text, {"spot": name})
    return True


def _spot(ctx: "Context", history: "History") -> Spot:
    analyser, microphone = history.analyser, ctx.settings["microphone"]

    def each(level: "Callable[[str], float]") -> "list[int]":
        return [round(100 * level(channel)) for channel in analyser.channels]

    calibrated = ctx.is_calibrated()
    calibration = files.recall(ctx.board.root + "/calibration.json") if calibrated else {}
    step, levels = history.levels()
    return Spot(
        {
            "meter": ctx.board.uid,
            "microphone": microphone if isinstance(microphone, str) else "fitted",
            "started": history.started,
            "offset": round(100 * analyser.offset),
            "calibrated": calibrated,
            "calibrated_at": calibration.get("time"),
            "ms": analyser.chain.blocks * 32 // 3,  # in whole numbers: a float has too few digits for hours
            "flags": analyser.flags,
            "leq": each(analyser.leq),
            "high": each(analyser.high),
            "low": each(analyser.low),
            "maximum": round(100 * analyser.fast_max()),
            "minimum": round(100 * analyser.fast_min()),
            "peak": round(100 * analyser.peak()),
            "percentiles": list(history.percentiles() or ()),
            "step": step,
            "history": levels,
            "pauses": [100 * tick for tick in history.pauses],
            "erased_ms": 100 * history.erased,
        }
    )
