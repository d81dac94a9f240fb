"""How long the technician waits for the meter."""

from typing import NamedTuple

from lwmeter.virtual.script import BUTTONS

_BACK_SECONDS = 0.7  # for which OK is held before the meter takes it for "back"


class Wait(NamedTuple):
    """From a key or a reading's end on one screen, to the next screen that takes a key."""

    start: str
    end: str
    seconds: float
    still: float  # the longest time in it for which the display got nothing new
    restarted: bool = False  # whether it had a soft reset in it

    @property
    def where(self) -> str:
        return f"{self.start} -> {self.end}" + " (restart)" * self.restarted


class Stopwatch:
    """It is told the time that passes, the keys and the screens."""

    def __init__(self) -> None:
        self.waits: list[Wait] = []
        self._buttons = 0
        self._ok_for: float | None = None  # None unless OK is held and has yet to act
        self.start("power-on")

    @property
    def running(self) -> bool:
        return bool(self._from)

    def start(self, place: str) -> None:
        self._from, self._restarted = place, False
        self._seconds = self._quiet = self._still = 0.0

    def stop(self, screen: str) -> None:
        if self._from:
            self.waits.append(Wait(self._from, screen, self._seconds, self._still, self._restarted))
        self._from = ""

    def tick(self, seconds: float, drawn: bool) -> None:
        """`drawn` is whether the display got something in that time."""
        self._seconds += seconds
        self._quiet = 0 if drawn else self._quiet + seconds
        self._still = max(self._still, self._quiet)
        if self._ok_for is not None:
            self._ok_for += seconds

    def keys(self, buttons: int, place: str) -> None:
        """The arrows act when they are pressed, and OK when it is let go or has been held for long.

        A script may press again while the meter works, and that must not shorten the wait.
        """
        pressed, self._buttons = buttons & ~self._buttons, buttons
        acts = bool(pressed & ~BUTTONS["ok"])
        if pressed & BUTTONS["ok"]:
            self._ok_for = 0
        elif self._ok_for is not None and (not buttons or self._ok_for >= _BACK_SECONDS):
            acts, self._ok_for = True, None
        if acts and not self._from:
            self.start(place)

    def ignore_held(self) -> None:
        """As the meter does when another screen comes up."""
        self._ok_for = None

    def restarting(self, place: str) -> None:
        if not self._from:
            self.start(place)
        self._restarted = True
