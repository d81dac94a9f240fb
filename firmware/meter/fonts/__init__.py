"""Bitmap fonts, written by tools/generate/fonts.py. A glyph is MONO_VLSB, as the display is."""

import struct
from array import array

from framebuf import MONO_VLSB, FrameBuffer

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    Glyph = Any  # what FrameBuffer.blit takes: a FrameBuffer, or a tuple of buffer, width, height and format

_FOLDER = __file__.rsplit("/", 1)[0]
_CELL = 12
_INK = 11  # columns of a cell; the last is the gap to the next
_INDEX = 2 * 257
_LATIN = 0x100 - 0xA0
_SPACE, _QUESTION_MARK, _TILDE = b" ?~"


def codes(text: str) -> "Iterator[int]":
    """The code points. Iterating over `text` itself would intern each character, and keep its heap."""
    code = following = 0
    for byte in text.encode():
        if following:
            code, following = code << 6 | byte & 0x3F, following - 1
        else:
            following = (byte >= 0xC0) + (byte >= 0xE0) + (byte >= 0xF0)
            code = byte & 0x7F >> following
        if not following:
            yield code


class ResidentFont:
    """A few ASCII glyphs, kept in RAM because they are drawn while a reading runs.

    The file: height, count, the characters, their widths, their bitmaps.
    """

    def __init__(self, name: str) -> None:
        with open(f"{_FOLDER}/{name}.bin", "rb") as file:
            self._height, count = file.read(2)
            characters = file.read(count)
            self._numbers = bytes(
                max(0, characters.find(bytes([code]))) for code in range(_SPACE, _TILDE + 1)
            )
            self._widths = file.read(count)
            self._starts = array("H", [0])
            for width in self._widths:
                self._starts.append(self._starts[-1] + width * ((self._height + 7) // 8))
            self._bitmaps = memoryview(file.read(self._starts[-1]))

    def width(self, code: int) -> int:
        return int(self._widths[self._numbers[code - _SPACE]])

    def glyph(self, code: int) -> "Glyph":
        n = self._numbers[code - _SPACE]
        return self._bitmaps[self._starts[n] : self._starts[n + 1]], self._widths[n], self._height, MONO_VLSB


class TextFont:
    """ASCII from RAM and 3,900 more glyphs from flash. One that it lacks is drawn as a question mark.

    The file: for each high byte of a code point the number of its first glyph (257 times 16 bits), the
    widths of U+00A0 to U+00FF, each glyph's low byte, then one bitmap 11 pixels wide with a glyph in every
    12 rows. So a glyph lies within two pages, and shares one of them with its neighbour.
    """

    def __init__(self) -> None:
        self._ascii = ResidentFont("text")
        self._file = open(f"{_FOLDER}/wide.bin", "rb")  # noqa: SIM115 - read at every redraw
        self._firsts = self._file.read(_INDEX)
        self._latin_widths = self._file.read(_LATIN)
        self._bitmap = _INDEX + _LATIN + struct.unpack_from("<H", self._firsts, _INDEX - 2)[0]
        self._pages = bytearray(2 * _INK)
        self._strip = FrameBuffer(self._pages, _INK, 16, MONO_VLSB)
        self._cell = FrameBuffer(bytearray(2 * _INK), _INK, _CELL, MONO_VLSB)

    def has(self, code: int) -> bool:
        return _SPACE <= code <= _TILDE or self._number(code) >= 0

    def width(self, code: int) -> int:
        if _SPACE <= code <= _TILDE:
            return self._ascii.width(code)
        latin = code - 0xA0
        return int(self._latin_widths[latin]) if 0 <= latin < _LATIN else _CELL

    def glyph(self, code: int) -> "Glyph":
        """Good until the next call."""
        if _SPACE <= code <= _TILDE:
            return self._ascii.glyph(code)
        number = self._number(code)
        if number < 0:
            return self._ascii.glyph(_QUESTION_MARK)
        page, row = divmod(number * _CELL, 8)
        self._file.seek(self._bitmap + page * _INK)
        self._file.readinto(self._pages)
        self._cell.blit(self._strip, 0, -row)
        return self._cell

    def _number(self, code: int) -> int:
        if code > 0xFFFF:
            return -1
        first, end = struct.unpack_from("<HH", self._firsts, 2 * (code >> 8))
        self._file.seek(_INDEX + _LATIN + first)
        found = self._file.read(end - first).find(bytes([code & 0xFF]))
        return -1 if found < 0 else int(first + found)
