"""The third board: MicroPython's Unix port, with the laptop for its microphone, buttons and display.

Its clock counts sample frames, and moves only while the firmware idles or writes to the display.
"""

import time

from meter.boards import HANG_MS, LEFT, RATE, ROOT
from meter.boards import virtual_host as host
from meter.dsp.sizes import BLOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FRAMES_PER_MS = RATE // 1000
_PAGE_FRAMES = 3 * _FRAMES_PER_MS
_TICK_BLOCKS = 2560 // BLOCK  # 53 ms: the laptop is asked for this much sound at a time
_KEPT_BLOCKS = 3584 // BLOCK  # 75 ms, as the real boards' buffers hold
_RING_TICKS = 3  # room for the kept blocks and for the tick that is still to be heard


class _World:
    """Time and what the laptop sends with it. It outlives a board, since the firmware may make several."""

    def __init__(self) -> None:
        self.frames = 0
        self.buttons = 0
        self.battery: float | None = host.START["battery"]
        self.epoch: int | None = host.START["clock"]
        self.fed: int | None = None
        ring = memoryview(bytearray(4 * BLOCK * _TICK_BLOCKS * _RING_TICKS))
        self.blocks = _split(ring, 4 * BLOCK)
        self._ticks = _split(ring, 4 * BLOCK * _TICK_BLOCKS)
        self._fetched = 0

    def advance(self, frames: int) -> None:
        self.frames += frames
        if self.frames <= self._fetched * _TICK_BLOCKS * BLOCK:
            return
        self.buttons, self.battery = host.tick(self._ticks[self._fetched % _RING_TICKS])
        self._fetched += 1
        if self.fed is not None and self.frames - self.fed > HANG_MS * _FRAMES_PER_MS:
            host.reset("hang")


def _split(buffer: memoryview, size: int) -> "list[memoryview]":
    return [buffer[start : start + size] for start in range(0, len(buffer), size)]


_world = _World()


class VirtualCapture:
    """The microphone is wired to the left slot; the right one is silent."""

    cover_ms = _KEPT_BLOCKS * BLOCK // _FRAMES_PER_MS

    def __init__(self) -> None:
        self.lost = 0
        self._slot: int | None = None
        self._next = 0
        self._silence = memoryview(bytearray(4 * BLOCK))

    def start(self, slot: int) -> None:
        self.lost = 0
        self._slot = slot
        self._next = _world.frames // BLOCK

    def stop(self) -> None:
        self._slot = None

    release = stop

    def reserve(self) -> None:
        pass

    def read(self) -> "memoryview | None":
        waiting = _world.frames // BLOCK - self._next
        if not waiting or self._slot is None:
            return None
        if waiting > _KEPT_BLOCKS:
            self.lost += (waiting - _KEPT_BLOCKS) * BLOCK
            self._next += waiting - _KEPT_BLOCKS
        block = _world.blocks[self._next % len(_world.blocks)]
        self._next += 1
        return block if self._slot == LEFT else self._silence


class VirtualBoard:
    name = "virtual"
    root = ROOT
    heap = 246_000  # as a Pico's, so that it takes on the same jobs
    display_ok = True

    def __init__(self, settings: "dict[str, Any]") -> None:
        self.uid: str = host.START["uid"]
        self.hung: bool = host.START["hung"]
        self.bookmark: int = host.START["bookmark"]
        self.capture = VirtualCapture()
        self._panel = bytearray(1024)
        self._panel_changed = False
        self._told_fed = time.ticks_ms()

    def show_page(self, frame: bytearray, page: int) -> None:
        start = 128 * page
        self._panel[start : start + 128] = frame[start : start + 128]
        self._panel_changed = True
        if self._panel == frame:  # the laptop is spared frames that are half drawn
            self._send_panel()
        _world.advance(_PAGE_FRAMES)

    def showing(self, screen: str, facts: "dict[str, Any]") -> None:
        self._send_panel()
        host.tell("screen", (screen, facts))

    def _send_panel(self) -> None:
        if self._panel_changed:
            self._panel_changed = False
            host.tell("frame", self._panel.hex())

    def buttons(self) -> int:
        return _world.buttons

    def beep(self, on: bool) -> None:
        host.tell("beep", on)

    def battery(self) -> "float | None":
        return _world.battery

    def ticks_ms(self) -> int:
        return _world.frames // _FRAMES_PER_MS

    def ticks_us(self) -> int:
        return 0  # the laptop's load and stalls are no fault of the meter's

    def idle(self) -> None:
        # Nothing can happen before the next block is complete.
        _world.advance(BLOCK - _world.frames % BLOCK)

    def now(self) -> "str | None":
        if _world.epoch is None:
            return None
        return "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}".format(
            *time.gmtime(_world.epoch + _world.frames // RATE)
        )

    def set_clock(self, year: int, month: int, day: int, hour: int, minute: int, second: int) -> None:
        seconds = int(time.mktime((year, month, day, hour, minute, second, 0, 0, 0)))
        _world.epoch = seconds - _world.frames // RATE
        host.tell("clock", seconds)

    def guard(self, on: bool) -> None:
        _world.fed = _world.frames if on else None
        host.tell("guard", HANG_MS / 1000 if on else None)

    def feed(self) -> None:
        if _world.fed is not None:
            _world.fed = _world.frames
            # While the firmware serves the serial port this clock stands still, and the laptop keeps guard.
            if time.ticks_diff(time.ticks_ms(), self._told_fed) > 250:
                self._told_fed = time.ticks_ms()
                self.guard(True)

    def set_bookmark(self, number: int) -> None:
        host.tell("bookmark", number)

    def restart(self) -> None:
        host.reset("hard")
