"""The screens that every flow is made of: a message, a choice, a menu and a number.

Each returns the technician's answer, or None (False for a message) if OK was held to go back.
"""

from meter.boards import DOWN, OK, UP
from meter.keys import BACK
from meter.screens.display import CENTRE, HEIGHT, LINE, RIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import TypeVar

    from meter.context import Context, Facts
    from meter.screens.display import Display

    Option = TypeVar("Option")

BODY, NOTE, FOOTER = 14, 39, 52  # the top rows of the text, of a line under a level, and of the buttons
BODY_LINES = 3
_MENU_LINES = 4
BESIDE_SCROLLBAR = WIDTH - 4
_REPEATS_PER_DECADE = 12


def header(display: "Display", title: str, corner: str = "", alarm: bool = False) -> None:
    """Start a screen. An alarm's title is dark on light, to be noticed without reading."""
    display.clear()
    if alarm:
        display.canvas.fill_rect(0, 0, WIDTH, LINE + 1, 1)
        display.text(title, 2, 1, lit=0)
        display.text(corner, WIDTH - 1, 1, RIGHT, lit=0)
    else:
        display.canvas.hline(0, LINE, WIDTH, 1)
        display.text(title, 0, 0)
        display.text(corner, WIDTH, 0, RIGHT)


def footer(ctx: "Context", ok: str, hold: str = "") -> None:
    """What a press and a hold of OK do, by the keys of their words."""
    if ok:
        _button(ctx.display, ctx.words("button." + ok), 0, True)
    if hold:
        ctx.display.text(ctx.words("hold." + hold), WIDTH, FOOTER, RIGHT)


def body(display: "Display", lines: "Sequence[str]") -> None:
    for row, line in enumerate(lines):
        display.text(line, 0, BODY + row * LINE)


def page(display: "Display", text: str, alarm: bool = False) -> None:
    """A title, and as much text as one screen holds."""
    title, rest = text.split("|", 1)
    header(display, title, alarm=alarm)
    body(display, display.wrap(rest))


def bar(display: "Display", y: int, height: int, part: float) -> None:
    display.canvas.rect(0, y, WIDTH, height, 1)
    display.canvas.fill_rect(0, y, int(WIDTH * min(part, 1)), height, 1)


def level(display: "Display", value: "float | None", name: str, decimals: int = 1, y: int = 16) -> None:
    """A level in figures 24 pixels high. At the usual `y` they fill three pages exactly."""
    display.clear(y, 24)
    figures = "--.-" if value is None else f"{value:.{decimals}f}"
    display.text(figures, 96, y, RIGHT, font=display.digits)
    display.text(name, 100, y)
    display.text("dB", 100, y + LINE)


