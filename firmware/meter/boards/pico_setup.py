"""What the Pico's capture needs only once, and then lets go: its PIO programs, and room for its ring."""

import gc
import sys

import rp2
import uctypes

from meter.boards import LEFT, RIGHT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rp2.asm_pio import in_, jmp, label, nop, pins, set, x, x_dec


def programs() -> "tuple[Any, Any]":
    """By slot. Each is assembled once: it stays in the PIO's 32 words of memory from its first use."""
    both = _i2s_program(LEFT), _i2s_program(RIGHT)
    sys.modules.pop("rp2", None)  # the assembler, which holds 1.4 KB of heap
    return both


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


def aligned(size: int) -> memoryview:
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
