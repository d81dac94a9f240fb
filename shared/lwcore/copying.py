"""A shallow copy. MicroPython has no module `copy`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    Thing = TypeVar("Thing")


def copied(original: "Thing", blank: "Thing") -> "Thing":
    """`blank`, with all the attributes of `original`."""
    for name, value in original.__dict__.items():
        setattr(blank, name, value)
    return blank
