"""The Raspberry Pi Pico and Pico 2, with or without a radio.

A PIO program clocks the microphone and DMA fills a ring, at no cost to the processor. `machine.I2S` would
take half of it, drop samples in silence, and overrun its buffer when a flash write stops interrupts.
"""

import gc
import sys
from array import array

import _rp2  # type: ignore[import-not-found]  # what `rp2` passes on, without its assembler
import machine
from uctypes import addressof

from meter.boards import RATE, REST_MS
from meter.boards.physical import PhysicalBoard
from meter.dsp.sizes import BLOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# By board: its usual clock, and where its watchdog's registers are.
_CHIPS = {"pico": (125_000_000, 0x40058000), "pico2": (150_000_000, 0x400D8000)}
# 64 bits a frame, two instructions a bit. The divider makes it 48,003 Hz on a Pico and 48,000 on a Pico 2.
_PIO_HZ = RATE * 64 * 2
_DREQ_PIO0_RX0 = 4

_BLOCKS = 8  # 16 KB, 85 ms
_TABLE_BITS = 5  # the table of their addresses has 32 bytes
_WRITE_AND_GO = 11  # a channel's register AL2_WRITE_ADDR_TRIG, in words
# Blocks are counted by a channel that reads one byte of RAM for each, so that its address is their number.
_RAM = 0x20000000
_COUNT_BITS = 15  # it wraps after six minutes, and the hang guard allows no stall of that length
_COUNT_MASK = (1 << _COUNT_BITS) - 1
_FRAMES_PER_MS = RATE // 1000

_WATCHDOG_CTRL_CLEAR, _WATCHDOG_SCRATCH0, _WATCHDOG_SCRATCH4 = 0x3000, 0x0C, 0x1C  # offsets
_WATCHDOG_ENABLE = 1 << 30
_WATCHDOG_ARMED = 0x6AB73121  # the SDK's watchdog_enable() leaves this there; its reboot does not
_BOOKMARK = 0x1C57_0000  # tells ours from whatever the boot ROM leaves in that register

_SUPPLY, _RADIO_SELECT = 29, 25  # GPIOs


class RingCapture:
    """See `meter.boards.Capture`. The DMA itself counts exactly how many blocks have come.

    Three channels follow one another: one fills a block, one counts it, and one aims the first at the next.
    So the blocks need not lie together, and can be had again from a heap that is in pieces.
    """

    cover_ms = (_BLOCKS - 2) * BLOCK // _FRAMES_PER_MS

    def __init__(self, sck: int, sd: int) -> None:
        self._sck = machine.Pin(sck)
        # The microphone lets go of the line outside its slot, and a missing one must read as silence.
        self._sd = machine.Pin(sd, machine.Pin.IN, machine.Pin.PULL_DOWN)
        from meter.boards import pico_i2s

        self._programs = pico_i2s.programs()
        self._pio = _rp2.StateMachine(0)
        self._channels: Any = ()  # the stubs of rp2.DMA lack its attributes
        self._blocks: list[memoryview] = []
        self._table: Any = None
        self.lost = 0
        self.stop()

    def reserve(self) -> None:
        if not self._blocks:
            self._blocks = [memoryview(bytearray(4 * BLOCK)) for _ in range(_BLOCKS)]

    def start(self, slot: int) -> None:
        self.stop()
        self.reserve()
        # The DMA goes round the part that starts at a multiple of its size. The counter writes to the end.
        self._table = table = array("I", [addressof(block) for block in self._blocks] * 2 + [0])
        skipped = -addressof(table) % (4 * _BLOCKS)
        self._first = skipped // 4
        self._pio.init(self._programs[slot], freq=_PIO_HZ, sideset_base=self._sck, in_base=self._sd)
        self._channels = filler, counter, aimer = _rp2.DMA(), _rp2.DMA(), _rp2.DMA()
        control = filler.pack_ctrl(inc_read=False, treq_sel=_DREQ_PIO0_RX0, chain_to=counter.channel)
        filler.config(read=self._pio, count=BLOCK, ctrl=control)
        control = counter.pack_ctrl(size=0, inc_write=False, ring_size=_COUNT_BITS, chain_to=aimer.channel)
        counter.config(read=_RAM, write=memoryview(table)[-1:], count=1, ctrl=control)
        control = aimer.pack_ctrl(inc_write=False, ring_size=_TABLE_BITS)
        aimer.config(
            read=addressof(table) + skipped, write=filler.registers[_WRITE_AND_GO:], count=1, ctrl=control
        )
        self._taken = self.lost = 0
        aimer.active(True)
        self._pio.active(True)

    def stop(self) -> None:
        self._pio.active(False)
        for channel in self._channels:
            channel.close()
        self._channels = ()
        self.due_ms = REST_MS
        """From the last `read` until the next block is complete."""

    def release(self) -> None:
        self.stop()
        self._blocks, self._table = [], None  # the collector would take the table's addresses for references

    def read(self) -> "memoryview | None":
        filler, counter, _ = self._channels
        left = filler.count  # first, so that a block that ends between the two is not slept through
        waiting = (counter.read - self._taken) & _COUNT_MASK
        if not waiting:
            self.due_ms = left // _FRAMES_PER_MS + 1
            return None
        self.due_ms = 0
        if waiting >= _BLOCKS - 1:
            # The DMA has reached the block handed out last, perhaps while it was in use. Go to the newest.
            self.lost += (waiting - 1) * BLOCK
            self._taken += waiting - 1
        block = self._blocks[(self._first + self._taken) % _BLOCKS]
        self._taken = (self._taken + 1) & _COUNT_MASK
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
        left = machine.mem32[self._registers + _WATCHDOG_SCRATCH0]
        self.bookmark = left & 0xFFFF if left & ~0xFFFF == _BOOKMARK else 0
        self.set_bookmark(0)
        # The radio's clock shares the supply's pin, which works only while the radio is deselected.
        if self.pins["battery"] == _SUPPLY and " W " in sys.implementation._machine:
            machine.Pin(_RADIO_SELECT, machine.Pin.OUT, value=1)
        self.heap = gc.mem_alloc() + gc.mem_free()

    def set_bookmark(self, number: int) -> None:
        machine.mem32[self._registers + _WATCHDOG_SCRATCH0] = _BOOKMARK | number

    def _i2c_block(self) -> int:
        return int(self.pins["sda"] >> 1 & 1)

    def _volts(self, adc: machine.ADC) -> float:
        return adc.read_u16() * 3.3 / 65535

    def _stop_watchdog(self) -> None:
        machine.mem32[self._registers + _WATCHDOG_CTRL_CLEAR] = _WATCHDOG_ENABLE
