"""The Raspberry Pi Pico. A PIO program clocks the microphone and DMA fills a ring, at no cost to the CPU.

`machine.I2S` would take half the processor, drop samples in silence, and overrun its buffer when a flash
write stops interrupts.
"""

import gc
import time

import machine
import rp2
import uctypes

from meter.boards import LEFT, RATE, RIGHT
from meter.boards.physical import PhysicalBoard
from meter.dsp.sizes import BLOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rp2.asm_pio import in_, jmp, label, nop, pins, set, x, x_dec

_CPU_HZ = 125_000_000
_PIO_HZ = RATE * 64 * 2  # 64 bits a frame, two instructions a bit. The divider makes it 48,003 Hz
_DREQ_PIO0_RX0 = 4

_RING_BITS = 14  # 16 KB, 85 ms
_RING_FRAMES = (1 << _RING_BITS) // 4
# Two DMA channels take turns of this many frames (93 minutes), so the capture never ends. Frames are
# counted modulo a turn, which keeps every count a small integer.
_TURN = 1 << 28
_FRAMES_PER_MS = RATE // 1000
_REST_MS = 5  # with no capture, only the buttons and the cable are to be looked at

_WATCHDOG_CTRL_CLEAR = 0x4005B000
_WATCHDOG_ENABLE = 1 << 30
_WATCHDOG_SCRATCH4 = 0x4005801C
_WATCHDOG_ARMED = 0x6AB73121  # the SDK's watchdog_enable() leaves this there; its reboot does not


def _i2s_program(slot: int) -> "Any":
    """An I2S master that pushes one slot's word a frame. Side-set bit 0 is SCK and bit 1 is WS."""
    wanted = slot << 1
    other = wanted ^ 2

    # A word's first bit comes one clock after WS changes, and its last one after WS has changed back.
    @rp2.asm_pio(sideset_init=[rp2.PIO.OUT_LOW] * 2, autopush=True, fifo_join=rp2.PIO.JOIN_RX)
    def program() -> None:
        nop().side(wanted)
        set(x, 29).side(wanted | 1)
        nop().side(wanted)
        label("take")
        in_(pins, 1).side(wanted | 1)
        jmp(x_dec, "take").side(wanted)
        in_(pins, 1).side(wanted | 1)
        set(x, 30).side(other)
        in_(pins, 1).side(other | 1)
        label("skip")
        nop().side(other)
        jmp(x_dec, "skip").side(other | 1)

    return program


# Assembled once: a program stays in the PIO's 32 words of memory from its first use.
_PROGRAMS = {slot: _i2s_program(slot) for slot in (LEFT, RIGHT)}


def _aligned(size: int) -> memoryview:
    """A buffer at a multiple of its size, as a DMA ring needs, without keeping as much again for slack."""
    gc.collect()
    # The heap is first-fit, so large buffers follow one another. The padding is garbage on return.
    padding = [bytearray(size)]
    padding.append(bytearray(size + -uctypes.addressof(padding[0]) % size))
    buffer = bytearray(size)
    if uctypes.addressof(buffer) % size:  # the heap was in pieces
        buffer = bytearray(2 * size)
    start = -uctypes.addressof(buffer) % size
    return memoryview(buffer)[start : start + size]


class RingCapture:
    """See `meter.boards.Capture`. The DMA's own counters tell exactly how many frames have come."""

    def __init__(self, sck: int, sd: int) -> None:
        self._sck = machine.Pin(sck)
        # The microphone lets go of the line outside its slot, and a missing one must read as silence.
        self._sd = machine.Pin(sd, machine.Pin.IN, machine.Pin.PULL_DOWN)
        self._ring = _aligned(1 << _RING_BITS)
        self._blocks = [self._ring[at : at + 4 * BLOCK] for at in range(0, len(self._ring), 4 * BLOCK)]
        self._machine = rp2.StateMachine(0)
        self._channels: Any = ()  # the stubs of rp2.DMA lack its attributes
        self._taken = 0
        self.lost = 0
        self.due_ms = _REST_MS
        """From the last `read` until the next block is complete."""

    def start(self, slot: int) -> None:
        self.stop()
        self._machine.init(_PROGRAMS[slot], freq=_PIO_HZ, sideset_base=self._sck, in_base=self._sd)
        self._channels = rp2.DMA(), rp2.DMA()
        for channel, successor in zip(self._channels, reversed(self._channels)):
            control = channel.pack_ctrl(
                inc_read=False,
                treq_sel=_DREQ_PIO0_RX0,
                ring_sel=True,
                ring_size=_RING_BITS,
                chain_to=successor.channel,
            )
            channel.config(read=self._machine, write=self._ring, count=_TURN, ctrl=control)
        self._taken = self.lost = 0
        self._channels[0].active(True)
        self._machine.active(True)

    def stop(self) -> None:
        self._machine.active(False)
        for channel in self._channels:
            channel.close()
        self._channels = ()
        self.due_ms = _REST_MS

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
        machine.freq(_CPU_HZ)
        super().__init__(name, settings)
        self.capture = RingCapture(self.pins["sck"], self.pins["sd"])
        # machine.reset() goes through the watchdog too, and the cause outlives a soft reset.
        self.hung = (
            machine.reset_cause() == machine.WDT_RESET
            and machine.mem32[_WATCHDOG_SCRATCH4] == _WATCHDOG_ARMED
        )
        machine.mem32[_WATCHDOG_SCRATCH4] = 0

    def idle(self) -> None:
        time.sleep_ms(self.capture.due_ms)

    def _i2c_block(self) -> int:
        return int(self.pins["sda"] >> 1 & 1)

    def _volts(self, adc: machine.ADC) -> float:
        return adc.read_u16() * 3.3 / 65535

    def _stop_watchdog(self) -> None:
        machine.mem32[_WATCHDOG_CTRL_CLEAR] = _WATCHDOG_ENABLE
