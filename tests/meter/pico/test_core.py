"""The compiled instructions against rp2040py's, which share no code with them."""

import random

import numpy as np
from rp2040py.simulator import Simulator
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from tools.pico import instructions

SRAM = 0x2000_0000
EDGES = (0, 1, 31, 32, 33, 255, 256, 0x7FFF_FFFF, 0x8000_0000, 0xFFFF_FFFF)


def is_defined(op):
    """ARM leaves the rest unpredictable, or they are for rp2040py in any case."""
    if op >> 10 == 0x11:  # with high registers, neither of which is sp, lr or pc
        return op >> 3 & 15 < 13 and (op & 7 == 0 if op >> 8 == 0x47 else op & 0x87 not in (0x85, 0x87))
    if op >> 12 == 0xC or op & 0xF600 == 0xB400:
        return op & 255 and not (op >> 11 == 0x18 and op >> (op >> 8 & 7) & 1)
    return op < 0xB100 or op >> 8 == 0xB2 or op >> 6 == 0x2E8 or 0xD000 <= op < 0xDE00 or op >> 11 in (28, 30)


def test_every_kind_of_instruction_leaves_the_same_registers_flags_memory_and_cycles():
    mcu, draw = Simulator().rp2040, random.Random(0)
    mcu.logger = ConsoleLogger(LogLevel.ERROR)
    core, memory, registers = mcu.core, np.frombuffer(mcu.sram, "<u4")[:4096], np.asarray(mcu.core.registers)
    state = np.zeros(instructions.WORDS, np.int64)
    state[instructions.REGISTERS], state[instructions.SRAM] = registers.ctypes.data, memory.ctypes.data
    filling = np.random.default_rng(0).integers(0, 0xE000_0000, len(memory), np.uint32)

    arithmetic = [0x4000 + draw.getrandbits(10) for _ in range(5000)]
    for op in filter(is_defined, [draw.getrandbits(16) for _ in range(15_000)] + arithmetic):
        values = [draw.choice((draw.choice(EDGES), draw.getrandbits(32))) for _ in range(13)]
        if op >> 6 in (0x102, 0x103, 0x104, 0x107):  # rp2040py's carry is wrong after a shift by 0 or over 31
            values[op >> 3 & 7] = draw.randrange(1, 32)
        elif op >> 6 in (0x105, 0x106):  # and its overflow after adcs or sbcs of the largest number
            values[op & 7], values[op >> 3 & 7] = draw.getrandbits(32), draw.getrandbits(32)
        elif op >> 8 == 0x47:
            values = [value >> 1 | 1 for value in values]
        elif 0x5000 <= op < 0x9000 or op >> 12 == 0xC:
            values = [SRAM + 4 * draw.randrange(64, 1024) for _ in range(13)]
            if op < 0x6000:
                if op >> 6 & 7 == op >> 3 & 7:
                    continue
                values[op >> 6 & 7] -= SRAM
        flags, outcomes = [draw.getrandbits(1) for _ in range(4)], []
        second = 0xD000 | draw.getrandbits(16) & 0x2FFF  # of a bl
        for compiled in (False, True):
            memory[:], registers[:] = filling, [*values, SRAM + 0x2000, SRAM + 1, SRAM + 0x40]
            memory[16] = op | second << 16
            if compiled:
                state[instructions.N : instructions.V + 1] = flags
                cycles = instructions.execute(state, 1)
                after = state[instructions.N : instructions.V + 1].tolist()
            else:
                core.n, core.z, core.c, core.v = flags
                cycles = core.execute_instruction() + (op >> 8 in (0xB5, 0xBD))  # it counts no lr or pc
                after = [core.n, core.z, core.c, core.v]
            registers[15] &= ~np.uint32(1)
            outcomes.append((registers.tolist(), after, cycles, hash(memory.tobytes())))
        assert outcomes[0] == outcomes[1], (hex(op), values, flags)
