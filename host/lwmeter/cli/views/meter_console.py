"""The virtual meter in a terminal: its display in block characters, and the keyboard for its buttons."""

import os
import re
import select
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import box
from rich.console import Group
from rich.live import Live
from rich.panel import Panel
from rich.text import Text

from lwmeter.cli.views import terminal
from lwmeter.virtual import display
from lwmeter.virtual.meter import VirtualMeter

FAST = 20.0

# Each key's script. A terminal does not tell when a key is released, so holding a button has keys of its own.
_KEYS = {
    **dict.fromkeys(("\x1b[A", "\x1bOA", "w", "k"), "up"),
    **dict.fromkeys(("\x1b[B", "\x1bOB", "s", "j"), "down"),
    **dict.fromkeys(("\x1b[C", "\x1bOC", "\n", "\r", " "), "ok"),
    **dict.fromkeys(("\x1b[D", "\x1bOD", "\x1b", "\x7f", "\b"), "back"),
    "\x1b[5~": "up 10",
    "\x1b[6~": "down 10",
}
_KEY = re.compile(r"\x1b(?:\[[0-9;]*|O)[@-~]|.", re.DOTALL)
_HELP = (
    "↑ ↓  UP, DOWN    PgUp PgDn  ten times    Enter  OK    Esc  hold OK",
    "f  fast forward    p  power cut    q  quit",
)
_FRAME_SECONDS = 0.05
_BEEP_SECONDS = 0.5  # for which a beep stays in view


def screen(frame: bytes, *, small: bool) -> Panel:
    lines = display.small_text(frame) if small else display.text(frame)
    picture = Text("\n".join(lines), "bright_white on black", no_wrap=True, overflow="crop")
    return Panel(picture, box.ROUNDED, expand=False, padding=0, border_style="dim")


def is_interactive() -> bool:
    """Not in a pipe, and not put in the background by the shell."""
    try:
        return sys.stdout.isatty() and os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except (OSError, ValueError):
        return False


def operate(meter: VirtualMeter, speed: float, caption: Callable[[], str]) -> None:
    """Show the meter and pass on keys, until the user quits. `caption` says what the microphone hears."""
    console = terminal.console()
    fast = False
    shown: object = None
    beeps, beeped = meter.panel.beeps, -_BEEP_SECONDS
    with _single_keys() as keys, Live(console=console, screen=True, auto_refresh=False) as live:
        while True:
            for key in keys():
                if key in ("q", "\x04"):
                    return
                if key == "f":
                    fast = not fast
                    meter.set_speed(speed * FAST if fast else speed)
                elif key == "p":
                    meter.reset()
                elif key in _KEYS:
                    meter.run(_KEYS[key])
            meter.check()

            panel = meter.panel
            if panel.beeps != beeps:
                beeps, beeped = panel.beeps, panel.seconds
            status = f"Port {meter.port}    Speed {speed * FAST if fast else speed:g}x"
            if panel.seconds - beeped < _BEEP_SECONDS:
                status += "    BEEP"
            view = (panel.frame, (status, caption()), console.size)
            if view != shown:
                shown = view
                live.update(_page(*view), refresh=True)


def _page(frame: bytes, status: tuple[str, str], size: tuple[int, int]) -> Group:
    lines = [Text(terminal.plain(line)) for line in status] + [Text(line, "dim") for line in _HELP]
    width, height = size
    small = width < display.WIDTH + 2 or height < display.HEIGHT // 2 + 2 + len(lines)
    return Group(screen(frame, small=small), *lines)


@contextmanager
def _single_keys() -> Iterator[Callable[[], list[str]]]:
    """Gives a function that waits a moment for keys."""
    import termios  # Windows has none
    import tty

    keyboard = sys.stdin.fileno()

    def read() -> list[str]:
        if not select.select([keyboard], [], [], _FRAME_SECONDS)[0]:
            return []
        return _KEY.findall(os.read(keyboard, 1024).decode(errors="ignore")) or ["q"]

    before = termios.tcgetattr(keyboard)
    tty.setcbreak(keyboard)
    try:
        yield read
    finally:
        termios.tcsetattr(keyboard, termios.TCSAFLUSH, before)
