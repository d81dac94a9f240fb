"""A Pico W, Pico 2 or Pico 2 W on the Unix port, since no emulator runs their MicroPython.

It lays ports/rp2's `machine`, `rp2` and `_rp2` over the ESP32's stand-ins. test_other_picos.py gives it
the chip's registers, and checks those against the Pico SDK.
"""

import sys
from array import array

import fake_esp32
from fake_esp32 import world


class Registers:
    """Of the watchdog. Any other address is a fault."""

    def __init__(self, chip):
        self._chip = chip
        self.scratch0 = self.scratch4 = 0

    def __getitem__(self, address):
        return getattr(self, self._scratch(address))

    def _scratch(self, address):
        chip = self._chip
        names = {chip["WATCHDOG_SCRATCH0_OFFSET"]: "scratch0", chip["WATCHDOG_SCRATCH4_OFFSET"]: "scratch4"}
        return names[address - chip["WATCHDOG_BASE"]]

    def __setitem__(self, address, value):
        chip = self._chip
        if address == chip["WATCHDOG_BASE"] + chip["REG_ALIAS_CLR_BITS"] + chip["WATCHDOG_CTRL_OFFSET"]:
            if value & chip["WATCHDOG_CTRL_ENABLE_BITS"]:
                world.watchdog_ms = None
        else:
            setattr(self, self._scratch(address), value)


class Anything:
    def __init__(self, **attributes):
        for name, value in attributes.items():
            setattr(self, name, value)

    def __getattr__(self, name):
        return lambda *_, **__: None


class Sys:
    platform = "rp2"

    def __getattr__(self, name):
        return getattr(sys, name)


def plug_in(name, chip):
    machine, registers, channels = sys.modules["machine"], Registers(chip), []

    class DMA(Anything):
        """It knows the capture's plan: the first channel fills blocks, and the second counts them."""

        def __init__(self):
            self.channel = len(channels)
            self.registers = memoryview(array("I", range(16)))
            channels.append(self)

        def pack_ctrl(self, treq_sel=None, ring_size=0, **_):
            assert treq_sel in (None, chip["DREQ_PIO0_RX0"])
            assert ring_size < 16
            self._ring = 1 << ring_size

        def config(self, read, count, write=None, **_):
            assert count & chip["COUNT_BITS"] == count, "the count's top bits set a mode"
            if self.channel == 1:
                assert read == chip["SRAM_BASE"]
            if self.channel == 2:
                assert 4 * write[0] == chip["DMA_CH0_AL2_WRITE_ADDR_TRIG_OFFSET"]
            self._first, self._count, self._began = read, count, world.us

        @property
        def count(self):
            return self._count - self._frames() % self._count

        @property
        def read(self):
            return self._first + self._frames() // channels[0]._count % self._ring

        def _frames(self):
            return (world.us - self._began) * 48 // 1000

        def close(self):
            channels.remove(self)

    class WDT(fake_esp32.WDT):
        def __init__(self, timeout):
            assert timeout <= 8388
            super().__init__(timeout=timeout)
            registers.scratch4 = chip["WATCHDOG_NON_REBOOT_MAGIC"]

    class ADC:
        def __init__(self, pin):
            self._gpio = pin.gpio

        def read_u16(self):
            radio_has_it = " W " in name and self._gpio == chip["PICO_VSYS_PIN"]
            pulled_down = radio_has_it and not world.driven.get(chip["CYW43_DEFAULT_PIN_WL_CS"])
            return round((30_000 if pulled_down else world.microvolts) / 3.3e6 * 65535)

    fake_esp32.Pin.PULL_DOWN = 1
    machine.mem32, machine.WDT, machine.ADC = registers, WDT, ADC
    pio = Anything(OUT_LOW=2, JOIN_RX=2)
    sys.modules["rp2"] = Anything(PIO=pio, asm_pio=lambda **_: id)
    sys.modules["_rp2"] = Anything(DMA=DMA, StateMachine=lambda _: Anything())
    sys.modules["sys"] = pretence = Sys()
    pretence.implementation = Anything(_machine=name)
    for module in [module for module in sys.modules if module.startswith("meter")]:
        del sys.modules[module]
