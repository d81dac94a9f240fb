"""Stand-ins for `machine`, `esp32`, `gc` and `time` that behave as MicroPython 1.28's esp32 port does.

They follow ports/esp32/machine_{i2s,pin,i2c,wdt,rtc,adc}.c, py/gc.c and ESP-IDF's i2s_channel_read. Time is
simulated.
"""

import gc as real_gc
import io
import sys
import time as real_time

from panel import Panel


class World:
    def __init__(self):
        self.us = 0
        self.ticks_ms_at_start = (real_time.ticks_add(0, -1) + 1) - 1500  # so the clock wraps in every test
        self.slots = [bytes(1024), bytes(1024)]
        """The words of the left and right slots, played in a loop from the first start of I2S."""
        self.rate = 48_000
        self.read_sizes = None
        """If set, the most bytes that each readinto() returns, in turn."""
        self.interrupts_off = False
        self.low = set()
        self.driven = {}
        self.microvolts = 0
        self.panel = Panel()
        self.cpu_hz = 160_000_000
        self.reset_cause = 1
        self.datetime = (2000, 1, 1, 5, 0, 0, 0, 0)
        self.watchdog_ms = self.fed_us = None
        self.i2s = None
        self.frames = 0.0
        self.rtc_memory = b""
        """It outlives every reset but a power cut."""
        self.bus_stuck = False
        """With `low` it is a line that is held down, and without it the chip's own logic that hangs."""
        self.pieces = [110_592, 14_336, 2_048]
        """The free blocks of the system's heap."""
        self.heap = 56_000
        self.collecting_us_per_kb = 50

    def grow_heap(self):
        """As it does whenever it is full: by up to its own size, out of the system's largest block."""
        largest = max(self.pieces)
        taken = min(largest, self.heap)
        self.pieces[self.pieces.index(largest)] -= taken
        self.heap += taken - taken * 3 // 128

    def advance(self, ms):
        self.us += int(ms * 1000)
        if self.i2s:
            self.frames += ms * self.rate / 1000
            self.i2s.fill()

    @property
    def bitten(self):
        return self.watchdog_ms is not None and self.us - self.fed_us > 1000 * self.watchdog_ms


world = World()


