"""Writing files so that none is left half done and nobody's work is lost, and staying inside a folder."""

import hashlib
import itertools
import os
import re
import secrets
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path

from lwmeter.errors import UserError

_LARGEST_OUTPUT = 500_000_000  # bytes; a longer file is not read to see whether it is ours
_LONGEST_STEM = 60  # characters, of up to three bytes each
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", re.IGNORECASE)  # on Windows

reach: ContextVar[tuple[Path, ...] | None] = ContextVar("reach", default=None)
"""If set, the resolved folders outside which no file is read, whatever a job or a link in them names."""


def is_inside(path: Path, folder: Path) -> bool:
    """As it is spelt, and then where its links lead: to follow a network path, Windows would connect."""
    spellings = (os.path.abspath, os.path.realpath)
    return all(Path(spelt(path)).is_relative_to(folder) for spelt in spellings)


def refuse_out_of_reach(path: Path) -> None:
    folders = reach.get()
    if folders is not None and not any(is_inside(path, folder) for folder in folders):
        raise UserError(f"{path}: lies outside the folder that the app has open. Copy it into that folder.")


def safe_name(text: str) -> str:
    """`text` as a file's name that every system takes, and that is neither hidden nor a path."""
    name = re.sub(r'[\x00-\x1f\x7f-\x9f\ud800-\udfff<>:"/\\|?*]+', "-", text).strip(" .-")
    stem, ending = os.path.splitext(name)  # noqa: PTH122
    name = (stem[:_LONGEST_STEM].rstrip(" .") or "file") + ending[:10]
    return f"_{name}" if _DEVICE.match(name) else name


def free_name(path: Path) -> Path:
    """`path`, or if that is taken, the first of name-2, name-3 and so on that is not."""
    names = (path.with_stem(f"{path.stem}-{number}") for number in itertools.count(2))
    return next(name for name in itertools.chain([path], names) if not os.path.lexists(name))


@dataclass(frozen=True)
class Kept:
    """A file that was in the way of an output, and its new name."""

    was: Path
    now: Path

    def __str__(self) -> str:
        return f"{self.was} was in the way and may hold your work. It is kept as {self.now}."


def write_output(path: Path, content: bytes) -> Kept | None:
    """Write what a command makes. A file in the way is renamed, unless it is empty or our unchanged output.

    Ours is known by a seal: the hash of the file, where its format allows a comment. Editing breaks it.
    """
    sealed = _sealed(content, path.suffix)
    with _staged(path, sealed) as staged:
        kept = Kept(path, _name_to_keep(path)) if _may_hold_work(path, sealed) else None
        if kept:
            path.rename(kept.now)
        staged.replace(path)
    return kept


def store(path: Path, content: bytes) -> Path:
    """Put a copy at `path`, or under the next free name if another file is there. Returns where."""
    refuse_out_of_reach(path)
    if not (path.is_file() and not path.is_symlink() and path.read_bytes() == content):
        path = free_name(path)
        write_atomically(path, content)
    return path


def write_atomically(path: Path, content: bytes) -> None:
    """Afterwards `path` holds either what it held before or all of `content`.

    For a caller that has made sure that nothing is lost. Any other uses `write_output`.
    """
    with _staged(path, content) as staged:
        staged.replace(path)


@contextmanager
def _staged(path: Path, content: bytes) -> Iterator[Path]:
    """`content` on the disk beside `path`, ready to take its name."""
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            yield partial
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        advice = ". If it is open in another program, close it" if isinstance(error, PermissionError) else ""
        raise UserError(f"{path}: cannot be written: {error.strerror or error}{advice}") from error


def _may_hold_work(path: Path, coming: bytes) -> bool:
    if not os.path.lexists(path) or path.is_dir():  # a folder cannot be replaced, which is then the error
        return False
    if not path.is_file() or path.stat().st_size > _LARGEST_OUTPUT:
        return True
    try:
        content = path.read_bytes()
    except OSError:
        return True
    return content not in (b"", coming) and not _is_sealed(content, path.suffix)


def _name_to_keep(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}-kept-{number}") for number in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))


def _png_text(seal: bytes) -> bytes:
    chunk = b"tEXtComment\0" + seal
    return (len(chunk) - 4).to_bytes(4) + chunk + zlib.crc32(chunk).to_bytes(4)


@dataclass(frozen=True)
class _Seat:
    """Where a format has room for a seal: the last `anchor` in the file gives way to `wrapped(seal)`."""

    anchor: bytes
    wrapped: Callable[[bytes], bytes]


_PNG_END = b"\0\0\0\0IEND"
_ZIP_COMMENT = _Seat(b"\0\0", lambda seal: len(seal).to_bytes(2, "little") + seal)  # after its length
_SEATS = {
    ".html": _Seat(b"</html>", lambda seal: b"<!-- %s -->\n</html>" % seal),
    ".svg": _Seat(b"</svg>", lambda seal: b"<!-- %s -->\n</svg>" % seal),
    ".pdf": _Seat(b"startxref", lambda seal: b"%% %s\nstartxref" % seal),
    ".png": _Seat(_PNG_END, lambda seal: _png_text(seal) + _PNG_END),
    ".dxf": _Seat(b"  0\nEOF", lambda seal: b"999\n%s\n  0\nEOF" % seal),
    ".geojson": _Seat(b"}", lambda seal: b', "seal": "%s"}' % seal),
    ".docx": _ZIP_COMMENT,
    ".xlsx": _ZIP_COMMENT,
}
_SEAL = b"lwmeter sha256 "
_DIGITS = 64


def _sealed(content: bytes, ending: str) -> bytes:
    seat = _SEATS.get(ending.lower())
    if seat is None or seat.anchor not in content:
        return content
    before, _, after = content.rpartition(seat.anchor)
    return before + seat.wrapped(_SEAL + hashlib.sha256(content).hexdigest().encode()) + after


def _is_sealed(content: bytes, ending: str) -> bool:
    seat = _SEATS.get(ending.lower())
    if seat is None or _SEAL not in content:
        return False
    digits = content.rpartition(_SEAL)[2][:_DIGITS]
    before, _, after = content.rpartition(seat.wrapped(_SEAL + digits))
    return hashlib.sha256(before + seat.anchor + after).hexdigest().encode() == digits
