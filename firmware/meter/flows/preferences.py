"""The settings that make sense without a laptop, and the clock. Pins and display are set from the laptop."""

from meter import settings
from meter.flows.flash_writes import saved
from meter.screens import widgets
from meter.text import Words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from meter.context import Context

_ENTRIES = ("language", "start_delay", "bands", "calibrator", "microphone", "clock")
_CLOCK = (("year", 2025, 2099), ("month", 1, 12), ("day", 1, 31), ("hour", 0, 23), ("minute", 0, 59))
_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def preferences(ctx: "Context") -> None:
    key = None
    while True:
        key = widgets.menu(ctx, "settings", ctx.words("home.settings"), _ENTRIES, lambda k: _row(ctx, k), key)
        if not key:
            return
        if key == "clock":
            _set_clock(ctx)
        else:
            _change(ctx, key)


def _row(ctx: "Context", key: str) -> str:
    if key == "clock":
        now = ctx.board.now()
        value = now[11:16] if now else ctx.words("unknown")
    else:
        value = _name(ctx, key, ctx.settings[key])
    return ctx.words("setting." + key).split("|")[0] + "|" + value


def _name(ctx: "Context", key: str, value: "Any") -> str:
    if type(value) in (int, float):
        return f"{value:g} " + ("s" if key == "start_delay" else "dB")
    return ctx.words("value." + (value if isinstance(value, str) else "fitted"))


def _change(ctx: "Context", key: str) -> None:
    text, old, facts = ctx.words("setting." + key), ctx.settings[key], {"key": key}
    if key in settings.RANGES:
        value = widgets.number(ctx, "setting", text, old, settings.RANGES[key], 0, "s", facts)
    else:
        options = settings.CHOICES[key] + (() if old in settings.CHOICES[key] else (old,))
        value = widgets.menu(ctx, "setting", text, options, lambda v: _name(ctx, key, v), old, facts)
    if value is None or value == old or not saved(ctx, lambda: settings.change(ctx.board.root, key, value)):
        return
    ctx.settings[key] = value
    if key == "language":
        ctx.words = Words(str(value))


def _set_clock(ctx: "Context") -> None:
    now = ctx.board.now() or "2026-01-01T12:00"
    parts = [int(now[:4])] + [int(now[start : start + 2]) for start in (5, 8, 11, 14)]
    index = 0
    while 0 <= index < len(parts):
        name, lowest, highest = _CLOCK[index]
        if name == "day":
            highest = _DAYS[parts[1] - 1] + (parts[1] == 2 and parts[0] % 4 == 0)
        text = ctx.words("clock." + name)
        value = widgets.number(ctx, "clock", text, parts[index], (lowest, highest), 0, "", {"key": name})
        if value is not None:
            parts[index] = int(value)
        index += -1 if value is None else 1
    if index > 0:
        ctx.board.set_clock(parts[0], parts[1], parts[2], parts[3], parts[4], 0)