class I2S(io.IOBase):
    RX, MONO, STEREO = 1, 0, 1
    _POLL, _EINVAL = 3, 22

    def __init__(self, id, *, sck, ws, sd, mode, bits, format, rate, ibuf):
        assert (id, mode, bits, rate) == (0, self.RX, 32, 48_000)
        assert all(isinstance(pin, Pin) for pin in (sck, ws, sd))
        if world.i2s:
            world.i2s.deinit()
        if max(world.pieces) < ibuf:
            raise OSError(12)
        self._piece, self._bytes = world.pieces.index(max(world.pieces)), ibuf
        world.pieces[self._piece] -= ibuf
        self._stereo = format == self.STEREO
        self._capacity = max(ibuf // (256 * 8), 2) - 1
        self._queue = []  # the first frame of each full DMA buffer
        self._next = int(world.frames)
        self._at = self._left = self._reads = 0
        self._polled = False
        world.i2s = self

    def fill(self):
        while self._next + 256 <= world.frames:
            if not world.interrupts_off:
                if len(self._queue) == self._capacity:
                    self._queue.pop(0)
                self._queue.append(self._next)
            self._next += 256

    def ioctl(self, request, _argument):
        if request != self._POLL:
            return -self._EINVAL
        self._polled = True
        return 0

    def readinto(self, buffer):
        assert world.i2s is self and self._polled, "this read would block"
        size = 8 if self._stereo else 4
        assert len(buffer) % size == 0
        wanted = len(buffer)
        if world.read_sizes:
            self._reads += 1
            wanted = min(wanted, world.read_sizes[self._reads % len(world.read_sizes)])
        done = 0
        while done < wanted:
            if not self._left or self._capacity - len(self._queue) <= 1:
                if not self._queue:
                    break
                self._at, self._left = self._queue.pop(0), 256
            frames = min(30, self._left, (wanted - done) // size)  # the port reads 240 bytes at a time
            buffer[done : done + frames * size] = self._frames(frames)
            done += frames * size
            self._at += frames
            self._left -= frames
        return done

    def _frames(self, count):
        if self._stereo:
            return b"".join(_words(slot, self._at + i, 1) for i in range(count) for slot in world.slots)
        return _words(world.slots[0], self._at, count)

    def deinit(self):
        world.pieces[self._piece] += self._bytes
        world.i2s = None


def _words(slot, first, count):
    at = 4 * first % len(slot)
    words = slot[at : at + 4 * count]
    return words + slot[: 4 * count - len(words)]


class Pin:
    IN, OUT, PULL_UP = 1, 3, 2

    def __init__(self, gpio, mode=None, pull=None, *, value=None):
        self.gpio, self.pull = gpio, pull
        if mode == self.OUT:
            world.driven[gpio] = value

    def __call__(self, value=None):
        if value is None:
            return int(self.pull == self.PULL_UP and self.gpio not in world.low)
        world.driven[self.gpio] = int(value)
        return None


class I2C:
    def __init__(self, id, *, scl, sda):
        assert id in (0, 1) and isinstance(scl, Pin) and isinstance(sda, Pin)
        scl.pull = sda.pull = Pin.PULL_UP

    def writeto(self, address, message):
        if world.bus_stuck:
            world.advance(100 * (1 + len(message)))
            raise OSError(116)
        if not world.panel or address != world.panel.address:
            raise OSError(19)
        world.panel.receive(message)
        world.advance((1 + len(message)) * 9 / 400)


class ADC:
    def __init__(self, pin):
        assert isinstance(pin, Pin)

    def read_uv(self):
        return world.microvolts


class RTC:
    def datetime(self, value=None):
        if value:
            assert len(value) == 8
            world.datetime = value
        return world.datetime

    def memory(self, value=None):
        if value is not None:
            world.rtc_memory = value
        return world.rtc_memory


class WDT:
    def __init__(self, id=0, timeout=5000):
        assert 0 < timeout < 1 << 30
        world.watchdog_ms = timeout
        self.feed()

    def feed(self):
        world.fed_us = world.us


class _Machine:
    I2S, Pin, I2C, ADC, RTC, WDT = I2S, Pin, I2C, ADC, RTC, WDT
    WDT_RESET = 3

    def freq(self, hertz):
        world.cpu_hz = hertz

    def unique_id(self):
        return b"\x24\x0a\xc4\x01\x02\x03"

    def reset_cause(self):
        return world.reset_cause


class _Time:
    def __init__(self):
        self.ticks_diff = real_time.ticks_diff

    def ticks_ms(self):
        return real_time.ticks_add(world.ticks_ms_at_start, world.us // 1000)

    def ticks_us(self):
        return world.us

    def sleep_ms(self, ms):
        world.advance(ms)


class _Esp32:
    HEAP_DATA = 4

    def idf_heap_info(self, _capabilities):
        return [(piece, piece, piece, piece) for piece in world.pieces]


class _Gc:
    """Objects are taken to be half as large as on this port, whose words have 64 bits."""

    def __init__(self):
        real_gc.collect()
        self._rig = real_gc.mem_alloc()

    def collect(self):
        real_gc.collect()
        world.advance(self.mem_alloc() / 1000 * world.collecting_us_per_kb / 1000)

    def mem_alloc(self):
        return (real_gc.mem_alloc() - self._rig - sum(map(len, world.slots))) // 2

    def mem_free(self):
        return world.heap - self.mem_alloc() + max(world.pieces)


sys.modules["esp32"] = _Esp32()
sys.modules["gc"] = _Gc()
sys.modules["machine"] = _Machine()
sys.modules["time"] = _Time()
