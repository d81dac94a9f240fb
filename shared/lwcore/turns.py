"""A turn is a `with` block whose imports may be let go at its end. The meter's is `meter.overlay.Overlay`."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    class Block(Protocol):
        def __enter__(self) -> None: ...
        def __exit__(self, *_: object) -> None: ...

    Turn = Callable[[], Block]


class Stay:
    """The turn of a computer that has room for everything."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, *_: object) -> None:
        pass
