"""Where the samples of a WAV, RF64 or BW64 file are, and how they are coded.

Recorders write the sizes last, so a flat battery leaves them at zero or at an earlier length. libsndfile
believes such sizes and says nothing. Here they are checked against what the file holds.
"""

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import BinaryIO, Literal

MAGIC = (b"RIFF", b"RF64", b"BW64")
INTEGER, FLOAT = 1, 3

Length = Literal["right", "cut-short", "unfinished"]

_EXTENSIBLE = 0xFFFE
_OPEN_ENDED = (0xFFFFFFFF, 0x7FFFFFFF, 0x80000000, 0x7FFFF000)  # what programs write when they cannot seek
_MOST_CHUNKS = 1000
_PIECE = 1 << 18
_NOTES = (b"bext", b"LIST", b"iXML")
# The chunks that recorders and editors put after the samples.
_TRAILER = re.compile(
    rb"LIST|bext|iXML|axml|chna|cue |smpl|id3 |ID3 |JUNK|junk|PAD |PEAK|fact|_PMX|guan|levl"
)


class Damaged(ValueError):
    """The cause, to follow the file's name."""


@dataclass(frozen=True)
class Header:
    coding: int  # INTEGER, FLOAT, or the tag of some compression
    channels: int
    rate: int
    width: int  # bytes that a sample takes
    bits: int  # that are in use
    start: int
    frames: int
    length: Length
    notes: str  # the text of the chunks that describe the recording


def read(file: BinaryIO) -> Header:
    end = file.seek(0, 2)
    if _bytes_at(file, 8, 4) != b"WAVE":
        raise Damaged("not a WAV file")
    found: dict[bytes, bytes] = {}
    for name, start, size in _chunks(file, 12, end):
        if name == b"data":
            break
        found[name] = found.get(name, b"") + _bytes_at(file, start, min(size, 4096))
    else:
        raise Damaged("its header is damaged or cut off: it has no data chunk")
    coding, channels, rate, width, bits = _format(found.get(b"fmt ", b""))
    if size == 0xFFFFFFFF and len(found.get(b"ds64", b"")) >= 16:
        size = int.from_bytes(found[b"ds64"][8:16], "little")

    stop, length = _end_of_samples(file, start, size, end)
    for name, at, size in _chunks(file, stop + (stop - start) % 2, end):
        found.setdefault(name, _bytes_at(file, at, min(size, 4096)))
    notes = b"\n".join(found.get(name, b"") for name in _NOTES).decode("latin-1")
    frame = channels * width
    # Zeros that were taken for padding may have been the top of the last frame.
    frames = min(-((start - stop) // frame), (end - start) // frame)
    return Header(coding, channels, rate, width, bits, start, frames, length, notes)


def _format(chunk: bytes) -> tuple[int, int, int, int, int]:
    if len(chunk) < 16:
        raise Damaged("its header is damaged: no format chunk stands before the samples")
    coding, channels, rate, per_second, frame, bits = struct.unpack_from("<HHIIHH", chunk)
    if coding == _EXTENSIBLE and len(chunk) >= 26:
        valid, _, coding = struct.unpack_from("<HIH", chunk, 18)
        bits = min(valid or bits, bits)
    if coding not in (INTEGER, FLOAT):
        return coding, max(1, channels), rate, 1, bits
    if not channels or not frame or frame % channels or bits > 8 * frame // channels:
        raise Damaged(f"its header is damaged: {channels} channels of {bits} bits in frames of {frame} bytes")
    width = frame // channels
    if width != (bits + 7) // 8 and per_second != rate * frame:
        raise Damaged(f"its header is damaged: samples of {bits} bits in {width} bytes")
    return coding, channels, rate, width, bits


def _end_of_samples(file: BinaryIO, start: int, size: int, end: int) -> tuple[int, Length]:
    stated = start + size
    if stated > end:
        return _before_trailer(file, start, end), "unfinished" if size in _OPEN_ENDED else "cut-short"
    if _bytes_at(file, stated + size % 2, 4) in MAGIC:
        raise Damaged("it holds several WAV files, one after another; give each by itself")
    # Not every writer pads a chunk of odd size.
    if any(_is_trailer(file, at, end) for at in {stated, stated + size % 2}):
        return stated, "right"
    stop = _before_zeros(file, stated, _before_trailer(file, stated, end))
    return (stated, "right") if stop - stated < 8 else (stop, "unfinished")


def _is_trailer(file: BinaryIO, at: int, end: int) -> bool:
    """Whether what follows the samples is chunks or a tag, and so no sound."""
    name = _bytes_at(file, at, 4)
    if _TRAILER.fullmatch(name) or re.match(rb"ID3[\2-\4]", name) or (name[:3] == b"TAG" and end - at == 128):
        return True
    return _runs_to_the_end(file, at, end)


def _runs_to_the_end(file: BinaryIO, at: int, end: int) -> bool:
    return any(end - 1 <= start + size <= end for _, start, size in _chunks(file, at, end))


def _before_trailer(file: BinaryIO, start: int, end: int) -> int:
    """Where the samples stop if their size is unknown: text read as sound would be a loud click."""
    first = max(start, end - _PIECE)
    for count, match in enumerate(_TRAILER.finditer(_bytes_at(file, first, end - first))):
        if count < 50 and _runs_to_the_end(file, first + match.start(), end):
            return first + match.start()
    return end


def _before_zeros(file: BinaryIO, start: int, end: int) -> int:
    """Some recorders reserve the file's room beforehand. Read as silence, it would lower every Leq."""
    while end > start:
        first = max(start, end - _PIECE)
        if kept := len(_bytes_at(file, first, end - first).rstrip(b"\0")):
            return first + kept
        end = first
    return start


def _chunks(file: BinaryIO, at: int, end: int) -> Iterator[tuple[bytes, int, int]]:
    """The name, start and stated size of each, as far as they look like chunks."""
    for _ in range(_MOST_CHUNKS):
        head = _bytes_at(file, at, 8) if at + 8 <= end else b""
        if not _is_name(head[:4]):
            return
        size = int.from_bytes(head[4:], "little")
        yield head[:4], at + 8, size
        at += 8 + size
        if (
            size % 2
            and at < end
            and (_bytes_at(file, at, 1) == b"\0" or not _is_name(_bytes_at(file, at, 4)))
        ):
            at += 1


def _is_name(name: bytes) -> bool:
    return re.fullmatch(rb"[!-~][ -~]{3}", name) is not None


def _bytes_at(file: BinaryIO, at: int, count: int) -> bytes:
    file.seek(at)
    return file.read(count)
