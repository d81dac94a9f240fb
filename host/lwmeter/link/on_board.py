"""The laptop's errands on the board. This is MicroPython: it is sent at each connection, never imported.

It uses nothing of the firmware, so it also serves a stock board, and one whose firmware is old or broken.
Paths are bytes, because a name on a damaged flash need not be UTF-8.
"""
# ruff: noqa: PTH102, PTH104, PTH107, PTH116, PTH123, SIM105

import binascii
import gc
import hashlib
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, BinaryIO

    board: Any = None  # meter.service puts it into the commands' globals
    incoming: BinaryIO


def ask(request: bytes, checksum: int) -> None:
    """Print what `request` evaluates to. Checksums guard both ways, since an ESP32's UART has none."""
    if binascii.crc32(request) != checksum:
        raise ValueError("a garbled request")
    answer = repr(eval(request))
    print(binascii.crc32(answer.encode()), answer)


def identify() -> "dict[str, Any]":
    meter = globals().get("board")
    try:
        uid = meter.uid if meter else __import__("machine").unique_id().hex()
    except (ImportError, AttributeError):
        uid = ""
    about = sys.implementation
    return {
        "served": "board" in globals(),
        "board": meter.name if meter else None,
        "firmware": getattr(sys.modules.get("lwcore"), "VERSION", None),
        "fault": globals().get("fault"),
        "uid": uid,
        "heap": getattr(meter, "heap", 0) or gc.mem_alloc() + gc.mem_free(),  # type: ignore[attr-defined]
        "python": about.name,
        "version": tuple(about.version[:3]),
        "mpy": getattr(about, "_mpy", 0),
        "machine": getattr(about, "_machine", sys.platform),
    }


def entries(folder: bytes) -> "list[tuple[bytes, int | None]]":
    """Names with their sizes, None for a folder."""
    try:
        listing = os.ilistdir(folder)  # type: ignore[attr-defined]
    except OSError as error:
        if error.errno != 2:  # ENOENT
            raise
        return []
    found: list[tuple[bytes, int | None]] = []
    for name, kind, _, *size in listing:
        name = name.encode() if isinstance(name, str) else name  # as the root's names always are
        if kind == 0x4000:
            found.append((name, None))
        else:  # littlefs lists the size. Its stat would search the folder again for every file
            found.append((name, size[0] if size else os.stat(folder + b"/" + name)[6]))
    return found


def sha256(path: bytes, size: int) -> str:
    """Of the file's first `size` bytes."""
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while size > 0 and (data := file.read(min(size, 1024))):
            digest.update(data)
            size -= len(data)
    return digest.digest().hex()


def read(path: bytes, start: int, size: int) -> bytes:
    with open(path, "rb") as file:
        file.seek(start)
        return binascii.b2a_base64(file.read(size))


def begin(path: bytes) -> None:
    global incoming
    parts = path.split(b"/")
    for depth in range(2, len(parts)):
        try:
            os.mkdir(b"/".join(parts[:depth]))
        except OSError as error:
            if error.errno != 17:  # EEXIST
                raise
    incoming = open(path + b".part", "wb")  # noqa: SIM115


def append(text: bytes) -> None:
    incoming.write(binascii.a2b_base64(text))


def finish(path: bytes, digest: str) -> bool:
    """Put the new file in the old one's place, if the flash holds what the laptop sent."""
    incoming.close()
    sound = holds(path + b".part", digest)
    if sound:
        os.rename(path + b".part", path)
    return sound


def abandon(path: bytes) -> None:
    try:
        incoming.close()
    except (OSError, NameError):  # the flash is full, or the file was never opened
        pass
    try:
        os.remove(path + b".part")
    except OSError:
        pass


def holds(path: bytes, digest: str) -> bool:
    return sha256(path, os.stat(path)[6]) == digest


def remove(path: bytes, digest: "str | None") -> bool:
    """Whether the file is gone. It may be so already, if the link broke before the last answer."""
    try:
        if digest and not holds(path, digest):
            return False
        os.remove(path)
    except OSError as error:
        if error.errno != 2:  # ENOENT
            raise
    return True


def space() -> "tuple[int, int]":
    """The size of a block, and the number that are free."""
    _, block_bytes, blocks, _, free = os.statvfs("/")[:5]
    return block_bytes, free if 0 <= free <= blocks else 0  # littlefs's estimate wraps round when nearly full


def set_clock(*time: int) -> None:
    board.set_clock(*time)


def self_test() -> "Any":
    from meter import selftest, settings

    in_force = settings.load(board.root)
    return selftest.run(board, in_force), in_force
