"""MicroPython's module `framebuf`, pixel for pixel. It lacks only `text`, whose font is MicroPython's own.

A buffer is handled as one long integer, in which each pixel has its place. Drawing is then a mask and the
bits that go under it, and both are remembered for shapes that come again, as glyphs do.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = range(7)
MVLSB = MONO_VLSB

_DEPTHS = {MONO_VLSB: 1, MONO_HLSB: 1, MONO_HMSB: 1, GS2_HMSB: 2, GS4_HMSB: 4, GS8: 8, RGB565: 16}
_LEFTMOST_ON_TOP = {MONO_HLSB: 7, GS4_HMSB: 4}  # turns a pixel's place within its byte round
_QUADRANTS = ((1, -1), (-1, -1), (-1, 1), (1, 1))

Point = tuple[int, int]


class _Shape(NamedTuple):
    width: int
    height: int
    format: int
    stride: int

    @property
    def white(self) -> int:
        return (1 << _DEPTHS[self.format]) - 1

    def place(self, x: int, y: int) -> int:
        """Of the pixel's lowest bit."""
        if self.format == MONO_VLSB:
            return 8 * (y // 8 * self.stride + x) + y % 8
        return (y * self.stride + x) * _DEPTHS[self.format] ^ _LEFTMOST_ON_TOP.get(self.format, 0)

    def holds(self, x: int, y: int) -> bool:
        return 0 <= x < self.width and 0 <= y < self.height

    def colour(self, value: int) -> int:
        return bool(value) if self.white == 1 else value & self.white

    def read(self, bits: int, x: int, y: int) -> int:
        return bits >> self.place(x, y) & self.white


_Picture = tuple[_Shape, bytes]


class FrameBuffer:
    def __init__(self, buffer: Any, width: int, height: int, format: int, stride: int | None = None) -> None:
        stride = width if stride is None else stride
        if min(width, height) < 1 or stride < width or format not in _DEPTHS:
            raise ValueError("invalid size or format")
        if format != MONO_VLSB:  # a row starts with a byte
            stride += -stride % max(1, 8 // _DEPTHS[format])
        self._shape = _Shape(width, height, format, stride)
        self._bytes = memoryview(buffer).cast("B")
        if self._shape.place(width - 1, height - 1) + _DEPTHS[format] > 8 * len(self._bytes):
            raise ValueError("the buffer is too small")

    def fill(self, colour: int) -> None:
        self.fill_rect(0, 0, self._shape.width, self._shape.height, colour)

    def fill_rect(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        self._paint(_rectangle(self._shape, x, y, width, height), colour)

    def hline(self, x: int, y: int, width: int, colour: int) -> None:
        self.fill_rect(x, y, width, 1, colour)

    def vline(self, x: int, y: int, height: int, colour: int) -> None:
        self.fill_rect(x, y, 1, height, colour)

    def rect(self, x: int, y: int, width: int, height: int, colour: int, filled: bool = False) -> None:
        if filled:
            self.fill_rect(x, y, width, height, colour)
            return
        for row, column in ((y, x), (y + height - 1, x + width - 1)):
            self.hline(x, row, width, colour)
            self.vline(column, y, height, colour)

    def pixel(self, x: int, y: int, colour: int | None = None) -> int | None:
        if colour is not None:
            self._plot([(x, y)], colour)
        elif self._shape.holds(x, y):
            return self._shape.read(int.from_bytes(self._bytes, "little"), x, y)
        return None

    def line(self, x1: int, y1: int, x2: int, y2: int, colour: int) -> None:
        self._plot(_line(x1, y1, x2, y2), colour)

    def ellipse(
        self, x: int, y: int, across: int, up: int, colour: int, filled: bool = False, quadrants: int = 15
    ) -> None:
        arc = [*_arc(across, up), *((right, rise) for rise, right in _arc(up, across))]
        self._plot(
            (
                (x + x_sign * out, y + y_sign * rise)
                for number, (x_sign, y_sign) in enumerate(_QUADRANTS)
                if quadrants >> number & 1
                for right, rise in arc
                for out in range(0 if filled else right, right + 1)
            ),
            colour,
        )

    def poly(self, x: int, y: int, coordinates: Sequence[int], colour: int, filled: bool = False) -> None:
        corners = list(zip(coordinates[::2], coordinates[1::2], strict=False))
        edges = list(zip(corners, corners[-1:] + corners[:-1], strict=True))
        points = _inside(edges) if filled else (dot for start, end in edges for dot in _line(*start, *end))
        self._plot(((x + right, y + down) for right, down in points), colour)

    def blit(self, source: Any, x: int, y: int, key: int = -1, palette: Any = None) -> None:
        self._put(*_stamp(self._shape, _picture(source), x, y, key, palette and _picture(palette)))

    def scroll(self, right: int, down: int) -> None:
        self.blit(self, right, down)

    def _plot(self, points: Iterable[Point], colour: int) -> None:
        shape = self._shape
        self._paint(sum(1 << shape.place(*point) for point in set(points) if shape.holds(*point)), colour)

    def _paint(self, pixels: int, colour: int) -> None:
        """`pixels` has the lowest bit of each."""
        self._put(0, len(self._bytes), pixels * self._shape.white, pixels * self._shape.colour(colour))

    def _put(self, start: int, end: int, mask: int, bits: int) -> None:
        before = int.from_bytes(self._bytes[start:end], "little")
        self._bytes[start:end] = (before & ~mask | bits).to_bytes(end - start, "little")


def _picture(source: Any) -> _Picture:
    if not isinstance(source, FrameBuffer):
        source = FrameBuffer(*source)
    return source._shape, bytes(source._bytes)


@lru_cache(maxsize=1024)
def _rectangle(shape: _Shape, x: int, y: int, width: int, height: int) -> int:
    left, right = max(0, x), min(shape.width, x + width)
    eight_rows = 8 * shape.stride * _DEPTHS[shape.format]  # after which every format repeats
    return sum(
        _row(shape, left, right, row % 8) << row // 8 * eight_rows
        for row in range(max(0, y), min(shape.height, y + height))
    )


@lru_cache(maxsize=4096)
def _row(shape: _Shape, left: int, right: int, y: int) -> int:
    return sum(1 << shape.place(x, y) for x in range(left, right))


@lru_cache(maxsize=16384)
def _stamp(
    shape: _Shape, picture: _Picture, x: int, y: int, key: int, palette: _Picture | None
) -> tuple[int, int, int, int]:
    """The range of bytes that a blit changes, and its mask and bits within that range."""
    source, content = picture[0], int.from_bytes(picture[1], "little")
    colours = {}
    for row in range(max(0, -y), min(source.height, shape.height - y)):
        for column in range(max(0, -x), min(source.width, shape.width - x)):
            colour = source.read(content, column, row)
            if palette:
                colour = palette[0].read(int.from_bytes(palette[1], "little"), colour, 0)
            if colour != key:
                colours[shape.place(x + column, y + row)] = shape.colour(colour)
    if not colours:
        return 0, 0, 0, 0
    start, end = min(colours) // 8, (max(colours) + _DEPTHS[shape.format] + 7) // 8
    mask = shape.white * sum(1 << place - 8 * start for place in colours)
    return start, end, mask, sum(colour << place - 8 * start for place, colour in colours.items())


def _line(x1: int, y1: int, x2: int, y2: int) -> Iterator[Point]:
    """The nearest pixel at each step along the longer axis. Halves are rounded towards the far end."""
    steps = max(abs(x2 - x1), abs(y2 - y1), 1)

    def at(start: int, end: int, step: int) -> int:
        gone = (2 * step * abs(end - start) + steps) // (2 * steps)
        return start + gone if end > start else start - gone

    return ((at(x1, x2, step), at(y1, y2, step)) for step in range(steps + 1))


def _arc(a: int, b: int) -> Iterator[Point]:
    """From (a, 0) for as long as the ellipse is steep, stepping inwards when that lies nearer to it."""

    def excess(x: int, y: int) -> int:
        return b * b * x * x + a * a * y * y - a * a * b * b

    x = a
    for y in range(b + 1):
        if b * b * x < a * a * y:
            return
        yield x, y
        x -= excess(x, y + 1) + excess(x - 1, y + 1) > 0


def _inside(edges: list[tuple[Point, Point]]) -> Iterator[Point]:
    """Each row between pairs of crossings. An edge is not crossed in its lowest row, so that is added."""
    crossings: dict[int, list[int]] = {}
    for (x1, y1), (x2, y2) in edges:
        for y in range(min(y1, y2), max(y1, y2)):
            thirty_seconds = 32 * x1 + int(32 * (x2 - x1) * (y - y1) / (y2 - y1))
            crossings.setdefault(y, []).append(int((thirty_seconds + 16) / 32))
        yield from _line(x1, y1, x2, y2) if y1 == y2 else [(x1, y1) if y1 > y2 else (x2, y2)]
    for y, row in crossings.items():
        row.sort()
        for left, right in zip(row[::2], row[1::2], strict=True):
            yield from ((x, y) for x in range(left, right + 1))
