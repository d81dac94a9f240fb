"""Turns three bouncing buttons into key presses.

UP and DOWN act when pressed and repeat when held. OK acts when released, because holding it means BACK.
"""

from time import ticks_diff

from meter.boards import DOWN, OK, UP

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.boards import Board

BACK = 8
_BOUNCE_MS = 25
_BACK_MS = 700
_FIRST_REPEAT_MS = 400
_REPEAT_MS = 100


class Keys:
    def __init__(self, board: "Board") -> None:
        self._board = board
        self._held = 0
        self._since = board.ticks_ms()
        self._spent = False
        self._pressed = 0
        self.repeats = 0
        """How often the key now held has repeated."""

    def ignore_held(self) -> None:
        """A press that began on one screen must not act on the next."""
        self._held = self._board.buttons()
        self._since = self._board.ticks_ms()
        self._spent = bool(self._held)
        self._pressed = 0

    def watch(self) -> None:
        """Note a press for the next `read`. A tap can be shorter than the redrawing of a screen."""
        self._pressed = self._pressed or self._look()

    def read(self) -> int:
        """UP, DOWN, OK, BACK or 0."""
        key, self._pressed = self._pressed or self._look(), 0
        return key

    def _look(self) -> int:
        held = self._board.buttons()
        if not held and not self._held:
            return 0
        now = self._board.ticks_ms()
        age = ticks_diff(now, self._since)
        if 0 <= age < _BOUNCE_MS:
            return 0
        if held != self._held:
            return self._change(held, now)
        if self._spent:
            return 0
        if held == OK and age >= _BACK_MS:
            self._spent = True
            return BACK
        if held in (UP, DOWN) and age >= _FIRST_REPEAT_MS + self.repeats * _REPEAT_MS:
            self.repeats += 1
            return held
        return 0

    def _change(self, held: int, now: int) -> int:
        was, spent = self._held, self._spent
        self._held, self._since, self.repeats = held, now, 0
        # A glove that lands on two buttons means neither, until all are released.
        self._spent = bool(was and held)
        if was == OK and not held and not spent:
            return OK
        return held if held in (UP, DOWN) and not was else 0
