"""Single keys from a terminal, on every system, spelt as a VT100 sends them."""

import os
import re
import select
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

END = "\x04"  # Ctrl-D, or a terminal that has gone

_KEY = re.compile(r"\x1b(?:\[[0-9;]*|O)[@-~]|.", re.DOTALL)
_WINDOWS_LEADS = ("\x00", "\xe0")  # come before the code of a key that is no character
_WINDOWS_KEYS = {"H": "\x1b[A", "P": "\x1b[B", "M": "\x1b[C", "K": "\x1b[D", "I": "\x1b[5~", "Q": "\x1b[6~"}


def is_interactive() -> bool:
    """Not in a pipe, and not put in the background by the shell."""
    try:
        if not (sys.stdout.isatty() and sys.stdin.isatty()):
            return False
        return not hasattr(os, "tcgetpgrp") or os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    except (OSError, ValueError):
        return False


@contextmanager
def single_keys(seconds: float) -> Iterator[Callable[[], list[str]]]:
    """Gives a function that waits so long for keys."""
    try:
        import termios
        import tty
    except ImportError:
        import msvcrt

        yield lambda: _from_windows(msvcrt, seconds)
        return
    keyboard = sys.stdin.fileno()

    def read() -> list[str]:
        if not select.select([keyboard], [], [], seconds)[0]:
            return []
        typed = os.read(keyboard, 1024)
        return _KEY.findall(typed.decode(errors="ignore")) if typed else [END]

    before = termios.tcgetattr(keyboard)
    tty.setcbreak(keyboard)
    try:
        yield read
    finally:
        termios.tcsetattr(keyboard, termios.TCSAFLUSH, before)


def _from_windows(console: Any, seconds: float) -> list[str]:
    if not console.kbhit():
        time.sleep(seconds)
    keys = []
    while console.kbhit():
        key = console.getwch()
        keys.append(_WINDOWS_KEYS.get(console.getwch(), "") if key in _WINDOWS_LEADS else key)
    return keys
