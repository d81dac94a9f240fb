"""The PIO programs that clock the Pico's microphone. This module is needed once, and then let go."""

import sys

import rp2

from meter.boards import LEFT, RIGHT

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from rp2.asm_pio import in_, jmp, label, nop, pins, set, x, x_dec


def programs() -> "tuple[Any, Any]":
    """By slot. Each is assembled once: it stays in the PIO's 32 words of memory from its first use."""
    both = _i2s_program(LEFT), _i2s_program(RIGHT)
    # The assembler holds 1.4 KB of heap, and MicroPython's own start leaves it among main.py's names.
    sys.modules.pop("rp2", None)
    __import__("__main__").__dict__.pop("rp2", None)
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
