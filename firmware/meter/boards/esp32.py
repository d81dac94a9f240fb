"""The ESP32 and ESP32-S3, through `machine.I2S`."""

import select
import time

import machine

from meter.boards import LEFT, RATE
from meter.boards.physical import PhysicalBoard
from meter.dsp.sizes import BLOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_CPU_HZ = 240_000_000
_FRAMES_PER_MS = RATE // 1000

_DMA_FRAMES = 256  # the port's DMA buffers hold this many frames of 8 bytes, also in mono
_DMA_BUFFERS = 16  # 32 KB outside the Python heap
# ESP-IDF queues one buffer fewer than it has, and a read skips ahead once that queue has one place left.
_SAFE_FRAMES = (_DMA_BUFFERS - 2) * _DMA_FRAMES
# Frames arrive a buffer at a time, and the clock counts whole milliseconds.
_UNCERTAIN_FRAMES = _DMA_FRAMES + 2 * _FRAMES_PER_MS

_WATCHDOG_OFF_MS = 7 * 24 * 3600 * 1000


class I2sCapture:
    """See `meter.boards.Capture`. The driver drops frames in silence, so the clock has to tell.

    Whenever a read empties the driver, the frames read since it was last empty must fit the time that
    has passed. Between those moments, the frames that must be waiting have to fit its buffers.
    """

    def __init__(self, sck: int, ws: int, sd: int) -> None:
        self._pins = machine.Pin(sck), machine.Pin(ws), machine.Pin(sd)
        self._i2s: machine.I2S | None = None
        self._block = memoryview(bytearray(4 * BLOCK))
        self.lost = 0

    def start(self, slot: int) -> None:
        self.stop()
        sck, ws, sd = self._pins
        # Mono is the left slot. The right one, which only the wiring check wants, comes out of stereo.
        layout = machine.I2S.MONO if slot == LEFT else machine.I2S.STEREO
        self._buffer = self._block if slot == LEFT else memoryview(bytearray(8 * BLOCK))
        self._frame_bytes = len(self._buffer) // BLOCK
        self._i2s = machine.I2S(
            0,
            sck=sck,
            ws=ws,
            sd=sd,
            mode=machine.I2S.RX,
            bits=32,
            format=layout,
            rate=RATE,
            ibuf=8 * _DMA_FRAMES * _DMA_BUFFERS,
        )
        # Being polled once is what makes readinto() return what there is, instead of waiting for the rest.
        poller = select.poll()
        poller.register(self._i2s, select.POLLIN)
        poller.poll(0)
        self._empty_at: Any = time.ticks_ms()
        self._received = self._filled = self.lost = 0

    def stop(self) -> None:
        if self._i2s:
            self._i2s.deinit()
            self._i2s = None

    def read(self) -> "memoryview | None":
        assert self._i2s
        now = time.ticks_ms()
        due = time.ticks_diff(now, self._empty_at) * _FRAMES_PER_MS
        if due - self._received + _UNCERTAIN_FRAMES >= _SAFE_FRAMES:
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
    def __init__(self, name: str, settings: "dict[str, Any]") -> None:
        machine.freq(_CPU_HZ)  # stock builds start at 160 MHz
        super().__init__(name, settings)
        self.capture = I2sCapture(self.pins["sck"], self.pins["ws"], self.pins["sd"])
        self.hung = machine.reset_cause() == machine.WDT_RESET

    def _i2c_block(self) -> int:
        return 0

    def _volts(self, adc: machine.ADC) -> float:
        return adc.read_uv() / 1e6  # calibrated, and at the widest range by default

    def _stop_watchdog(self) -> None:
        # The port cannot stop it, only give it longer.
        machine.WDT(timeout=_WATCHDOG_OFF_MS).feed()
