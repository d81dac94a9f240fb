"""Imports the firmware's modules out of one file.

littlefs gives each file whole blocks of 4 KiB, and most modules fill less than half of one. As separate
files they would take the room of ten sessions from a Pico. So `lwmeter install` joins them into MODULES:

    the number of modules and folders, the CRC-32 of each one's path, and where each starts (0 for a folder),
    all as words of 32 bits, least byte first
    the .mpy files, one after the other

Fonts and texts are read in place, so they stay files of their own, in FOLDER.
"""

import binascii
import io
import os
import sys

import vfs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

FOLDER = "/lwmeter"
MODULES = FOLDER + "/modules.bin"

_MOUNT_POINT = "/m"  # short, since each module's path is interned
_IS_FOLDER, _IS_FILE = 0x4000, 0x8000
_ENOENT = 2
_ASK_BUFFER_SIZE, _LARGEST_READ = 11, 255


def mount() -> None:
    """Does nothing where the modules are plain files, as on the virtual meter."""
    if FOLDER[1:] in os.listdir("/"):
        # Files may stand in for these, so MicroPython would search the flash at every import of one.
        for name in ("array", "binascii", "io", "json", "os", "select", "struct", "time"):
            sys.modules[name] = __import__(name)
        vfs.mount(_Bundle(), _MOUNT_POINT, readonly=True)
        sys.path.insert(0, _MOUNT_POINT)


class _Reader(io.IOBase):
    """Lends the importer a file that stays open."""

    def __init__(self, file: "Any") -> None:
        self._source = file

    def readinto(self, buffer: bytearray) -> "Any":
        return self._source.readinto(buffer)

    def ioctl(self, request: int, _: int) -> int:
        return _LARGEST_READ if request == _ASK_BUFFER_SIZE else 0  # closing does nothing


class _Bundle:
    """As much of a filesystem as `import` and `open` ask for. It looks empty, so that backups pass it by."""

    def __init__(self) -> None:
        # It stays open: each opening takes 1 KB in one piece, which a full heap may not have.
        self._file = open(MODULES, "rb")  # noqa: SIM115
        self._reader = _Reader(self._file)
        count = int.from_bytes(self._file.read(4), "little")
        self._keys: bytes = self._file.read(4 * count)

    def mount(self, readonly: bool, mkfs: bool) -> None:
        pass

    def umount(self) -> None:
        pass

    def ilistdir(self, path: str) -> "Iterator[Any]":
        return iter(())

    def stat(self, path: str) -> "tuple[int, ...]":
        if path.endswith(".py"):
            raise OSError(_ENOENT)
        self._find(path)
        return (_IS_FILE if path.endswith(".mpy") else _IS_FOLDER,) + (0,) * 9

    def open(self, path: str, mode: str) -> "Any":
        if not path.endswith(".mpy"):
            return open(FOLDER + path[path.rfind("/") :], mode)
        number = self._find(path)
        # An .mpy file tells its own length, so the importer reads no further than this module.
        file = self._file
        file.seek(4 + len(self._keys) + 4 * number)
        file.seek(int.from_bytes(file.read(4), "little"))
        return self._reader

    def _find(self, path: str) -> int:
        at = self._keys.find(binascii.crc32(path.encode()).to_bytes(4, "little"))
        if at & 3:  # as -1 has
            raise OSError(_ENOENT)
        return at // 4
