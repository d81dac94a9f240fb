"""The paper round a map: its frame and axes, north arrow, scale bar and key. Everything is in mm."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import INK, TEXT_WIDTH_MM
from lwmeter.document.text import width_in_ems
from lwmeter.reports.cells import exact
from lwmeter.reports.words import Words
from lwmeter.substation.assessment.noise_map import Extent
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.output.maps import contours, symbols

_LEFT, _TOP, _RIGHT = 10, 8, 1  # round the frame
_AXIS, _COLOURS, _ROW = 11, 10, 4.6  # below it
_SMALL = 2.4  # of lettering


@dataclass(frozen=True)
class Size:
    """The most that a frame may measure."""

    width: float
    height: float

    def filled_by(self, extent: Extent) -> Extent:
        """Widened about its middle to the frame's shape."""
        low, high = np.reshape(extent, (2, 2))
        half = np.max((high - low) / (self.width, self.height)) * np.array([self.width, self.height]) / 2
        (x0, y0), (x1, y1) = (low + high) / 2 - half, (low + high) / 2 + half
        return x0, y0, x1, y1


_WIDEST = TEXT_WIDTH_MM - _LEFT - _RIGHT
PAGE, HALF_PAGE, SCREEN = Size(_WIDEST, 202), Size(_WIDEST, 80), Size(150, 102)


class Sheet:
    def __init__(self, extent: Extent, size: Size, kinds: Collection[str], words: Words) -> None:
        """`kinds` are those of `symbols` that the key explains."""
        self.words = words
        self._low, self._high = np.reshape(extent, (2, 2))
        self._scale = float(min(np.divide((size.width, size.height), self._high - self._low)))
        width, height = (self._high - self._low) * self._scale
        left = _LEFT + (size.width - width) / 2
        self.frame = (left, _TOP, left + width, _TOP + height)
        self._width = _LEFT + size.width + _RIGHT
        self._rows = self._in_rows([kind for kind in (*symbols.STYLES, *symbols.MARKERS) if kind in kinds])
        self.canvas = Canvas(_TOP + height + _AXIS + _COLOURS + _ROW * len(self._rows), self._width)

    def on_paper(self, metres: Array) -> Array:
        """n × 2."""
        return (self.frame[0], self.frame[3]) + (metres - self._low) * (self._scale, -self._scale)

    def finish(self, title: str, north: float) -> None:
        """All of it lies outside the frame, where it hides nothing."""
        self.canvas.text((self._width / 2, _TOP / 2), title, 3.1)
        self._axes()
        y = self.frame[3] + _AXIS
        self._north_arrow((_LEFT - 3, y + 2.5), north)
        self._scale_bar((_LEFT + 7, y + 1))
        for number, row in enumerate(self._rows):
            x = (self._width - sum(width for _, width in row)) / 2
            for kind, width in row:
                symbols.sample(self.canvas, kind, (x + 3, y + _COLOURS + _ROW * (number + 0.4)))
                at = (x + 6, y + _COLOURS + _ROW * (number + 0.4))
                self.canvas.text(at, self.words.plain(f"map.{kind}"), _SMALL, "start")
                x += width

    def _in_rows(self, kinds: Sequence[str]) -> list[list[tuple[str, float]]]:
        rows: list[list[tuple[str, float]]] = [[]]
        for kind in kinds:
            width = 7.6 + 0.9 * width_in_ems(self.words.plain(f"map.{kind}")) * _SMALL  # a generous estimate
            if sum(taken for _, taken in rows[-1]) + width > self._width:
                rows.append([])
            rows[-1].append((kind, width))
        return rows

    def _axes(self) -> None:
        canvas, (left, top, right, bottom) = self.canvas, self.frame
        canvas.rectangle((left, top), (right, bottom), None, INK)
        step = _round_step(15 / self._scale)
        for metres in _multiples(step, self._low[0], self._high[0]):
            x = left + (metres - self._low[0]) * self._scale
            canvas.line([(x, bottom), (x, bottom + 1)])
            if x + width_in_ems(_tick(metres)) * _SMALL / 2 < self._width:
                canvas.text((x, bottom + 2.8), _tick(metres), _SMALL)
        for metres in _multiples(step, self._low[1], self._high[1]):
            y = bottom - (metres - self._low[1]) * self._scale
            canvas.line([(left - 1, y), (left, y)])
            canvas.text((left - 2.8, y), _tick(metres), _SMALL, angle=90)
        canvas.text(((left + right) / 2, bottom + 6.5), self.words.formula("$x$ / m"), _SMALL)
        canvas.text((left - 7, (top + bottom) / 2), self.words.formula("$y$ / m"), _SMALL, angle=90)

    def _north_arrow(self, at: Point, north: float) -> None:
        cos, sin = math.cos(math.radians(north)), math.sin(math.radians(north))

        def turned(*points: Point) -> list[Point]:
            return [(at[0] + x * cos + y * sin, at[1] - x * sin + y * cos) for x, y in points]

        self.canvas.line(turned((0, -3), (-1.7, 4), (0, 2.4)), INK, 0.15, fill=INK, closed=True)
        self.canvas.line(turned((0, -3), (1.7, 4), (0, 2.4)), INK, 0.15, fill="#ffffff", closed=True)
        self.canvas.text(turned((0, -5))[0], self.words.plain("map.north"), 2.8)

    def _scale_bar(self, at: Point) -> None:
        (x, y), metres = at, _round_step(11 / self._scale)
        half = metres * self._scale / 2
        for index, fill in enumerate((INK, "#ffffff")):
            self.canvas.rectangle((x + index * half, y), (x + (index + 1) * half, y + 1.2), fill, INK, 0.15)
        self.canvas.text((x, y + 4), "0", _SMALL)
        self.canvas.text((x + 2 * half, y + 4), f"{metres:g} m", _SMALL)

    def colour_scale(self) -> None:
        x, y, each = self._width - 108, self.frame[3] + _AXIS, 9.6
        for index, level in enumerate((None, *contours.LEVELS)):
            start, fill = x + index * each, contours.colour(level) if level else None
            self.canvas.rectangle((start, y), (start + each, y + 3), fill, INK, 0.1)
            if level:
                self.canvas.text((start, y + 5), str(level), _SMALL)
        self.canvas.text((start + each + 2, y + 1.5), "dB(A)", _SMALL, "start")


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)


def _multiples(step: float, low: float, high: float) -> Iterable[float]:
    return (step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1))


def _tick(metres: float) -> str:
    return str(exact(metres, 1))
