"""What the bench needs of a chip: one run of the firmware, from a reset to the next."""

from collections.abc import Collection
from typing import Any, Protocol


class Chip(Protocol):
    fds: list[int]
    """What to wait for."""

    def events(self, ready: Collection[int]) -> list[tuple[str, Any]]:
        """Those of `meter.boards.virtual_host`, "printed" with the console's bytes, and a last "exit"."""

    def write_input(self, data: bytearray) -> int:
        """How much of `data` the console took."""

    def answer_tick(self, words: bytes, buttons: int, battery: float | None) -> None:
        """The firmware waits for this after each event "tick"."""

    def power_off(self) -> None: ...
