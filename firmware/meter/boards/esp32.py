"""The ESP32 and ESP32-S3, through `machine.I2S`."""

import gc
import select
import time

import esp32
import machine

from meter.boards import LEFT, RATE, REST_MS
from meter.boards.physical import PhysicalBoard
from meter.dsp.sizes import BLOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CPU_HZ = 240_000_000
_FRAMES_PER_MS = RATE // 1000

_DMA_FRAMES = 256  # the port's DMA buffers hold this many frames of 8 bytes, also in mono
# They take 32 KB outside MicroPython's heap. Without PSRAM that is much of what a job needs, but then the
# collector is quick too, and 20 KB cover its stalls.
_DMA_BUFFERS, _FEWER_BUFFERS, _TIGHT_HEAP = 16, 10, 200_000
# ESP-IDF queues one buffer fewer than it has, and a read skips ahead once that queue has one place left.
_UNUSABLE_BUFFERS = 2
# Frames arrive a buffer at a time, and the clock counts whole milliseconds.
_UNCERTAIN_FRAMES = _DMA_FRAMES + 2 * _FRAMES_PER_MS

_POLL_MS = 3  # about half a DMA buffer. The port spins through any wait under its tick of 10 ms

_LEAST_PIECE = 4096  # of the system's heap, of which MicroPython can make use
_TABLES = 40  # the collector's tables take this part of each piece
_DRIVERS = 4000  # bytes that must stay with the system

_GUARDED = b"guarded"
_WATCHDOG_OFF_MS = 7 * 24 * 3600 * 1000


class I2sCapture:
    """See `meter.boards.Capture`. The driver drops frames in silence, so the clock has to tell.

    Whenever a read empties the driver, the frames read since it was last empty must fit the time that
    has passed. Between those moments, the frames that must be waiting have to fit its buffers.

    The driver runs from power-on and is never closed. MicroPython's heap grows by taking the system's
    largest free block, so buffers that were given back might not be had again.
    """

    def __init__(self, sck: int, ws: int, sd: int) -> None:
        self._pins = machine.Pin(sck), machine.Pin(ws), machine.Pin(sd)
        self._buffers = _FEWER_BUFFERS if _heap() < _TIGHT_HEAP else _DMA_BUFFERS
        self._safe_frames = (self._buffers - _UNUSABLE_BUFFERS) * _DMA_FRAMES - _UNCERTAIN_FRAMES
        self.cover_ms = self._safe_frames // _FRAMES_PER_MS - 1
        self._block = memoryview(bytearray(4 * BLOCK))
        self.start(LEFT)
        self.stop()

    def start(self, slot: int) -> None:
        sck, ws, sd = self._pins
        # Mono is the left slot. The right one, which only the wiring check wants, comes out of stereo.
        layout = machine.I2S.MONO if slot == LEFT else machine.I2S.STEREO
        self._buffer = self._block if slot == LEFT else memoryview(bytearray(8 * BLOCK))
        self._frame_bytes = len(self._buffer) // BLOCK
        # This frees the old buffers and takes them again in one step, in which the heap cannot grow.
        self._i2s = machine.I2S(
            0,
            sck=sck,
            ws=ws,
            sd=sd,
            mode=machine.I2S.RX,
            bits=32,
            format=layout,
            rate=RATE,
            ibuf=8 * _DMA_FRAMES * self._buffers,
        )
        # Being polled once is what makes readinto() return what there is, instead of waiting for the rest.
        poller = select.poll()
        poller.register(self._i2s, select.POLLIN)
        poller.poll(0)
        self._empty_at: Any = time.ticks_ms()
        self._received = self._filled = self.lost = 0
        self.due_ms = _POLL_MS

    def stop(self) -> None:
        self._buffer, self.due_ms = self._block, REST_MS

    release = stop

    def reserve(self) -> None:
        pass

    def read(self) -> "memoryview | None":
        now = time.ticks_ms()
        due = time.ticks_diff(now, self._empty_at) * _FRAMES_PER_MS
        if due - self._received >= self._safe_frames:
            # What is queued may have holes in it, so none of it is used.
            while self._i2s.readinto(self._buffer) == len(self._buffer):
                pass
            self._emptied(time.ticks_ms(), due - self._received + self._filled // self._frame_bytes)
            return None
        count = self._i2s.readinto(self._buffer[self._filled :] if self._filled else self._buffer) or 0
        self._received += count // self._frame_bytes
        self._filled += count
        if self._filled < len(self._buffer):
            # A flash write holds off the driver's interrupt, which loses buffers however short the queue.
            # A sample clock that is a few per cent slow is another fault, and not counted here.
            missing = due - self._received
            self._emptied(now, missing if missing > _UNCERTAIN_FRAMES + due // 32 else 0)
            return None
        self._filled = 0
        if self._buffer is not self._block:
            for at in range(0, 4 * BLOCK, 4):
                self._block[at : at + 4] = self._buffer[2 * at + 4 : 2 * at + 8]
        return self._block

    def _emptied(self, now: "Any", lost: int) -> None:
        self._empty_at = now
        self._received = 0
        if lost:
            self.lost += lost
            self._filled = 0


class Esp32(PhysicalBoard):
    _COLUMNS_AT_ONCE = 32  # which a bus that sticks holds up for 4 s, within the hang guard's 8

    def __init__(self, name: str, settings: "dict[str, Any]") -> None:
        machine.freq(_CPU_HZ)  # stock builds start at 160 MHz
        super().__init__(name, settings)
        self.capture = I2sCapture(self.pins["sck"], self.pins["ws"], self.pins["sd"])
        # Early chips report a watchdog's reset after power-on too. Only a real one keeps the RTC's memory.
        left = machine.RTC().memory()
        self.hung = machine.reset_cause() == machine.WDT_RESET and left == _GUARDED
        self.bookmark = int.from_bytes(left, "little") if len(left) == 2 else 0
        machine.RTC().memory(b"")
        self.heap = _heap()

    def guard(self, on: bool) -> None:
        machine.RTC().memory(_GUARDED if on else b"")
        super().guard(on)

    def set_bookmark(self, number: int) -> None:
        machine.RTC().memory(number.to_bytes(2, "little"))

    def _i2c_block(self) -> int:
        return 0

    def _volts(self, adc: machine.ADC) -> float:
        return adc.read_uv() / 1e6  # calibrated, and at the widest range by default

    def _stop_watchdog(self) -> None:
        # The port cannot stop it, only give it longer.
        machine.WDT(timeout=_WATCHDOG_OFF_MS).feed()


def _heap() -> int:
    """What MicroPython has, and what it can still take. Of that, `mem_free` counts only the largest piece."""
    pieces = [largest for _, _, largest, _ in esp32.idf_heap_info(esp32.HEAP_DATA)]
    to_come = sum(piece - piece // _TABLES for piece in pieces if piece >= _LEAST_PIECE)
    return int(gc.mem_alloc() + gc.mem_free() - max(pieces) + to_come - _DRIVERS)
