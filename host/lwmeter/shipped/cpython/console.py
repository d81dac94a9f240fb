"""A runtime's standard input and output, and its power. It is all that other threads may touch."""

import threading
from collections.abc import Callable


class PowerCut(BaseException):
    """Unwinds the firmware. Whatever its handlers try on the way, they reach neither flash nor console."""


class Console:
    """`printed` is called with the firmware's output, on the firmware's thread."""

    def __init__(self, printed: Callable[[bytes], object] = len) -> None:
        self.powered = True
        self._printed = printed
        self._input = bytearray()
        self._changed = threading.Condition()

    def type(self, data: bytes | bytearray) -> None:
        with self._changed:
            self._input += data
            self._changed.notify()

    def cut_power(self) -> None:
        with self._changed:
            self.powered = False
            self._changed.notify()

    def check_power(self) -> None:
        if not self.powered:
            raise PowerCut

    def sleep(self, seconds: float) -> None:
        self._wait(lambda: False, seconds)

    def has_input(self, within: float | None = 0) -> bool:
        """Waits for so many seconds, or with None for as long as it takes."""
        if within != 0 and not self._input:
            self._wait(lambda: bool(self._input), within)
        return bool(self._input)

    def read(self, size: int) -> bytes:
        self._wait(lambda: len(self._input) >= size, None)
        with self._changed:
            data = bytes(self._input[:size])
            del self._input[:size]
        return data

    def readinto(self, buffer: bytearray) -> int:
        buffer[:] = self.read(len(buffer))
        return len(buffer)

    def write(self, data: str | bytes | bytearray) -> int:
        self.check_power()
        self._printed(data.encode() if isinstance(data, str) else bytes(data))
        return len(data)

    def _wait(self, done: Callable[[], bool], seconds: float | None) -> None:
        with self._changed:
            self._changed.wait_for(lambda: done() or not self.powered, seconds)
        self.check_power()
