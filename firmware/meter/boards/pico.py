"""The Raspberry Pi Pico and Pico 2, with or without a radio.

A PIO program clocks the microphone and DMA fills a ring, at no cost to the processor. `machine.I2S` would
take half of it, drop samples in silence, and overrun its buffer when a flash write stops interrupts.
"""

import gc
import sys

import _rp2  # type: ignore[import-not-found]  # what `rp2` passes on, without its assembler
import machine

from meter.boards import RATE, REST_MS
from meter.boards.physical import PhysicalBoard
from meter.dsp.sizes import BLOCK
from meter.overlay import Overlay

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# By board: its usual clock, and where its watchdog's registers are.
_CHIPS = {"pico": (125_000_000, 0x40058000), "pico2": (150_000_000, 0x400D8000)}
# 64 bits a frame, two instructions a bit. The divider makes it 48,003 Hz on a Pico and 48,000 on a Pico 2.
_PIO_HZ = RATE * 64 * 2
_DREQ_PIO0_RX0 = 4

_RING_BITS = 14  # 16 KB, 85 ms
_RING_FRAMES = (1 << _RING_BITS) // 4
# Two DMA channels take turns of this many frames (47 minutes), so the capture never ends. Frames are
# counted modulo a turn, which keeps every count a small integer. On the RP2350 a count has only 28 bits.
_TURN = 1 << 27
_FRAMES_PER_MS = RATE // 1000

_WATCHDOG_CTRL_CLEAR, _WATCHDOG_SCRATCH4 = 0x3000, 0x1C  # offsets
_WATCHDOG_ENABLE = 1 << 30
_WATCHDOG_ARMED = 0x6AB73121  # the SDK's watchdog_enable() leaves this there; its reboot does not

_SUPPLY, _RADIO_SELECT = 29, 25  # GPIOs


class RingCapture:
    """See `meter.boards.Capture`. The DMA's own counters tell exactly how many frames have come."""

    def __init__(self, sck: int, sd: int) -> None:
        self._sck = machine.Pin(sck)
        # The microphone lets go of the line outside its slot, and a missing one must read as silence.
        self._sd = machine.Pin(sd, machine.Pin.IN, machine.Pin.PULL_DOWN)
        with Overlay():
            from meter.boards import pico_setup

            self._ring = pico_setup.aligned(1 << _RING_BITS)
            self._programs = pico_setup.programs()
        self._blocks = [self._ring[at : at + 4 * BLOCK] for at in range(0, len(self._ring), 4 * BLOCK)]
        self._pio = _rp2.StateMachine(0)
        self._channels: Any = ()  # the stubs of rp2.DMA lack its attributes
        self._taken = 0
        self.lost = 0
        self.due_ms = REST_MS
        """From the last `read` until the next block is complete."""

    def start(self, slot: int) -> None:
        self.stop()
        self._pio.init(self._programs[slot], freq=_PIO_HZ, sideset_base=self._sck, in_base=self._sd)
        self._channels = _rp2.DMA(), _rp2.DMA()
        for channel, successor in zip(self._channels, reversed(self._channels)):
            control = channel.pack_ctrl(
                inc_read=False,
                treq_sel=_DREQ_PIO0_RX0,
                ring_sel=True,
                ring_size=_RING_BITS,
                chain_to=successor.channel,
            )
            channel.config(read=self._pio, write=self._ring, count=_TURN, ctrl=control)
        self._taken = self.lost = 0
        self._channels[0].active(True)
        self._pio.active(True)

    def stop(self) -> None:
        self._pio.active(False)
        for channel in self._channels:
            channel.close()
        self._channels = ()
        self.due_ms = REST_MS

    def read(self) -> "memoryview | None":
        first, second = self._channels
        # The busy channel counts down from a turn, and the other one rests at 0.
        waiting = (-first.count - second.count - self._taken) & (_TURN - 1)
        if waiting < BLOCK:
            self.due_ms = (BLOCK - waiting) // _FRAMES_PER_MS + 1
            return None
        self.due_ms = 0
        if waiting > _RING_FRAMES - BLOCK:
            # The DMA has reached the block handed out last, perhaps while it was in use. Go to the newest.
            skipped = waiting - waiting % BLOCK - BLOCK
            self.lost += skipped
            self._taken += skipped
        block: memoryview = self._blocks[self._taken % _RING_FRAMES // BLOCK]
        self._taken = (self._taken + BLOCK) & (_TURN - 1)
        return block


class Pico(PhysicalBoard):
    def __init__(self, name: str, settings: "dict[str, Any]") -> None:
        hertz, self._registers = _CHIPS[name]
        machine.freq(hertz)
        super().__init__(name, settings)
        self.capture = RingCapture(self.pins["sck"], self.pins["sd"])
        # machine.reset() goes through the watchdog too, and the cause outlives a soft reset.
        self.hung = (
            machine.reset_cause() == machine.WDT_RESET
            and machine.mem32[self._registers + _WATCHDOG_SCRATCH4] == _WATCHDOG_ARMED
        )
        machine.mem32[self._registers + _WATCHDOG_SCRATCH4] = 0
        # The radio's clock shares the supply's pin, which works only while the radio is deselected.
        if self.pins["battery"] == _SUPPLY and " W " in sys.implementation._machine:
            machine.Pin(_RADIO_SELECT, machine.Pin.OUT, value=1)
        self.heap = gc.mem_alloc() + gc.mem_free()

    def _i2c_block(self) -> int:
        return int(self.pins["sda"] >> 1 & 1)

    def _volts(self, adc: machine.ADC) -> float:
        return adc.read_u16() * 3.3 / 65535

    def _stop_watchdog(self) -> None:
        machine.mem32[self._registers + _WATCHDOG_CTRL_CLEAR] = _WATCHDOG_ENABLE
