"""MicroPython has no module `copy`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Thing = TypeVar("Thing")


def shallow_copy(original: "Thing") -> "Thing":
    copy = object.__new__(type(original))
    for name, value in original.__dict__.items():
        setattr(copy, name, value)
    return copy
