"""Finds the way through the meter's menus, whether or not it restarts on the way home."""

import shlex

from lwmeter.virtual.script import ScriptError, shown
from tools.pico.handheld import MeterFailed, PicoMeter

_MOST_STEPS = 60
_PATIENCE_SECONDS = 30


def pick(meter: PicoMeter, screen: str, option: str) -> None:
    """As a script's `choose`, but by the shorter way round, and no faster than the menu redraws."""
    meter.run(f"wait {screen}")
    options = [str(each) for each in meter.panel.facts["options"]]
    if option not in options:
        raise ScriptError(f"{option} is not on offer (the meter shows {shown(meter.panel)})")
    at, goal = options.index(str(meter.panel.facts["selected"])), options.index(option)
    key, step = ("down", 1) if (goal - at) % len(options) <= len(options) // 2 else ("up", -1)
    while at != goal:
        at = (at + step) % len(options)
        meter.run(f"{key}\nwait {screen} {shlex.quote('selected=' + options[at])}")
    meter.run("ok")


def go_on_to(meter: PicoMeter, screen: str) -> None:
    """As a script's `walk`, which taps blindly, and so may pass a screen that comes up during a tap."""
    for _ in range(_MOST_STEPS):
        _let_it_work(meter)
        if meter.panel.screen == screen:
            return
        meter.run("sleep 1" if meter.panel.facts.get("busy") else "ok")
    raise MeterFailed(f"OK does not lead to {screen}, but to {shown(meter.panel)}")


def go_home(meter: PicoMeter) -> None:
    """From any screen. A job under way is paused."""
    for _ in range(_MOST_STEPS):
        _let_it_work(meter)
        if meter.panel.screen == "home":
            return
        if meter.panel.screen == "job-menu":
            pick(meter, "job-menu", "pause")
        else:
            meter.run("back")
    raise MeterFailed(f"no way leads home from {shown(meter.panel)}")


def _let_it_work(meter: PicoMeter) -> None:
    deadline = meter.pico.seconds + _PATIENCE_SECONDS
    while meter.working and meter.pico.seconds < deadline:
        meter.run("sleep 0.02")
