"""Fresh copies of a walk's data, which MicroPython puts side by side in the first gap that it finds.

The originals were made while a standard filled the heap, so they lie strewn over it. The collector moves
nothing, and the filters need 8 KB in one piece.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def renew(owners: "tuple[Any, ...]", untouched: "tuple[Any, ...]") -> None:
    """Replace all that the `owners` hold. No variable may hold on to a part of that which can change."""
    copies = {id(each): each for each in owners + untouched}
    # All are copied before any is let go, since a freed original's id could come again.
    held = [(owner, name, _copy(old, copies)) for owner in owners for name, old in owner.__dict__.items()]
    for owner, name, new in held:
        setattr(owner, name, new)


def _copy(old: "Any", copies: "dict[int, Any]") -> "Any":
    """What two objects share, their copies share."""
    kind = type(old)
    if kind is int or kind is bool or old is None or callable(old):
        return old
    if kind is float:
        return old * 1.0
    if kind is str:
        return str(bytearray(old.encode()), "utf-8")  # bytes would share its text
    if kind is array:
        return old[:]
    if kind is tuple or kind is set:
        return kind([_copy(each, copies) for each in old])
    if id(old) in copies:
        return copies[id(old)]
    if kind is list:
        new: Any = [_copy(each, copies) for each in old]
    elif kind is dict:
        new = {_copy(key, copies): _copy(value, copies) for key, value in old.items()}
    else:
        new = object.__new__(kind)
        for name, value in old.__dict__.items():
            setattr(new, name, _copy(value, copies))
    copies[id(old)] = new
    return new
