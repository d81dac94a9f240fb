"""Runs the emulated Pico's processor cycle by cycle, some fifty times faster than rp2040py alone.

Peripherals, sleep and interrupts stay rp2040py's. tests/meter/pico/test_core.py holds the two together.
"""

from typing import Any

import numpy as np

from tools.pico import instructions
from tools.pico.instructions import EVENT, NANOS, NANOS_PER_CYCLE, N

_LONGEST_SLICE = 1 << 20  # cycles


class Core:
    def __init__(self, mcu: Any) -> None:
        self.asleep = 0.0
        """The nanoseconds spent waiting for an event or an interrupt."""
        self._mcu = mcu
        self._array = np.zeros(instructions.WORDS, np.int64)
        self._state = self._array.data
        for word, memory in enumerate((mcu.core.registers, mcu.bootrom, mcu.flash, mcu.sram)):
            self._state[word] = np.frombuffer(memory, np.uint8).ctypes.data

    def count_misses(self, counting: bool) -> None:
        self._state[instructions.COUNTS_MISSES] = counting

    @property
    def misses(self) -> int:
        """Of a model of the flash cache, while they were counted."""
        return self._state[instructions.MISSES]

    def run(self, nanos: float) -> None:
        core, clock, timer = self._mcu.core, self._mcu.clock, self._mcu.timer
        array, state, execute = self._array, self._state, instructions.execute
        end = clock.nanos + nanos
        while (left := end - clock.nanos) > 0:
            if clock.has_scheduled_alarm:
                left = min(left, clock.nanos_to_next_alarm)
            if core.interrupts_updated and core.check_for_interrupts():
                core.waiting = False
            if core.waiting:
                self.asleep += left
                clock.tick(left)
                continue
            state[N], state[N + 1], state[N + 2], state[N + 3] = core.n, core.z, core.c, core.v
            state[instructions.PRIMASK], state[EVENT] = core.pm, core.event_registered
            state[instructions.PENDING] = bool(
                core.pending_interrupts & core.enabled_interrupts
                or core.pending_pend_sv
                or core.pending_systick
            )
            state[NANOS] = int(clock.nanos - timer._epoch_nanos)
            budget = min(int(left // NANOS_PER_CYCLE) + 1, _LONGEST_SLICE)
            cycles = execute(array, budget)
            core.n, core.z, core.c, core.v, core.pm, core.event_registered = state[N : EVENT + 1]
            core.cycles += cycles
            clock.tick(cycles * NANOS_PER_CYCLE)
            if cycles < budget and not core.waiting:
                clock.tick(core.execute_instruction() * NANOS_PER_CYCLE)
