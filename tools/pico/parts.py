"""What is wired to the emulated Pico: a microphone and a display."""

import itertools
from collections.abc import Callable, Iterator
from typing import Any

from tools.pico.panel import Panel

CPU_HZ = 125_000_000
_SRAM = 0x2000_0000
_BURST = 4  # frames that the PIO's FIFO holds


def _frame_nanos(machine: Any) -> float:
    return 128 * (machine.clock_div_int + machine.clock_div_frac / 256) / CPU_HZ * 1e9


class RingMicrophone:
    """Writes the frames that are due where the DMA would, many at a time, and moves its counters on.

    That is quick enough for whole readings. `FifoMicrophone` tests the DMA itself.
    """

    _NANOS = 1e6

    def __init__(self, mcu: Any, take: Callable[[int], bytes]) -> None:
        self._mcu, self._take = mcu, take
        self._machine = mcu.pio[0].machines[0]
        self._delivered_at = 0.0
        self._alarm = mcu.clock.create_alarm(self._tick)
        self._alarm.schedule(0)
        self._read_register, mcu.dma.read_uint32 = mcu.dma.read_uint32, self._read_fresh

    @property
    def running(self) -> bool:
        return bool(self._machine.enabled)

    def _read_fresh(self, offset: int) -> int:
        self._deliver()
        return self._read_register(offset)

    def _tick(self) -> None:
        self._deliver()
        self._alarm.schedule(self._NANOS)

    def _deliver(self) -> None:
        now = self._mcu.clock.nanos
        if not self.running:
            self._delivered_at = now
            return
        period = _frame_nanos(self._machine)
        frames = int((now - self._delivered_at) / period)
        fed = (each for each in self._mcu.dma.channels if each.active and each.treq == self._machine.dreq_rx)
        if not frames or not (channel := next(fed, None)):
            return
        frames = min(frames, channel._trans_count)
        self._delivered_at += frames * period
        # The last word goes through the channel itself, with all that follows from it.
        words, at = self._take(frames), channel._write_addr - _SRAM
        self._mcu.sram[at : at + len(words) - 4] = words[:-4]
        channel._write_addr += len(words) - 4
        channel._trans_count -= frames - 1
        self._machine.rx_fifo.push(int.from_bytes(words[-4:], "little"))
        channel.transfer()
        if not channel.active:
            self._alarm.schedule(1)  # for the rest, once the next channels have had their turn


class FifoMicrophone:
    """Hands whole words to the PIO's FIFO, at the rate that its divider gives, in the program's stead.

    Clocking each bit through Python is too slow for whole readings; `WireMicrophone` tests that part.
    From the FIFO on, the DMA and everything after it are the real thing.
    """

    def __init__(self, mcu: Any) -> None:
        self.words: Iterator[int] = itertools.repeat(0)
        self.frames = 0
        self._mcu = mcu
        self._alarm = mcu.clock.create_alarm(self._deliver)
        self._alarm.schedule(0)

    def _deliver(self) -> None:
        pio = self._mcu.pio[0]
        machine = pio.machines[0]
        if not machine.enabled:
            self._alarm.schedule(50_000)
            return
        pio.stopped = True
        for word in itertools.islice(self.words, _BURST):
            machine.rx_fifo.push(word)
        self.frames += _BURST
        self._mcu.dma.set_dreq(machine.dreq_rx)
        self._alarm.schedule(_BURST * _frame_nanos(machine))


class WireMicrophone:
    """An I2S slave as the Philips specification has it, bit by bit on the pins.

    It changes its data on SCK's falling edge, and a word's first bit follows the change of WS by one clock.
    """

    def __init__(self, mcu: Any, pins: dict[str, int], slot: int, words: Iterator[int]) -> None:
        self.clocks_per_slot: set[int] = set()
        self._ws, self._sd = mcu.gpio[pins["ws"]], mcu.gpio[pins["sd"]]
        self._slot, self._words = slot, words
        self._selected: int | None = None
        self._shift = 0
        self._clocks: int | None = None
        mcu.gpio[pins["sck"]].add_listener(self._edge)

    def _edge(self, state: Any, _previous: Any) -> None:
        if state.name == "LOW":
            self._sd.set_input_value(bool(self._shift & 1 << 31))
            self._shift <<= 1
        elif state.name == "HIGH":
            selected = int(self._ws.value.name == "HIGH")
            if self._clocks is not None:
                self._clocks += 1
            if selected != self._selected and self._selected is not None:
                if self._clocks is not None:
                    self.clocks_per_slot.add(self._clocks)
                self._clocks = 0
                self._shift = next(self._words) if selected == self._slot else 0
            self._selected = selected


class I2cDisplay:
    """Puts a `Panel` on an I2C block, and takes the time that the bytes take at 400 kHz."""

    _BYTE_NANOS = 9 / 400_000 * 1e9

    def __init__(self, mcu: Any, panel: Panel) -> None:
        self._bus = bus = mcu.i2c[0]
        self._panel = panel
        self._message = bytearray()
        self._clock = mcu.clock
        bus.on_connect = lambda address, _mode: bus.complete_connect(address == panel.address)
        bus.on_write_byte = self._write
        bus.on_stop = self._stop

    def _write(self, byte: int) -> None:
        self._message.append(byte)
        self._clock.tick(self._BYTE_NANOS)  # the driver would only spin meanwhile, which is slow to emulate
        self._bus.complete_write(True)

    def _stop(self) -> None:
        self._panel.receive(self._message)
        self._message = bytearray()
        self._bus.complete_stop()
