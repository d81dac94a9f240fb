"""What the firmware needs of a board. Only this package touches `machine` or `rp2`.

A board is polled, and none of its calls waits for long. Nothing above it sleeps or reads another clock,
so the virtual board can run faster than real time.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, Protocol

    class Capture(Protocol):
        """The microphone's samples, at `RATE`, in blocks of `meter.dsp.sizes.BLOCK` frames."""

        lost: int
        """Frames dropped since `start` because `read` came too late."""
        cover_ms: int
        """How long the buffers last from a `read` that found no block."""

        def start(self, slot: int) -> None:
            """Capture the `LEFT` or `RIGHT` slot from now on. A running capture starts afresh."""

        def stop(self) -> None:
            """Does nothing if the capture is stopped."""

        def reserve(self) -> None:
            """Take the buffers now, which `start` otherwise does."""

        def release(self) -> None:
            """Stop, and leave the buffers to the heap until the next `start`, if the board can."""

        def read(self) -> "memoryview | None":
            """The oldest unread block of 32-bit I2S words, good until the next call, or None."""

    class Board(Protocol):
        name: str
        """One of pico, pico2, esp32, esp32-s3 and virtual."""
        uid: str
        """The chip's serial number, in hexadecimal."""
        root: str
        """The folder of settings, calibration, sessions and jobs, with no slash at its end."""
        heap: int
        """The bytes that MicroPython's heap has, or can still grow to."""
        hung: bool
        """Whether the hang guard caused this start. False again after a soft reset."""
        bookmark: int
        """What `set_bookmark` left just before the soft reset that began this start, or else 0."""

        @property
        def capture(self) -> Capture: ...

        @property
        def display_ok(self) -> bool:
            """Whether the display took the last page. The meter runs on without one."""

        def show_page(self, frame: bytearray, page: int) -> None:
            """Send one of the 8 pages of a 128 x 64 MONO_VLSB frame. It takes about 3 ms."""

        def showing(self, screen: str, facts: "dict[str, Any]") -> None:
            """Name the screen now up. Only the virtual board, whose scripts wait for screens, listens."""

        def buttons(self) -> int:
            """Those of `UP | OK | DOWN` that are held at this instant, not debounced."""

        def beep(self, on: bool) -> None: ...

        def battery(self) -> "float | None":
            """Volts, or None without a battery divider."""

        def ticks_ms(self) -> int:
            """Wraps as `time.ticks_ms` does: compare with `time.ticks_diff`."""

        def ticks_us(self) -> int:
            """The processor's own time, for measuring its load. The virtual board has none."""

        def idle(self) -> None:
            """Sleep until the next block is complete at the latest, or for a few milliseconds without one."""

        def now(self) -> "str | None":
            """Local time as YYYY-MM-DDTHH:MM:SS, or None if the clock has not been set since power-on."""

        def set_clock(self, year: int, month: int, day: int, hour: int, minute: int, second: int) -> None: ...

        def guard(self, on: bool) -> None:
            """While the hang guard is on, `HANG_MS` without `feed` reset the board."""

        def feed(self) -> None: ...

        def set_bookmark(self, number: int) -> None:
            """A number of 16 bits, kept outside the heap and the flash. The hang guard must be off."""

        def restart(self) -> None:
            """Reset the chip, as its reset button does."""


RATE = 48_000
LEFT, RIGHT = 0, 1
UP, OK, DOWN = 1, 2, 4
REST_MS = 5  # between looks at the buttons and the cable, with no capture
HANG_MS = 8000  # the RP2040's watchdog counts no further than 8.3 s
ROOT = "/data"


def detect() -> str:
    """The name of the board that this code runs on."""
    if sys.platform == "rp2":
        return "pico2" if "RP2350" in sys.implementation._machine else "pico"
    if sys.platform == "esp32":
        return "esp32-s3" if "S3" in sys.implementation._machine else "esp32"
    return "virtual"


def create(settings: "dict[str, Any]") -> "Board":
    """This board, wired as the settings "pins", "display" and "battery_divider" say."""
    name = detect()
    if name == "virtual":
        from meter.boards.virtual import VirtualBoard

        return VirtualBoard(settings)
    if name.startswith("pico"):
        from meter.boards.pico import Pico

        return Pico(name, settings)
    from meter.boards.esp32 import Esp32

    return Esp32(name, settings)
