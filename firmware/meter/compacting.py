"""Moves lasting data down the heap. MicroPython's collector moves nothing.

What a walk keeps of a judging was made while the judge's code filled the heap, so it lies strewn over the far
end, and leaves no piece large enough for the filters. A copy goes to the first gap that holds it.
"""

import gc
import sys
from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_NEAR = 6000  # bytes above the first gap, within which an object is low enough
_GARBAGE = 6000  # between collections, so that the copies lie close together
_BUCKETS = 8  # one table of all that was seen might not fit any gap


def compact(owners: "tuple[Any, ...]", untouched: "tuple[Any, ...]") -> None:
    """The `owners` stay where they are, and all that their attributes hold may be replaced by equal copies.

    Nothing else may hold on to a part of that which can change. `untouched` objects are not looked into.
    """
    if sys.implementation.name != "micropython":  # where an id is no address
        return
    threshold = gc.threshold()
    gc.threshold(_GARBAGE)
    gc.collect()
    try:
        mover = _Mover(owners + untouched)
        for owner in owners:
            mover.fill(owner, owner)
    finally:
        gc.threshold(threshold)


class _Mover:
    def __init__(self, fixed: "tuple[Any, ...]") -> None:
        self._low = id(self) + _NEAR
        self._seen: list[dict[int, Any]] = [{} for _ in range(_BUCKETS)]
        self._originals: Any = None  # kept until the end, since their addresses are the keys
        for each in fixed:
            self._seen[id(each) >> 4 & _BUCKETS - 1][id(each)] = each

    def fill(self, new: "Any", old: "Any") -> None:
        for name, value in old.__dict__.items():
            setattr(new, name, self._moved(value))

    def _moved(self, old: "Any") -> "Any":
        kind = type(old)
        if kind is int or kind is bool or old is None:
            return old
        at = id(old)
        high = at > self._low
        if kind is float:
            return old * 1.0 if high else old
        if kind is str:
            return str(bytearray(old.encode()), "utf-8") if high else old  # bytes would share its text
        seen = self._seen[at >> 4 & _BUCKETS - 1]
        if at in seen:
            return seen[at]
        self._originals = old, self._originals
        new = old
        if kind is tuple:
            parts = [self._moved(each) for each in old]
            if high or any(part is not each for part, each in zip(parts, old)):
                new = tuple(parts)
        elif kind is list or kind is set:
            new = kind([self._moved(each) for each in old])
        elif kind is dict:
            new = {self._moved(key): self._moved(value) for key, value in old.items()}
        elif kind is array or kind is bytearray:
            new = old[:]
        elif not callable(old) and hasattr(old, "__dict__"):
            seen[at] = new = object.__new__(kind)
            self.fill(new, old)
        seen[at] = new
        return new
