"""The virtual meter in a terminal: its display in block characters, and the keyboard for its buttons."""

import os
import sys
from collections.abc import Callable

from rich import box
from rich.console import Console, Group
from rich.live import Live
from rich.panel import Panel
from rich.text import Text

from lwmeter.cli.views import keyboard, terminal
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
_HELP = (
    "Arrows  UP, DOWN    PgUp PgDn  ten times    Enter  OK    Esc  hold OK",
    "f  fast forward    p  power cut    q  quit",
)
_ASCII = str.maketrans("▀▄█", "'.#")
_FRAME_SECONDS = 0.05
_BEEP_SECONDS = 0.5  # for which a beep stays in view


def is_plain(console: Console) -> bool:
    """Whether its code page lacks the display's characters, or its fonts do, as in Windows' old console."""
    old_console = sys.platform == "win32" and not {"WT_SESSION", "TERM_PROGRAM"} & os.environ.keys()
    return console.options.ascii_only or old_console


def screen(frame: bytes, *, small: bool, ascii_only: bool = False) -> Panel:
    lines = display.small_text(frame) if small and not ascii_only else display.text(frame)
    if ascii_only:
        lines = [line.translate(_ASCII) for line in lines]
    picture = Text("\n".join(lines), "bright_white on black", no_wrap=True, overflow="crop")
    return Panel(picture, box.ROUNDED, expand=False, padding=0, border_style="dim")


def operate(meter: VirtualMeter, speed: float, caption: Callable[[], str]) -> None:
    """Show the meter and pass on keys, until the user quits. `caption` says what the microphone hears."""
    console = terminal.console()
    interpreter = str(meter.interpreter)
    fast = False
    shown: object = None
    beeps, beeped = meter.panel.beeps, -_BEEP_SECONDS
    with (
        keyboard.single_keys(_FRAME_SECONDS) as keys,
        Live(console=console, screen=True, auto_refresh=False) as live,
    ):
        while True:
            for key in keys():
                if key in ("q", "\x03", keyboard.END):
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
            status = f"Port {meter.port}    {interpreter}    Speed {speed * FAST if fast else speed:g}x"
            if panel.seconds - beeped < _BEEP_SECONDS:
                status += "    BEEP"
            view = (panel.frame, (status, caption()), console.size)
            if view != shown:
                shown = view
                live.update(_page(*view, is_plain(console)), refresh=True)


def _page(frame: bytes, status: tuple[str, str], size: tuple[int, int], ascii_only: bool) -> Group:
    lines = [Text(terminal.plain(line)) for line in status] + [Text(line, "dim") for line in _HELP]
    width, height = size
    small = width < display.WIDTH + 2 or height < display.HEIGHT // 2 + 2 + len(lines)
    picture = screen(frame, small=small, ascii_only=ascii_only)
    if small and ascii_only:  # then the picture is cut off
        return Group(*lines, Text("Enlarge the window to see all of the display."), picture)
    return Group(picture, *lines)
