"""The frames of a sound file as floats, with full scale at 1: a WAV file's, or those of any other kind."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lwmeter.audio import riff
from lwmeter.errors import UserError
from lwmeter.files import refuse_out_of_reach

Samples = NDArray[np.float64]

_ENCODINGS = ("PCM_16", "PCM_24", "PCM_32", "FLOAT", "DOUBLE")
_WIDTHS = {riff.INTEGER: (2, 3, 4), riff.FLOAT: (4, 8)}
_MOST_BYTES = 1 << 22  # read at a time, however many channels there are


@dataclass(frozen=True)
class Source:
    """FLAC, AIFF, Wave64 and whatever else libsndfile reads."""

    path: Path
    channels: int
    rate: int
    frames: int
    floating: bool
    length: riff.Length = "right"
    notes: str = ""

    def read(self, channel: int, count: int) -> Iterator[Samples]:
        """`count` frames at a time of one channel, from 0."""
        import soundfile

        with _by_libsndfile(self.path) as file:
            for start in range(0, self.frames, count):
                try:
                    yield file.read(count, always_2d=True)[:, channel]
                except soundfile.LibsndfileError as error:
                    raise self.damage(start, error.error_string) from error

    def damage(self, frame: int, cause: str) -> UserError:
        return UserError(f"{self.path}: damaged at {frame / self.rate:.3f} s: {cause}")


@dataclass(frozen=True)
class _Wave(Source):
    start: int = 0
    width: int = 2
    used: int = 2  # the low bytes of `width` that hold the sample

    def read(self, channel: int, count: int) -> Iterator[Samples]:
        for frames in self.bytes(count):
            cells = frames[:, channel, : self.used]
            if self.floating:
                with np.errstate(invalid="ignore"):  # what is no number is refused by the caller
                    samples = np.ascontiguousarray(cells).view(f"<f{self.width}")[:, 0].astype(float)
                yield samples
            else:
                words = np.zeros((len(cells), 4), np.uint8)
                words[:, 4 - self.used :] = cells
                yield words.view("<i4")[:, 0] / 2**31

    def bytes(self, count: int) -> Iterator[NDArray[np.uint8]]:
        """By frame, channel and byte."""
        size = self.channels * self.width
        count = min(count, _MOST_BYTES // size)
        try:
            with self.path.open("rb") as file:
                file.seek(self.start)
                for first in range(0, self.frames, count):
                    wanted = size * min(count, self.frames - first)
                    if len(content := file.read(wanted)) < wanted:
                        raise self.damage(first, "the file grew shorter while it was read")
                    yield np.frombuffer(content, np.uint8).reshape(-1, self.channels, self.width)
        except OSError as error:
            raise _unreadable(self.path, error) from error


def open_source(path: Path) -> Source:
    refuse_out_of_reach(path)
    try:
        with path.open("rb") as file:
            if not (magic := file.read(12)):
                raise UserError(f"{path}: the file is empty")
            header = riff.read(file) if magic[:4] in riff.MAGIC else None
    except OSError as error:
        raise _unreadable(path, error) from error
    except riff.Damaged as error:
        raise UserError(f"{path}: {error}") from error
    if header:
        return _open_wave(path, header)
    # libsndfile would hand these to its MP3 decoder, which prints complaints of its own.
    if magic[8:] == b"WAVE" and magic[:4] != b"RIFX":
        raise UserError(f"{path}: not a WAV file, or its header is damaged")
    if magic[:3] == b"ID3" or (magic[0] == 0xFF and magic[1:2] >= b"\xe0"):
        raise _untrue(path, "MP3 or the like")
    return _open_other(path)


def _open_wave(path: Path, header: riff.Header) -> Source:
    if header.coding not in _WIDTHS:
        raise _untrue(path, f"compressed (format {header.coding})")
    if header.width not in _WIDTHS[header.coding] or header.bits < 16:
        raise _untrue(path, f"of {header.bits} bits in {header.width} bytes")
    facts = (path, header.channels, header.rate, header.frames, header.coding == riff.FLOAT)
    wave = _Wave(*facts, header.length, header.notes, header.start, header.width, header.width)
    if header.coding == riff.INTEGER and header.width > (used := (header.bits + 7) // 8):
        return _Wave(*facts, header.length, header.notes, header.start, header.width, _bytes_used(wave, used))
    return wave


def _bytes_used(wave: _Wave, used: int) -> int:
    """24 bits belong in the top three bytes of four, but ALSA's S24_LE has them in the low three.

    The header is the same and the levels are 48 dB apart, so the samples must tell.
    """
    fits_top = fits_bottom = True
    for frames in wave.bytes(_MOST_BYTES):
        fits_top &= not frames[..., : wave.width - used].any()
        spare, sign = frames[..., used:], 255 * (frames[..., used - 1 : used] >> 7)
        fits_bottom &= bool(((spare == 0) | (spare == sign)).all())
    if not (fits_top or fits_bottom):
        raise UserError(
            f"{wave.path}: its header says {8 * used} bits in {wave.width} bytes, but the samples fill all "
            f"{wave.width}, so their scale is unknown; save it again as plain PCM or floating point"
        )
    return wave.width if fits_top else used


def _open_other(path: Path) -> Source:
    with _by_libsndfile(path) as file:
        if file.subtype not in _ENCODINGS:
            raise _untrue(path, file.subtype_info)
        # libsndfile mends a length that is too great, and says so only in its log.
        length: riff.Length = "cut-short" if "(should be" in file.extra_info else "right"
        floating = file.subtype in ("FLOAT", "DOUBLE")
        return Source(path, file.channels, file.samplerate, file.frames, floating, length, file.comment)


def _by_libsndfile(path: Path) -> Any:
    import soundfile

    try:
        return soundfile.SoundFile(path)
    except soundfile.LibsndfileError as error:
        raise UserError(f"{path}: not a WAV file, or its header is damaged: {error.error_string}") from error
    except TypeError as error:  # soundfile wants to be told the format of a file named .raw
        raise UserError(f"{path}: not a WAV file") from error


def _unreadable(path: Path, error: OSError) -> UserError:
    return UserError(f"{path}: cannot be read: {error.strerror or error}")


def _untrue(path: Path, kind: str) -> UserError:
    return UserError(
        f"{path}: its samples are {kind}, which cannot give true levels; "
        "record as PCM of 16, 24 or 32 bits, or as floating point"
    )
