"""The noise map as a figure: contours over the site plan, with axes and a key."""

import math
from collections.abc import Iterable
from itertools import compress, pairwise
from typing import Any

import contourpy
import numpy as np
import shapely

from lwcore import VERSION
from lwmeter import document
from lwmeter.document import Document, Figure
from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import INK, MUTED, TEXT_WIDTH_MM, TONES
from lwmeter.document.text import width_in_ems
from lwmeter.reports.cells import exact
from lwmeter.reports.colours import colour_of
from lwmeter.reports.words import Words
from lwmeter.substation.assessment.noise_map import NoiseMap
from lwmeter.substation.assessment.receiver_levels import Prediction
from lwmeter.substation.model.site import BOUNDARY_WALL, Site
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.output import wording
from lwmeter.substation.output.lettering import Lettering, Rectangle

_CONTOURS = tuple(range(30, 75, 5))  # dB; the same on every map, so that two can be compared
_LEFT, _TOP, _RIGHT, _BELOW = 13, 7, 3, 27  # mm round the frame
_TALLEST = 150.0  # mm
_CLEAR_OF_WALLS = 2.5  # mm
_SMALL = 2.3  # mm, of lettering
_SHORTEST_LABELLED = 25  # mm of contour

_BARRIER = "#0b4fa8"
# Fill, stroke, its width and whether it is dashed.
_STYLES: dict[str, tuple[str | None, str, float, bool]] = {
    "plant": ("#56616c22", MUTED, 0.2, True),
    "foliage": ("#3f9a4d66", "#2c6e37", 0.2, False),
    "boundary": (None, INK, 0.35, True),
    "building": ("#c3c9cf", INK, 0.25, False),
    "barrier": (None, _BARRIER, 0.7, False),
    "planned": (None, _BARRIER, 0.4, True),
    "source": ("#1b2229", "#ffffff", 0.2, False),
}


def figure(site: Site, levels: NoiseMap, language: str, tallest: float = _TALLEST) -> Figure:
    words = Words(language, "substation")
    title = words.plain("map.title", period=words(f"during.{levels.period}"), height=exact(levels.height))
    drawing = _Drawing(levels, words, tallest)
    drawing.canvas.text((TEXT_WIDTH_MM / 2, _TOP / 2), title, 3)
    contours = drawing.noise(levels)
    labels = drawing.plan(site)
    labels = drawing.receivers(site, levels.period) + labels
    for area, text, ink in labels:
        drawing.lettering.beside(area, text, ink=ink)
    walls: list[shapely.Geometry] = [barrier.footprint for barrier in site.barriers if barrier.height]
    drawing.number(contours, walls + [building.footprint for building in site.buildings])
    drawing.axes()
    drawing.key()
    return drawing.canvas.figure(title)


def as_file(site: Site, levels: NoiseMap, language: str, file_format: str) -> bytes:
    if file_format == "csv":
        return levels.as_csv().encode()
    picture = figure(site, levels, language)
    if file_format != "pdf":
        return document.picture(picture, file_format)
    title = site.details.get("name", site.path.name)
    return document.render(Document(title, language, [picture], footer=f"lwmeter {VERSION}"), file_format)


Label = tuple[Rectangle, str, str]  # what it names, its text and its ink


