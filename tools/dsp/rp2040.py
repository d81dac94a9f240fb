"""Runs the RP2040's machine code on Unicorn's Cortex-M0, and counts cycles by the Cortex-M0+ timings."""

import struct
from collections import Counter

from unicorn import UC_ARCH_ARM, UC_HOOK_BLOCK, UC_MODE_THUMB, Uc, arm_const

from tools.dsp.mpy import Processor

_ARGUMENTS = [getattr(arm_const, f"UC_ARM_REG_R{number}") for number in range(4)]
_PRESERVED = [getattr(arm_const, f"UC_ARM_REG_R{number}") for number in range(4, 12)]
_PRESERVED.append(arm_const.UC_ARM_REG_SP)
_STACK, _STACK_BYTES = 0x600000, 0x1000
_CODE_BYTES = 0x10000


def cycles(opcode: int) -> int:
    """Of one halfword, with no wait states. A conditional branch costs one more when it is taken."""
    listed = (opcode & 0xFF).bit_count()
    if opcode >> 12 == 0xC:  # ldm, stm
        return 1 + listed
    if opcode >> 9 == 0x5A:  # push, perhaps with lr
        return 1 + listed + (opcode >> 8 & 1)
    if opcode >> 9 == 0x5E:  # pop, perhaps with pc
        return 1 + listed + 3 * (opcode >> 8 & 1)
    if 0x4700 <= opcode < 0xA000:  # bx, blx, and every load and store
        return 2
    if opcode >> 11 in (0x1C, 0x1E):  # b, and the first half of bl
        return 2
    return 1


class Rp2040(Processor):
    """`filters` is "thumb", or "viper" for what the chip would do without the assembler.

    With `m33` the same code runs on the Pico 2's Cortex-M33, whose cycles are not counted.
    """

    architecture = "armv6m"
    identity = struct.pack("<H", 0x4770)  # bx lr
    call_bit = 1

    def __init__(self, filters: str = "thumb", counting: bool = False, m33: bool = False) -> None:
        super().__init__(filters)
        self._exit = self.place(bytes(4))
        self._cpu = cpu = Uc(UC_ARCH_ARM, UC_MODE_THUMB)  # with every model is a Cortex-M33
        cpu.ctl_set_cpu_model(arm_const.UC_CPU_ARM_CORTEX_M33 if m33 else arm_const.UC_CPU_ARM_CORTEX_M0)
        for start, size in ((self.CODE, _CODE_BYTES), (self.DATA, self.DATA_BYTES), (_STACK, _STACK_BYTES)):
            cpu.mem_map(start, size)
        cpu.mem_write(self.CODE, bytes(self.image))
        for index, register in enumerate(_PRESERVED):
            cpu.reg_write(register, 0x5AFE0000 + index)
        cpu.reg_write(arm_const.UC_ARM_REG_SP, _STACK + _STACK_BYTES)
        self._trace: list[tuple[int, int]] = []
        if counting:
            cpu.hook_add(UC_HOOK_BLOCK, lambda _cpu, start, size, _: self._trace.append((start, size)))

    def execute(self, data: bytes, viper: bool) -> bytes:
        cpu = self._cpu
        cpu.mem_write(self.DATA, data)
        entry, function_object, count, *arguments = struct.unpack_from("<7I", data)
        if viper:
            arguments = [function_object, count, 0, self.ARGUMENTS]
        for register, value in zip(_ARGUMENTS, arguments, strict=True):
            cpu.reg_write(register, value)
        cpu.reg_write(arm_const.UC_ARM_REG_LR, self._exit | self.call_bit)
        preserved = [cpu.reg_read(register) for register in _PRESERVED]
        cpu.emu_start(entry, self._exit)
        if preserved != [cpu.reg_read(register) for register in _PRESERVED]:
            raise RuntimeError(f"{self.kernel_at(entry)} changed a register that its caller relies on")
        self._count()
        return bytes(cpu.mem_read(self.DATA, len(data)))

    def _count(self) -> None:
        """The trace is of straight runs of instructions. The next one's start tells how each ended."""
        successors = [start for start, _ in self._trace[1:]] + [self._exit]
        for ((start, size), successor), times in Counter(zip(self._trace, successors, strict=False)).items():
            opcodes = struct.unpack_from(f"<{size // 2}H", self.image, start - self.CODE)
            taken = opcodes[-1] >> 12 == 0xD and successor != start + size
            if kernel := self.kernel_at(start):
                self.costs[kernel] += times * (sum(map(cycles, opcodes)) + taken)
        self._trace.clear()
