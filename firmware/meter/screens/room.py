"""The screens for measuring a room: a decay's curves and doubts, and the times so far."""

from lwcore.acoustics.bands import octave_of
from lwcore.acoustics.reverberation.decays import BANDS, SHORT, TRUSTED
from lwcore.formats.decay_curve import curve, worth_showing
from meter.boards import DOWN, UP
from meter.screens import widgets
from meter.screens.display import CENTRE, LINE, RIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lwcore.formats.records import Record
    from meter.context import Context

_TOP, _BOTTOM = 15, 48  # the rows of a plot
_PLOT_WIDTH = 62
_DEEPEST = 45  # dB


def doubts(record: "Record", needed: "Sequence[str]") -> "dict[str, list[str]]":
    """The bands that have each doubt, of those that the job needs."""
    if record["bands"] == "octave":
        needed = [octave_of(band) for band in needed]
    found: dict[str, list[str]] = {}
    for band, doubt in zip(BANDS[record["bands"]], record["doubts"]):
        if doubt != TRUSTED and band in needed:
            found.setdefault(doubt, []).append(band)
    return found


def explain(ctx: "Context", doubt: str, named: "Sequence[str]", bands: str) -> None:
    text = ctx.words("room.doubt." + (doubt + "-third" if doubt == SHORT and bands == "third" else doubt))
    title, advice = text.split("|", 1)
    facts = {"doubt": doubt, "bands": named}
    widgets.message(ctx, "room-doubt", f"{title}|{_listed(named)}|{advice}", facts, alarm=True)


def unlike_the_others(ctx: "Context", time: float, mean: float) -> None:
    text = ctx.words("room.unlike", time=_seconds(time), mean=_seconds(mean))
    widgets.message(ctx, "room-unlike", text, alarm=True)


def review(ctx: "Context", record: "Record", number: int, selected: str) -> "str | None":
    facts = _draw_decay(ctx, record, "1000", ctx.words("room.decay", number=number))
    return widgets.buttons(ctx, "room-review", ("accept", "repeat", "bands"), facts, selected)


def browse(ctx: "Context", record: "Record") -> None:
    names = BANDS[record["bands"]]
    n = names.index("1000")
    while True:
        facts = _draw_decay(ctx, record, names[n], f"{n + 1}/{len(names)}")
        widgets.footer(ctx, "back")
        ctx.display.text(ctx.words("room.browse"), WIDTH, widgets.FOOTER, RIGHT)
        ctx.show("room-band", facts)
        key = ctx.wait_key()
        if key not in (UP, DOWN):
            return
        n = (n + (1 if key == UP else -1)) % len(names)


def so_far(
    ctx: "Context",
    count: int,
    bands: str,
    times: "dict[str, float]",
    needed: "Sequence[str]",
    options: "Sequence[str]",
    selected: str,
) -> "str | None":
    """A bar for each band's mean time, and a cross where a band that is needed has none."""
    display, names = ctx.display, BANDS[bands]
    widgets.header(display, ctx.words("room.count", count=count), "1k " + _seconds(times.get("1000")))
    pitch, floor = 120 // len(names), _BOTTOM - LINE + 1
    for n, band in enumerate(names):
        x = 4 + n * pitch
        if band in times:
            height = max(1, round((floor - _TOP) * times[band] / max(times.values())))
            display.canvas.fill_rect(x + 1, floor - height, pitch - 2, height, 1)
        elif band in needed:
            middle = x + pitch // 2
            display.canvas.line(middle - 1, floor - 6, middle + 1, floor - 2, 1)
            display.canvas.line(middle + 1, floor - 6, middle - 1, floor - 2, 1)
        if band in ("63", "250", "1000", "4000"):
            display.text(band.replace("000", "k"), x + pitch // 2, floor + 1, CENTRE)
    display.canvas.hline(0, floor, WIDTH, 1)
    return widgets.buttons(ctx, "room", options, {"count": count, "times": times}, selected)


def done_early(ctx: "Context", lacking: "Sequence[str]", fewest: int, selected: str) -> bool:
    if lacking:
        text = ctx.words("room.lacking", bands=_listed(lacking))
    else:
        text = ctx.words("room.few", fewest=fewest)
    widgets.page(ctx.display, text, alarm=True)
    return widgets.buttons(ctx, "room-early", ("back", "done"), {"lacking": lacking}, selected) == "done"


def _draw_decay(ctx: "Context", record: "Record", band: str, title: str) -> "dict[str, object]":
    """The curve, with dots at the 5 and 25 dB between which T20 is fitted. Returns the screen's facts."""
    display, n = ctx.display, BANDS[record["bands"]].index(band)
    t20, t30, doubt = record["t20"][n] / 1000, record["t30"][n] / 1000, record["doubts"][n]
    if not worth_showing(t20, doubt, band, record["bands"]):
        t20 = t30 = 0
    widgets.header(display, title, band + " Hz", alarm=doubt != TRUSTED)
    display.canvas.vline(0, _TOP, _BOTTOM - _TOP, 1)
    display.canvas.hline(0, _BOTTOM, _PLOT_WIDTH, 1)
    for x in range(0, _PLOT_WIDTH, 4):
        display.canvas.pixel(x, _row(-5), 1)
        display.canvas.pixel(x, _row(-25), 1)
    rows = [_row(level) for _, level in curve(record, n)]
    for at in range(1, len(rows)):
        left, right = ((_PLOT_WIDTH - 2) * each // (len(rows) - 1) + 1 for each in (at - 1, at))
        display.canvas.line(left, rows[at - 1], right, rows[at], 1)
    for line, (name, time) in enumerate((("T20", t20), ("T30", t30))):
        display.text(name, _PLOT_WIDTH + 4, widgets.BODY + line * LINE)
        display.text(_seconds(time), WIDTH, widgets.BODY + line * LINE, RIGHT)
    if doubt != TRUSTED:
        display.text(ctx.words("room.remark." + doubt), WIDTH, widgets.BODY + 2 * LINE, RIGHT)
    return {"band": band, "t20": t20, "t30": t30, "doubt": doubt}


def _row(level: float) -> int:
    return _TOP + round((_BOTTOM - _TOP) * min(max(-level / _DEEPEST, 0), 1))


def _seconds(time: "float | None") -> str:
    return "--" if not time else f"{time:.2f} s" if time < 9.995 else f"{time:.1f} s"


def _listed(named: "Sequence[str]") -> str:
    """On one line, however many they are."""
    return (", ".join(named) if len(named) < 4 else f"{named[0]} .. {named[-1]}") + " Hz"
