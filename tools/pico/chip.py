"""A whole Pico in rp2040py, running the stock MicroPython of a UF2 file, with the meter's default wiring."""

import contextlib
import os
import select
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterator
from pathlib import Path

from rp2040py.device.bootrom import BOOTROM_B1
from rp2040py.device.load_flash import load_uf2
from rp2040py.execute_batch import execute_batch
from rp2040py.memory_map import FLASH_START_ADDRESS
from rp2040py.simulator import Simulator
from rp2040py.usb.cdc import USBCDC
from rp2040py.utils.logging import ConsoleLogger, LogLevel

from lwmeter.shipped import firmware, micropython
from tools.pico.core import Core
from tools.pico.panel import Panel
from tools.pico.parts import I2cDisplay

PINS = {"sck": 16, "ws": 17, "sd": 18, "up": 10, "ok": 11, "down": 12, "buzzer": 15}
_FLASH_BYTES = 2 << 20
_CLOCK_TICK_BATCH = 1


def littlefs(files: dict[str, bytes]) -> bytes:
    """A filesystem with these files, by path: far quicker than the chip's USB could put them there."""
    with tempfile.TemporaryDirectory() as scratch:
        folder, image = Path(scratch, "files"), Path(scratch, "littlefs")
        folder.mkdir()
        for path, content in files.items():
            file = folder / path.lstrip("/")
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(content)
        script = Path(__file__).with_name("make_flash.py")
        subprocess.run(
            micropython.command("-X", "heapsize=8M", str(script), str(folder), str(image)), check=True
        )
        return image.read_bytes()


class EmulatedPico:
    """Time passes only inside `run`, `run_until` and `port`. It is the chip's time throughout."""

    def __init__(self, uf2: Path, filesystem: bytes = b"") -> None:
        # The bare chip: rp2040py's own boards would look for an image on the network.
        self._simulator = Simulator()
        self.mcu = mcu = self._simulator.rp2040
        mcu.logger = ConsoleLogger(LogLevel.ERROR)
        mcu.load_bootrom(BOOTROM_B1)
        load_uf2(uf2, mcu)
        mcu.flash[_FLASH_BYTES - len(filesystem) : _FLASH_BYTES] = filesystem
        self.core = Core(mcu)
        self.stepwise = False
        """Whether rp2040py runs every instruction itself, as its PIO needs. That is slow."""
        self.resets = 0
        mcu.watchdog.on_watchdog_trigger = self._reset
        self.panel = Panel()
        I2cDisplay(mcu, self.panel)
        for button in ("up", "ok", "down"):
            mcu.gpio[PINS[button]].set_input_value(True)

        self.received = bytearray()
        self._unsent = bytearray()
        self._wanted: tuple[int, int] | None = None
        self._cdc = USBCDC(mcu.usb_ctrl)
        self._cdc.on_serial_data = self.received.extend
        self._answer_read, mcu.usb_ctrl.on_endpoint_read = mcu.usb_ctrl.on_endpoint_read, self._read_wanted
        mcu.core.pc = FLASH_START_ADDRESS

    @property
    def seconds(self) -> float:
        return self.mcu.clock.nanos / 1e9

    @property
    def connected(self) -> bool:
        return self._cdc.dtr

    def run(self, seconds: float) -> None:
        self._transmit()
        if not self.stepwise:
            self.core.run(seconds * 1e9)
            return
        end = self.mcu.clock.create_alarm(self._stop)
        end.schedule(seconds * 1e9)
        self._simulator.stopped = False
        while not self._simulator.stopped:
            execute_batch(self._simulator, _CLOCK_TICK_BATCH)
            self._transmit()

    def run_until(self, condition: Callable[[], object], seconds: float, step: float = 0.005) -> None:
        deadline = self.seconds + seconds
        while not condition():
            assert self.seconds < deadline, (
                f"not within {seconds} s; the console said {bytes(self.received)!r}"
            )
            self.run(step)

    def hold(self, button: str, held: bool) -> None:
        self.mcu.gpio[PINS[button]].set_input_value(not held)

    def send(self, data: bytes) -> None:
        self._unsent += data

    def execute(self, code: str, seconds: float = 20) -> str:
        """What `code` prints in MicroPython's raw REPL. It imports the firmware's names as written."""
        code = firmware.shrunk("pico").script(code)
        self.run_until(lambda: self.connected, 5)
        self.received.clear()
        self.send(b"\r\x01")
        self.run_until(lambda: self.received.endswith(b"raw REPL; CTRL-B to exit\r\n>"), 10)
        self.received.clear()
        self.send(code.encode() + b"\x04")
        self.run_until(lambda: self.received.count(b"\x04") == 2, seconds)
        output, error, _ = self.received.removeprefix(b"OK").decode().split("\x04")
        assert not error, error
        return output

    def write(self, path: str, data: bytes) -> None:
        self.execute(f"file = open({path!r}, 'wb')")
        for at in range(0, len(data), 4096):
            self.execute(f"file.write({data[at : at + 4096]!r})")
        self.execute("file.close()")

    @contextlib.contextmanager
    def port(self, overhear: Callable[[bytes], None] | None = None) -> Iterator[str]:
        """Runs the chip in the background, with its USB serial port on a pseudo-terminal.

        `overhear` is called after each of the chip's milliseconds, with what it has sent in it.
        """
        import tty

        master, slave = os.openpty()
        tty.setraw(slave)
        os.set_blocking(master, False)
        done = threading.Event()

        def take() -> None:
            if select.select([master], [], [], 0)[0]:
                self.send(os.read(master, 4096))

        def serve() -> None:
            while not done.is_set():
                take()
                known = len(self.received)
                self.run(0.001)
                if overhear:
                    overhear(bytes(self.received[known:]))
                with contextlib.suppress(BlockingIOError):
                    del self.received[: os.write(master, self.received)]

        self.received.clear()
        thread = threading.Thread(target=serve)
        thread.start()
        try:
            yield os.ttyname(slave)
        finally:
            done.set()
            thread.join()
            take()  # the laptop's last word
            os.close(master)
            os.close(slave)

    def _stop(self) -> None:
        self._simulator.stopped = True

    def _reset(self) -> None:
        self.resets += 1
        self._wanted = None
        self.mcu.enter_reset(from_watchdog=True)
        self.mcu.leave_reset()

    def _read_wanted(self, endpoint: int, size: int) -> None:
        # rp2040py answers at once with an empty packet, an interrupt every 10 µs. A real host stays silent.
        if endpoint:
            self._wanted = endpoint, size
            self._transmit()
        else:
            self._answer_read(endpoint, size)

    def _transmit(self) -> None:
        if self._wanted and self._unsent:
            (endpoint, size), self._wanted = self._wanted, None
            self.mcu.usb_ctrl.endpoint_read_done(endpoint, self._unsent[:size])
            del self._unsent[:size]