class _Drawing:
    def __init__(self, levels: NoiseMap, words: Words, tallest: float) -> None:
        self._words = words
        self._low, self._high = np.array([levels.x[0], levels.y[0]]), np.array([levels.x[-1], levels.y[-1]])
        span, widest = self._high - self._low, TEXT_WIDTH_MM - _LEFT - _RIGHT
        self._scale = float(min(np.divide((widest, tallest), span)))
        width, height = span * self._scale
        left = _LEFT + (widest - width) / 2
        self._frame: Rectangle = (left, _TOP, left + width, _TOP + height)
        self.canvas = Canvas(_TOP + height + _BELOW)
        self.lettering = Lettering(self.canvas, self._frame)
        self._used: set[str] = set()

    def _on_paper(self, metres: Any) -> list[Point]:
        corner = (self._frame[0], self._frame[3])
        millimetres = corner + (np.reshape(metres, (-1, 2)) - self._low) * (self._scale, -self._scale)
        return [(x, y) for x, y in millimetres.tolist()]

    def noise(self, levels: NoiseMap) -> list[tuple[int, list[Point]]]:
        """Each level is painted over the quieter ones. Returns the contour lines."""
        generator: Any = contourpy.contour_generator(
            levels.x, levels.y, _padded(levels.levels), fill_type="OuterOffset", line_type="Separate"
        )
        for level in _CONTOURS:
            for points, starts in zip(*generator.filled(level, 1000), strict=True):
                # Holes run the other way round, and each is joined to the outline's first point.
                rings = [np.vstack([points[first:last], points[:1]]) for first, last in pairwise(starts)]
                self.canvas.line(self._on_paper(np.vstack(rings)), None, fill=_colour(level), closed=True)
        lines = [(level, self._on_paper(line)) for level in _CONTOURS for line in generator.lines(level)]
        for _, line in lines:
            self.canvas.line(line, "#00000055", 0.1)
        return lines

    def number(self, contours: list[tuple[int, list[Point]]], walls: list[shapely.Geometry]) -> None:
        """Contours crowd along a wall, where a number would not tell which it belongs to."""
        corners = [self._on_paper(shapely.get_coordinates(wall)) for wall in walls]
        crowded = shapely.MultiLineString(corners).buffer(_CLEAR_OF_WALLS)
        for level, line in contours:
            free = list(compress(line, ~shapely.contains_xy(crowded, *np.transpose(line))))
            if sum(map(math.dist, line, line[1:])) * len(free) / len(line) > _SHORTEST_LABELLED:
                middle = len(free) // 2
                self.lettering.at_one_of(free[middle:] + free[:middle], str(level), 2, MUTED)

    def plan(self, site: Site) -> list[Label]:
        labels = [self._thing("plant", area.footprint, area.name) for area in site.plant]
        labels += [self._thing("foliage", area.footprint, area.name) for area in site.foliage]
        labels += [self._thing("building", area.footprint, area.name) for area in site.buildings]
        for barrier in site.barriers:
            if barrier.name != BOUNDARY_WALL:
                text = f"{barrier.name} {barrier.height:g} m" if barrier.height else barrier.name
                labels.append(
                    self._thing("barrier" if barrier.height else "planned", barrier.footprint, text)
                )
            elif barrier.height:
                self._thing("barrier", barrier.footprint, "")
        if site.boundary:
            self._thing("boundary", site.boundary.footprint, "")
        labels += [self._thing("source", one.footprint, one.name) for one in site.sources if not one.room]
        return labels[::-1]

    def _thing(self, kind: str, footprint: shapely.Geometry, name: str) -> Label:
        points = self._on_paper(shapely.get_coordinates(footprint))
        self._shape(kind, points)
        area = _bounds(points, 0.9 if len(points) == 1 else 0)
        if len(points) == 1:
            self.lettering.keep_clear(area)
        return area, name, _BARRIER if kind in ("barrier", "planned") else INK

    def _shape(self, kind: str, points: list[Point]) -> None:
        fill, stroke, width, dashed = _STYLES[kind]
        self._used.add(kind)
        if len(points) == 1:
            self.canvas.circle(points[0], 0.9, fill, stroke, width)
        elif kind == "source" and len(points) == 2:  # an upright face
            self.canvas.line(points, fill, 1.0)
        else:
            self.canvas.line(points, stroke, width, dashed=dashed, fill=fill)

    def receivers(self, site: Site, period: str) -> list[Label]:
        """Each at its worst point, with the level that it is judged on."""
        labels = []
        for outcome in Prediction(site).outcomes if site.all_receivers() else ():
            verdict = outcome.worst[period]
            (at,) = self._on_paper(verdict.receiver.points[:2, verdict.point])
            self._marker(at, verdict.passes)
            self.lettering.keep_clear(_bounds([at], 1.2))
            name = wording.receiver(verdict.receiver, self._words.language)
            labels.append((_bounds([at], 1.2), name, TONES["good" if verdict.passes else "bad"][0]))
        return labels

    def _marker(self, at: Point, passes: bool) -> None:
        x, y = at
        self._used.add("passes" if passes else "fails")
        if passes:
            self.canvas.circle(at, 1.0, "#ffffff", TONES["good"][0], 0.5)
        else:
            triangle = [(x - 1.4, y + 1), (x + 1.4, y + 1), (x, y - 1.5)]
            self.canvas.line(triangle, "#ffffff", 0.25, fill=TONES["bad"][0], closed=True)

    def axes(self) -> None:
        left, top, right, bottom = self._frame
        self.canvas.rectangle((left, top), (right, bottom), None, INK)
        step = _round_step(13 / self._scale)
        for metres in _multiples(step, self._low[0], self._high[0]):
            x = left + (metres - self._low[0]) * self._scale
            self.canvas.line([(x, bottom), (x, bottom + 1)])
            self.canvas.text((x, bottom + 2.8), _tick(metres), _SMALL)
        for metres in _multiples(step, self._low[1], self._high[1]):
            y = bottom - (metres - self._low[1]) * self._scale
            self.canvas.line([(left - 1, y), (left, y)])
            self.canvas.text((left - 2.8, y), _tick(metres), _SMALL, angle=90)
        self.canvas.text(((left + right) / 2, bottom + 6.5), self._words.formula("$x$ / m"), _SMALL)
        self.canvas.text((left - 7, (top + bottom) / 2), self._words.formula("$y$ / m"), _SMALL, angle=90)

    def key(self) -> None:
        y, each = self._frame[3] + 10, 11
        x = (TEXT_WIDTH_MM - each * (len(_CONTOURS) + 1)) / 2
        for index, level in enumerate((None, *_CONTOURS)):
            start = x + index * each
            self.canvas.rectangle(
                (start, y), (start + each, y + 3), _colour(level) if level else None, INK, 0.1
            )
            if level:
                self.canvas.text((start, y + 5), str(level), _SMALL)
        self.canvas.text((TEXT_WIDTH_MM - x + 2, y + 1.5), "dB(A)", _SMALL, "start")
        self._symbols(
            [kind for kind in (*reversed(_STYLES), "passes", "fails") if kind in self._used], y + 11
        )

    def _symbols(self, kinds: list[str], y: float) -> None:
        names = [self._words.plain(f"map.{kind}") for kind in kinds]
        widths = [8.5 + width_in_ems(name) * _SMALL for name in names]
        x = (TEXT_WIDTH_MM - sum(widths)) / 2
        for kind, name, width in zip(kinds, names, widths, strict=True):
            if kind not in _STYLES:
                self._marker((x + 3, y), kind == "passes")
            elif _STYLES[kind][0]:
                self._shape(
                    kind, [(x + dx, y + dy) for dx, dy in ((1, -1), (4, -1), (4, 1), (1, 1), (1, -1))]
                )
            else:
                self._shape(kind, [(x, y), (x + 4, y)])
            self.canvas.text((x + 5, y), name, _SMALL, "start")
            x += width


def _colour(level: int) -> str:
    return colour_of(_CONTOURS.index(level) / (len(_CONTOURS) - 1))


def _padded(levels: Array) -> Array:
    """Carried two points on into buildings, so that the colours reach their walls."""
    for _ in range(2):
        framed = np.pad(levels, 1, constant_values=np.nan)
        around = np.fmax.reduce([framed[:-2, 1:-1], framed[2:, 1:-1], framed[1:-1, :-2], framed[1:-1, 2:]])
        levels = np.where(np.isnan(levels), around, levels)
    return levels


def _bounds(points: list[Point], margin: float) -> Rectangle:
    xs, ys = zip(*points, strict=True)
    return min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin


def _round_step(least: float) -> float:
    decade = 10.0 ** math.floor(math.log10(least))
    return next(factor * decade for factor in (1, 2, 5, 10) if factor * decade >= least)


def _multiples(step: float, low: float, high: float) -> Iterable[float]:
    return (step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1))


def _tick(metres: float) -> str:
    return str(exact(metres, 1))
