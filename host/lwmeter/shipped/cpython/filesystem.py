"""MicroPython's `os` and `open` over folders of the laptop's, the same on every system.

As on littlefs, what is written reaches the folder when the file is flushed or closed. In between no file
of the laptop's is open, so Windows lets the firmware rename or remove one that it is still reading.
"""

import builtins
import errno
import io
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import Any

from lwmeter.shipped.cpython.console import Console

# A board's numbers, which a laptop's system need not share.
ERRNO = {
    "EPERM": 1, "ENOENT": 2, "EIO": 5, "EBADF": 9, "EAGAIN": 11, "ENOMEM": 12, "EACCES": 13, "EEXIST": 17,
    "ENODEV": 19, "ENOTDIR": 20, "EISDIR": 21, "EINVAL": 22, "ENOSPC": 28, "EROFS": 30, "ENOTEMPTY": 39,
    "ETIMEDOUT": 110,
}  # fmt: skip
OS = (
    "chdir",
    "getcwd",
    "ilistdir",
    "listdir",
    "mkdir",
    "remove",
    "rename",
    "rmdir",
    "stat",
    "statvfs",
    "sync",
)

_FOLDER, _FILE = 0x4000, 0x8000
_BLOCK = 4096
_BUSY_SECONDS = 1.0  # for which Windows may refuse a file that a virus scanner is looking at

Name = str | bytes


class OSError(builtins.OSError):
    """MicroPython's, which has no subclasses, and whose first argument is its `errno`."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.errno = arguments[0] if arguments else None


class FileSystem:
    """`flash` is "/". Each of `read_only` appears in it under its name, but is not listed."""

    def __init__(self, flash: Path | None, read_only: dict[str, Path], console: Console) -> None:
        self._flash, self._read_only, self._console = flash, read_only, console
        self._here: list[str] = []

    def open(self, name: Name, mode: str = "r", *_: Any, **__: Any) -> Any:
        writes = bool({*"wax+"} & {*mode})
        with self._reach(name, writes) as path:
            if path.is_dir():
                raise _error("EISDIR")
            if "r" not in mode:
                path.open(mode.strip("bt+") + "b").close()
            file = _File(path.read_bytes(), self, "/" + "/".join(self._parts(name)) if writes else None)
        file.appends = "a" in mode
        file.seek(0, io.SEEK_END if file.appends else io.SEEK_SET)
        return file if "b" in mode else io.TextIOWrapper(file, "utf-8", newline="\n", write_through=True)

    def commit(self, name: str, start: int, content: bytes) -> None:
        with self._reach(name, writes=True) as path, path.open("r+b") as file:
            file.seek(start)
            file.write(content)

    def ilistdir(self, name: Name = "") -> Iterator[tuple[Name, int, int, int]]:
        with self._reach(name) as folder:
            found = [(path.name, *_kind_and_size(path)) for path in sorted(folder.iterdir())]
        return (
            (entry if isinstance(name, str) else entry.encode(errors="surrogateescape"), kind, 0, size)
            for entry, kind, size in found
        )

    def listdir(self, name: Name = "") -> list[Name]:
        return [entry[0] for entry in self.ilistdir(name)]

    def stat(self, name: Name) -> tuple[int, ...]:
        with self._reach(name) as path:
            kind, size = _kind_and_size(path)
            return (kind, 0, 0, 0, 0, 0, size, *[int(path.stat().st_mtime)] * 3)

    def statvfs(self, name: Name) -> tuple[int, ...]:
        with self._reach(name) as path:
            total, _, free = shutil.disk_usage(path)
        return _BLOCK, _BLOCK, total // _BLOCK, free // _BLOCK, free // _BLOCK, 0, 0, 0, 0, 255

    def mkdir(self, name: Name) -> None:
        with self._reach(name, writes=True) as path:
            path.mkdir()

    def rmdir(self, name: Name) -> None:
        with self._reach(name, writes=True) as path:
            path.rmdir()

    def remove(self, name: Name) -> None:
        with self._reach(name, writes=True) as path:
            _patiently(path.rmdir if path.is_dir() else path.unlink)

    def rename(self, old: Name, new: Name) -> None:
        with self._reach(old, writes=True) as source, self._reach(new, writes=True) as target:
            _patiently(source.replace, target)

    def chdir(self, name: Name) -> None:
        if self.stat(name)[0] != _FOLDER:
            raise _error("ENOTDIR")
        self._here = self._parts(name)

    def getcwd(self) -> str:
        return "/" + "/".join(self._here)

    def sync(self) -> None:
        pass

    def _parts(self, name: Name) -> list[str]:
        text = name if isinstance(name, str) else bytes(name).decode(errors="surrogateescape")
        if {*"\\:\0"} & {*text}:  # on Windows these could lead out of the folder
            raise _error("EINVAL")
        parts = [] if text.startswith("/") else list(self._here)
        for part in PurePosixPath(text.lstrip("/")).parts:
            parts = parts[:-1] if part == ".." else [*parts, part]
        return parts

    @contextmanager
    def _reach(self, name: Name, writes: bool = False) -> Iterator[Path]:
        """The laptop's path. Its errors come out as a board's."""
        self._console.check_power()
        parts = self._parts(name)
        mounted = self._read_only.get(parts[0]) if parts else None
        if writes and (mounted or not parts):
            raise _error("EROFS" if mounted else "EEXIST")
        folder = mounted or self._flash
        if folder is None:
            raise _error("ENOENT")
        try:
            yield folder.joinpath(*parts[bool(mounted) :])
        except OSError:
            raise
        except builtins.OSError as error:
            raise _error(errno.errorcode.get(error.errno or 0, "EIO")) from None


class _File(io.BytesIO):
    """`name` is None for a file that is only read."""

    appends = False

    def __init__(self, content: bytes, files: FileSystem, name: str | None) -> None:
        super().__init__(content)
        self._files, self._name = files, name
        self._changed_from: int | None = None

    def write(self, data: Any) -> int:
        if self._name is None:
            raise _error("EBADF")
        start = self.seek(0, io.SEEK_END) if self.appends else self.tell()
        self._changed_from = start if self._changed_from is None else min(start, self._changed_from)
        return super().write(data.encode() if isinstance(data, str) else data)

    def flush(self) -> None:
        start, self._changed_from = self._changed_from, None
        if self._name and start is not None:
            self._files.commit(self._name, start, self.getvalue()[start:])

    def close(self) -> None:
        try:
            self.flush()
        finally:
            super().close()

    def __del__(self) -> None:
        with suppress(BaseException):  # the power may be gone
            self.close()


def _error(name: str) -> OSError:
    return OSError(ERRNO.get(name, ERRNO["EIO"]))


def _kind_and_size(path: Path) -> tuple[int, int]:
    return (_FOLDER, 0) if path.is_dir() else (_FILE, path.stat().st_size)


def _patiently(change: Any, *arguments: Path) -> None:
    deadline = time.monotonic() + _BUSY_SECONDS
    while time.monotonic() < deadline:
        with suppress(PermissionError):
            change(*arguments)
            return
        time.sleep(0.02)
    change(*arguments)
