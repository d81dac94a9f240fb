"""Stand-ins for the far end of the cable, for the sync benchmark and the tests of sync and install."""

import contextlib
import json
import os
import select
import subprocess
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Self

from lwmeter.shipped import micropython
from lwmeter.virtual.port import SerialPort

PICO_BLOCKS = 352  # of 4096 bytes: the 1408 KiB that MicroPython leaves to files on a Pico
PICO = "Raspberry Pi Pico with RP2040"
MPY_ARMV6M = 6 | 3 << 8 | 4 << 10
MPY_ARMV7EMSP = 6 | 3 << 8 | 7 << 10
MPY_XTENSAWIN = 6 | 3 << 8 | 10 << 10


class Pty:
    """A pseudo-terminal that outlives its clients. `name` is the port, and `fd` the device's side of it."""

    def __init__(self) -> None:
        import tty  # Windows has none

        self.fd, self._port_side = os.openpty()
        tty.setraw(self._port_side)
        self.name = os.ttyname(self._port_side)

    def close(self) -> None:
        os.close(self.fd)
        os.close(self._port_side)


class FlashBoard:
    """A board with stock MicroPython: the Unix port's own REPL, over littlefs with a Pico's geometry.

    It claims to be the chip that it is told to be, and starts whatever main.py is on its flash, the file
    `image`. Of the firmware, the board's module and the app are stand-ins: see link_board.py.
    """

    def __init__(
        self,
        image: Path,
        machine: str = PICO,
        mpy: int = MPY_ARMV6M,
        version: tuple[int, int, int] = (1, 28, 0),
        blocks: int = PICO_BLOCKS,
        uid: str = "e66038b713abcdef",
        heap: int = 246_000,
    ) -> None:
        if not image.exists():
            image.write_bytes(b"\xff" * 4096 * blocks)
        self._chip = {"image": str(image), "machine": machine, "mpy": mpy, "version": version, "uid": uid}
        self._chip["heap"] = heap
        self._serial = SerialPort()
        self.port = self._serial.name
        self._on = True
        self._thread = threading.Thread(target=self._live, daemon=True)
        self._thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Cuts the power."""
        self._on = False
        self._thread.join()
        self._serial.close()

    def _live(self) -> None:
        """Each soft reset ends MicroPython's process, and another one takes its place."""
        raw = False
        while self._on:
            with subprocess.Popen(
                micropython.command("-i", "-c", "import link_board"),
                env={
                    "MICROPYPATH": str(Path(__file__).parent),
                    "CHIP": json.dumps(self._chip | {"raw": raw}),
                },
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
            ) as chip:
                assert chip.stdin and chip.stdout
                with contextlib.suppress(BrokenPipeError):
                    self._relay(chip.stdin.fileno(), chip.stdout.fileno())
                chip.kill()
            raw = self._serial.left_raw_repl
            self._serial.print(b"MPY: soft reboot\r\n")
            self._serial.restart(raw=raw)

    def _relay(self, chip_input: int, chip_output: int) -> None:
        serial = self._serial
        while self._on:
            del serial.to_chip[: os.write(chip_input, serial.to_chip)]
            ready = select.select([serial.fd, chip_output], [], [], 0.02)[0]
            if serial.fd in ready:
                serial.read()
            if chip_output in ready:
                if not (data := os.read(chip_output, 65536)):
                    return
                serial.print(data)
            serial.write()


class Cable:
    """A second port, named `link`, that leads to `far_port` and records what passes.

    `outward` may change what the laptop sends before it arrives, and `inward` what the board sends.
    """

    def __init__(self, far_port: str, link: Path) -> None:
        self.port = str(link)
        self.sent, self.received = bytearray(), bytearray()
        self.outward: Callable[[bytes], bytes] = bytes
        self.inward: Callable[[bytes], bytes] = bytes
        self._link = link
        self._far = os.open(far_port, os.O_RDWR | os.O_NOCTTY)
        self._near: Pty | None = None
        self._open = True
        self.plug()
        self._thread = threading.Thread(target=self._carry, daemon=True)
        self._thread.start()

    def plug(self) -> None:
        self._near = Pty()
        self._link.symlink_to(self._near.name)

    def pull(self) -> None:
        """The port disappears, as a USB one does."""
        if self._near:
            self._link.unlink()
            self._near.close()
            self._near = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._open = False
        self._thread.join()
        self.pull()
        os.close(self._far)

    def _carry(self) -> None:
        while True:
            near = self._near
            ready = select.select([self._far, *([near.fd] if near else [])], [], [], 0.02)[0]
            if not ready and not self._open:
                return
            if near and near is self._near and near.fd in ready:
                self.sent += (data := os.read(near.fd, 4096))
                os.write(self._far, self.outward(data))
            if self._far in ready:
                self.received += (data := os.read(self._far, 4096))
                data = self.inward(data)
                if near and near is self._near:
                    os.write(near.fd, data)
