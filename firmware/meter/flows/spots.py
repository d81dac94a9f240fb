"""The saved spot readings. Nothing is deleted here: only the laptop can know that a reading is safe."""

from lwcore.acoustics.bands import has_thirds
from lwcore.acoustics.tones import prominent
from lwcore.formats.spot import Newer
from meter.boards import UP
from meter.keys import BACK
from meter.screens import plots, widgets
from meter.screens.display import LINE, RIGHT, WIDTH
from meter.storage import spots

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.formats.spot import Spot
    from meter.context import Context


def browse(ctx: "Context") -> None:
    names = spots.names(ctx.board.root)
    if not names:
        widgets.notice(ctx, "no-spots")
        return
    labels: dict[str, str] = {}

    def label(name: str) -> str:
        if name not in labels:
            if len(labels) > 8:  # a few rows round those in view spare reading each file at every press
                labels.clear()
            labels[name] = _label(ctx, name)
        return labels[name]

    title, name = ctx.words("home.spots"), None
    while True:
        name = widgets.menu(ctx, "spots", title, names, label, name, None, str(len(names)))
        if not name:
            return
        try:
            reading = spots.load(ctx.board.root, name)
        except (ValueError, OSError) as error:
            widgets.warning(ctx, "spot-newer" if isinstance(error, Newer) else "spot-damaged")
        else:
            _look_at(ctx, name, reading)


def _label(ctx: "Context", name: str) -> str:
    try:
        reading = spots.load(ctx.board.root, name)
    except (ValueError, OSError):
        return name + " ?"
    when = reading.started[5:16].replace("T", " ") if reading.started else plots.duration(reading.ms // 100)
    return f"{name} {when}|{reading.leq[0] / 100:.1f}"


def _look_at(ctx: "Context", name: str, reading: "Spot") -> None:
    """OK and DOWN turn the pages, and UP turns them back."""
    views = (
        ("level", _level), ("spectrum", _spectrum), ("figures", _figures), ("statistics", _statistics),
        ("history", _history),
    )  # fmt: skip
    alarm = plots.alarm(ctx, reading.flags) or ("" if reading.calibrated else ctx.words("level.uncalibrated"))
    at = 0
    while at < len(views):
        view, draw = views[at]
        widgets.header(ctx.display, alarm or ctx.words("spot." + view), name, bool(alarm))
        draw(ctx, reading)
        ctx.show("spot", spot=name, view=view, LAeq=reading.leq[0] / 100)
        key = ctx.wait_key()
        if key == BACK:
            return
        at = max(0, at - 1) if key == UP else at + 1


def _level(ctx: "Context", reading: "Spot") -> None:
    widgets.level(ctx.display, reading.leq[0] / 100, "LAeq", y=widgets.BODY + 1)
    if reading.pauses or reading.erased_ms:
        cuts = ctx.words("spot.cuts", pauses=len(reading.pauses), seconds=round(reading.erased_ms / 1000))
        ctx.display.text(cuts, 0, widgets.FOOTER - LINE)
    date = reading.started[:16].replace("T", " ") if reading.started else ctx.words("date-unknown")
    ctx.display.text(date, 0, widgets.FOOTER)
    ctx.display.text(plots.duration(reading.ms // 100), WIDTH, widgets.FOOTER, RIGHT)


def _spectrum(ctx: "Context", reading: "Spot") -> None:
    plots.spectrum(ctx, [level / 100 for level in reading.leq[3:]])


def _figures(ctx: "Context", reading: "Spot") -> None:
    levels = reading.leq[:3] + [
        reading.peak,
        reading.high[0],
        reading.low[0],
        reading.maximum,
        reading.minimum,
    ]
    plots.columns(ctx, plots.FIGURES, [level / 100 for level in levels])


def _statistics(ctx: "Context", reading: "Spot") -> None:
    plots.columns(ctx, plots.PERCENTILES, [level / 100 for level in reading.percentiles])
    tones = prominent(reading.spectrum())
    band = tones[0][0] if tones else None
    ctx.display.text(plots.tone(ctx, has_thirds(reading.bands), band), 0, widgets.FOOTER)


def _history(ctx: "Context", reading: "Spot") -> None:
    """A column shows the loudest of its intervals, so that no event drops out of the picture."""
    display, levels = ctx.display, reading.history
    top = 10 * (max(levels) // 1000) + 10
    span = 30 if min(levels) > 100 * (top - 30) else 60
    plots.scale(ctx, top, span)
    for column in range(plots.PLOT):
        first = column * len(levels) // plots.PLOT
        loudest = max(levels[first : max(first + 1, (column + 1) * len(levels) // plots.PLOT)])
        bar = plots.height(loudest / 100, top, span)
        display.canvas.vline(plots.LEFT + column, plots.BASE - bar, bar, 1)
    display.text("0:00", plots.LEFT, plots.BASE + 1)
    display.text(plots.duration(reading.ms // 100), plots.LEFT + plots.PLOT, plots.BASE + 1, RIGHT)
