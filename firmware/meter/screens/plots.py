"""Levels as the level meter and the saved readings both show them: in words, in columns and as bars."""

from lwcore.inputs.flags import GAP, OVERLOAD, UNDER_RANGE
from meter.screens import widgets
from meter.screens.display import CENTRE, HEIGHT, LINE, RIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from meter.context import Context

BASE = HEIGHT - LINE  # the row under a plot
PLOT = 96  # pixels, which 8 octaves and 24 third-octaves both divide
LEFT = WIDTH - PLOT - 6
FIGURES = ("LAeq", "LCeq", "LZeq", "LCpk", "Smax", "Smin", "Fmax", "Fmin")
PERCENTILES = ("L10", "L50", "L90")
_ALARMS = ((OVERLOAD, "overload"), (GAP, "gap"), (UNDER_RANGE, "under-range"))
_SPAN = 60  # dB from the base to the top of the scale
_HEIGHT = 36
_TOP = BASE - _HEIGHT
_MARKED_OCTAVES = ((0, "63"), (2, "250"), (4, "1k"), (6, "4k"))


def figure(level: "float | None") -> str:
    return "--.-" if level is None else f"{level:.1f}"


def duration(ticks: int) -> str:
    minutes, rest = divmod(ticks // 10, 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"


def alarm(ctx: "Context", flags: int) -> str:
    """The worst that is wrong with a level, if anything is."""
    for flag, name in _ALARMS:
        if flags & flag:
            return ctx.words("level." + name)
    return ""


def tone(ctx: "Context", thirds: bool, band: "str | None") -> str:
    if band:
        return ctx.words("level.tone", band=band)
    return ctx.words("level.no-tone" if thirds else "level.tones-need-thirds")


def columns(ctx: "Context", names: "Sequence[str]", levels: "Sequence[float] | None") -> None:
    for index, name in enumerate(names):
        x, y = index // 4 * 68, widgets.BODY + 1 + index % 4 * LINE
        ctx.display.text(name, x, y)
        ctx.display.text(figure(levels[index] if levels else None), x + 60, y, RIGHT)
        ctx.keep_up()


def scale(ctx: "Context", top: int, span: int = _SPAN) -> None:
    """The base line is `span` dB under `top`."""
    display = ctx.display
    for halves, row in enumerate((_TOP - 2, _TOP + _HEIGHT // 2 - 6, BASE - 10)):
        display.text(str(top - halves * span // 2), LEFT - 4, row, RIGHT)
    for x in range(LEFT - 2, LEFT + PLOT + 2, 4):
        display.canvas.pixel(x, _TOP, 1)
        display.canvas.pixel(x, _TOP + _HEIGHT // 2, 1)
    display.canvas.hline(LEFT - 2, BASE, PLOT + 4, 1)
    ctx.keep_up()


def height(level: float, top: int, span: int = _SPAN) -> int:
    return max(0, round((level - top + span) * _HEIGHT / span))


def spectrum(ctx: "Context", levels: "Sequence[float]", top: int = 0) -> int:
    """Returns the top of the scale, which moves from `top` only when it must."""
    display = ctx.display
    if not top - 20 < max(levels) <= top:
        top = 10 * int(max(levels) // 10) + 10
    scale(ctx, top)
    pitch = PLOT // len(levels)
    for index, level in enumerate(levels):
        bar = height(level, top)
        display.canvas.fill_rect(LEFT + index * pitch, BASE - bar, pitch - 1, bar, 1)
    ctx.keep_up()
    for octave, name in _MARKED_OCTAVES:
        display.text(name, LEFT + 6 + octave * PLOT // 8, BASE + 1, CENTRE)
    display.text("Hz", WIDTH, BASE + 1, RIGHT)
    return top