def working(ctx: "Context", done: "float | None" = None) -> None:
    if done is None and ctx.screen == "working":
        return
    ctx.display.clear()
    ctx.display.text(ctx.words("working"), WIDTH // 2, 26, CENTRE)
    if done is not None:
        bar(ctx.display, 44, 4, done)
    ctx.show("working", busy=True)


def message(
    ctx: "Context",
    screen: str,
    text: str,
    facts: "Facts | None" = None,
    alarm: bool = False,
    corner: str = "",
) -> bool:
    """A title and its text. OK turns the pages before it leaves, so that none goes unread."""
    title, rest = text.split("|", 1)
    lines = ctx.display.wrap(rest, BESIDE_SCROLLBAR)
    pages = (len(lines) + BODY_LINES - 1) // BODY_LINES
    at = 0
    while at < pages:
        header(ctx.display, title, corner, alarm)
        body(ctx.display, lines[at * BODY_LINES : (at + 1) * BODY_LINES])
        _scrollbar(ctx.display, at, pages, FOOTER - 2)
        footer(ctx, "more" if at + 1 < pages else "ok")
        ctx.show(screen, facts, page=at)
        key = ctx.wait_key()
        if key == BACK:
            return False
        if key == OK or (key == DOWN and at + 1 < pages):
            at += 1
        elif key == UP and at:
            at -= 1
    return True


def notice(ctx: "Context", key: str, **values: object) -> bool:
    return message(ctx, "notice", ctx.words("notice." + key, **values), {"notice": key})


def warning(ctx: "Context", key: str, **values: object) -> bool:
    return message(ctx, "warning", ctx.words("warning." + key, **values), {"warning": key}, alarm=True)


def buttons(
    ctx: "Context", screen: str, options: "Sequence[str]", facts: "Facts | None" = None, selected: str = ""
) -> "str | None":
    """A row of buttons under whatever has been drawn. The first is selected, unless another is named."""
    n = options.index(selected) if selected else 0
    while True:
        ctx.display.clear(FOOTER - 1, HEIGHT - FOOTER + 1)
        x = 0
        for option in options:
            x = _button(ctx.display, ctx.words("button." + option), x, option == options[n]) + 2
        ctx.show(screen, facts, options=options, selected=options[n])
        key = ctx.wait_key()
        if key in (OK, BACK):
            return options[n] if key == OK else None
        n = (n + (1 if key == DOWN else -1)) % len(options)


def choice(
    ctx: "Context",
    screen: str,
    text: str,
    options: "Sequence[str]",
    facts: "Facts | None" = None,
    alarm: bool = False,
) -> "str | None":
    """A title, at most three lines of text, and buttons."""
    page(ctx.display, text, alarm)
    return buttons(ctx, screen, options, facts)


def menu(
    ctx: "Context",
    screen: str,
    title: str,
    options: "Sequence[Option]",
    label: "Callable[[Option], str]",
    selected: "Option | None" = None,
    facts: "Facts | None" = None,
    corner: str = "",
) -> "Option | None":
    """`label` is asked only about the rows in view. What it puts after a `|` stands at the right."""
    display = ctx.display
    n = options.index(selected) if selected in options else 0
    top = 0
    while True:
        top = min(n, max(top, n - _MENU_LINES + 1))
        header(display, title, corner)
        for row, option in enumerate(options[top : top + _MENU_LINES]):
            _menu_row(display, label(option), BODY + 1 + row * LINE, top + row == n)
        if len(options) > _MENU_LINES:
            _scrollbar(display, n, len(options), HEIGHT)
        ctx.show(screen, facts, options=options, selected=options[n])
        key = ctx.wait_key()
        if key in (OK, BACK):
            return options[n] if key == OK else None
        n = (n + (1 if key == DOWN else -1)) % len(options)


def number(
    ctx: "Context",
    screen: str,
    text: str,
    value: float,
    limits: "tuple[float, float]",
    decimals: int,
    unit: str,
    facts: "Facts | None" = None,
) -> "float | None":
    """UP and DOWN change the last digit. Held for longer they change the next one, then the one before."""
    display = ctx.display
    lowest, highest = limits
    step = 1 / 10**decimals
    # Counting in steps keeps 32-bit floats from drifting off the values that are shown.
    count = round(value / step)
    title, _, hint = text.partition("|")
    header(display, title)
    display.text(hint, 0, FOOTER)
    while True:
        count = max(round(lowest / step), min(round(highest / step), count))
        shown = f"{count * step:.{decimals}f}"
        display.clear(16, 32)
        for row in range(4):
            display.canvas.hline(4 - row, 22 + row, 2 * row + 1, 1)
            display.canvas.hline(4 - row, 41 - row, 2 * row + 1, 1)
        display.text(unit, display.text(shown, 102, 20, RIGHT, font=display.digits) + 3, 34)
        ctx.show(screen, facts, value=float(shown), step=step)
        key = ctx.wait_key()
        if key in (OK, BACK):
            return (float(shown) if decimals else int(shown)) if key == OK else None
        stride = 10 ** min(ctx.keys.repeats // _REPEATS_PER_DECADE, 2)
        count += stride if key == UP else -stride


def _button(display: "Display", label: str, x: int, selected: bool) -> int:
    width = display.width(label) + 6
    if selected:
        display.canvas.fill_rect(x, FOOTER - 1, width, LINE + 1, 1)
        for corner_x in (x, x + width - 1):
            display.canvas.pixel(corner_x, FOOTER - 1, 0)
            display.canvas.pixel(corner_x, HEIGHT - 1, 0)
    display.text(label, x + 3, FOOTER, lit=not selected)
    return x + width


def _menu_row(display: "Display", label: str, y: int, selected: bool) -> None:
    if selected:
        display.canvas.fill_rect(0, y - 1, BESIDE_SCROLLBAR, LINE + 1, 1)
    name, value = label.rsplit("|", 1) if "|" in label else (label, "")
    room = BESIDE_SCROLLBAR - 3 - (display.width(value) + 3 if value else 0)
    display.text(display.shorten(name, room), 2, y, lit=not selected)
    if value:
        display.text(value, BESIDE_SCROLLBAR - 1, y, RIGHT, lit=not selected)


def _scrollbar(display: "Display", at: int, count: int, bottom: int) -> None:
    if count > 1:
        track = bottom - BODY
        thumb = max(4, track // count)
        display.canvas.vline(WIDTH - 1, BODY, track, 1)
        display.canvas.fill_rect(WIDTH - 3, BODY + (track - thumb) * at // (count - 1), 3, thumb, 1)
