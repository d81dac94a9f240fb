"""Samples which Python functions the emulated Pico is in, from outside the chip.

The interpreter pushes a handler of exceptions (py/nlr.h) for each call, which notes the call's frame.
"""

from collections import Counter, defaultdict

from tools.pico.handheld import PicoMeter
from tools.pico.heap import SRAM
from tools.pico.objects import Objects

_STACK = range(0x2004_0000, 0x2004_2000)
_NEAR = range(-8, 12)  # words from a handler
_RETURN_ADDRESS = 2  # a handler's word
_COLLECTING = 1  # in gc_lock_depth


class Profile:
    """Seconds by function: `own` in it and the C that it calls, `whole` also in the Python that it calls."""

    def __init__(self, place: str) -> None:
        """`place` is a screen, or "after" and a screen, as `PicoMeter.peaks` names them."""
        self.own: dict[str, float] = defaultdict(float)
        self.whole: dict[str, float] = defaultdict(float)
        self._place = place
        self._top = self._interpreter = self._frame = 0

    def sample(self, meter: PicoMeter, seconds: float) -> None:
        if meter.place != self._place:
            return
        calls = ["(asleep)"] if meter.pico.mcu.core.waiting else self._calls(meter.objects())
        self.own[calls[0] if calls else "(unknown)"] += seconds
        for call in set(calls):
            self.whole[call] += seconds

    def _calls(self, objects: Objects) -> list[str]:
        """The innermost first."""
        if not self._top:
            self._find_layout(objects)
        calls = ["(collector)"] if self._top and objects.word(self._top, -3) & _COLLECTING else []
        for handler in self._handlers(objects, self._top):
            if objects.word(handler, _RETURN_ADDRESS) == self._interpreter:
                calls.append(_function_name(objects, objects.word(objects.word(handler, self._frame))))
        return calls

    def _find_layout(self, objects: Objects) -> None:
        """In the thread's state the innermost handler follows two dicts. The rest is found by a vote."""
        for at in range(SRAM, min(objects.sizes), 4):
            if objects.word(at) in _STACK and objects.type_of(objects.word(at, -1)) == "dict":
                votes = Counter(
                    (objects.word(handler, _RETURN_ADDRESS), near)
                    for handler in self._handlers(objects, at)
                    for near in _NEAR
                    if _is_frame(objects, objects.word(handler, near))
                )
                if votes and max(votes.values()) > 4:
                    self._top, (self._interpreter, self._frame) = at, max(votes, key=lambda key: votes[key])
                    return

    def _handlers(self, objects: Objects, link: int) -> list[int]:
        handler = objects.word(link)
        return [handler, *self._handlers(objects, handler)] if handler in _STACK and handler > link else []


def _is_frame(objects: Objects, at: int) -> bool:
    function = objects.word(at)
    return function in objects.sizes and 0 <= objects.word(at, 1) - objects.word(function, 3) < 4096


def _function_name(objects: Objects, function: int) -> str:
    """Bytecode starts with its signature, its sizes and its name: numbers of seven bits a byte."""
    at, number, module = objects.word(function, 3), 0, objects.word(function, 1)
    for _ in range(3):
        number, more = 0, True
        while more:
            byte, at = objects.word(at) & 255, at + 1
            number, more = number << 7 | byte & 127, byte > 127
    name = objects.name(objects.word(objects.word(module, 2) + 2 * number) & 0xFFFF)
    return ": ".join(objects.program.as_written(objects.module_name(module), name))
