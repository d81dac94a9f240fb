"""On MicroPython's Unix port: the start of link.FlashBoard, as far as main.py. The REPL follows.

Machine code for another chip cannot run here, so the board's module and the app are stand-ins. main.py, the
bundle, the supervisor and the service are those that were installed.
"""
# ruff: noqa: PTH123, PTH208, SIM115

import json
import os
import select
import sys
import time

import vfs  # type: ignore[import-not-found]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

CHIP = json.loads(os.getenv("CHIP") or "{}")
BLOCK = 4096
_COUNT_BLOCKS, _TELL_BLOCK_SIZE, _ERASE = 4, 5, 6


class Flash:
    def __init__(self) -> None:
        self._file = open(CHIP["image"], "r+b")
        self._blocks = os.stat(CHIP["image"])[6] // BLOCK  # noqa: PTH116

    def readblocks(self, block: int, buffer: bytearray, offset: int = 0) -> None:
        self._file.seek(block * BLOCK + offset)
        self._file.readinto(buffer)

    def writeblocks(self, block: int, buffer: bytes, offset: int = 0) -> None:
        self._file.seek(block * BLOCK + offset)
        self._file.write(buffer)

    def ioctl(self, operation: int, block: int) -> int:
        if operation == _ERASE:
            self.writeblocks(block, b"\xff" * BLOCK)
        return {_COUNT_BLOCKS: self._blocks, _TELL_BLOCK_SIZE: BLOCK}.get(operation, 0)


class Silent:
    """Whatever is asked of it does nothing."""

    def __init__(self, **attributes: "Any") -> None:
        for name, value in attributes.items():
            setattr(self, name, value)

    def __getattr__(self, name: str) -> "Any":
        return lambda *_: None


class Sys:
    platform = "rp2" if "RP2" in CHIP["machine"] else "esp32"
    implementation = Silent(
        name="micropython", version=CHIP["version"], _mpy=CHIP["mpy"], _machine=CHIP["machine"]
    )

    def __getattr__(self, name: str) -> "Any":
        return getattr(sys, name)


def make_board(name: str, settings: "Any") -> Silent:
    ticks_ms = time.ticks_ms  # type: ignore[attr-defined]
    return Silent(
        name=name,
        uid=CHIP["uid"],
        heap=CHIP["heap"],
        hung=False,
        bookmark=0,
        capture=Silent(),
        ticks_ms=ticks_ms,
    )


def run_app(board: Silent, settings: "Any", heartbeat: "Callable[[], None]") -> None:
    console = select.poll()
    console.register(sys.stdin, select.POLLIN)
    while True:
        heartbeat()
        console.poll()


def mount() -> None:
    flash = Flash()
    vfs.umount("/")
    try:
        filesystem = vfs.VfsLfs2(flash, readsize=256, progsize=256)
    except OSError:
        vfs.VfsLfs2.mkfs(flash, readsize=256, progsize=256)
        filesystem = vfs.VfsLfs2(flash, readsize=256, progsize=256)
    vfs.mount(filesystem, "/")


def boot() -> None:
    mount()
    sys.path[:] = [""]
    modules: dict[str, Any] = sys.modules
    modules["sys"] = Sys()
    modules["machine"] = Silent(unique_id=lambda: bytes.fromhex(CHIP["uid"]))
    modules["meter.boards.pico"] = modules["meter.boards.esp32"] = Silent(Pico=make_board, Esp32=make_board)
    modules["meter.app"] = Silent(run=run_app)
    if not CHIP["raw"] and "main.py" in os.listdir("/"):
        try:
            with open("/main.py") as main:
                exec(main.read(), {})
        except SystemExit:
            os.system("kill -9 $PPID")  # this process, which the port would take on to its REPL


boot()
