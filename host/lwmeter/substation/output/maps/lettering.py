"""Labels on a map, each set where it covers no symbol and no other label. Everything is in mm on paper."""

from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from lwmeter.document.canvas import Canvas
from lwmeter.document.text import width_in_ems

Array = NDArray[Any]  # of numbers, flags or shapes
Rectangle = tuple[float, float, float, float]  # left, top, right, bottom

_LONGEST = 26  # characters; the tables have the whole name
_PAD = 0.5
_NUMBER_APART = 2.5  # from a name, or it would be read as that thing's level
_NARROWER = dict.fromkeys(" .,:;ijl", 0.26) | dict.fromkeys("frt-()", 0.16)  # than the estimate, in ems
_GAPS = (0.5, 3.0, 6.0, 10.0, 15.0, 22.0)  # from a thing to its label; all but the first need a leader
_TURNS = np.radians([270, 90, 0, 180, 315, 225, 45, 135, 292, 248, 68, 112, 338, 202, 22, 158])
_ALONG = sorted(np.linspace(0.02, 0.98, 49), key=lambda share: abs(share - 0.5))  # a line, from its middle
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])


class Lettering:
    """`solid` is what no label may touch. It avoids the `faint` lines too, where that is no trouble."""

    def __init__(
        self, canvas: Canvas, frame: Rectangle, solid: list[BaseGeometry], faint: list[BaseGeometry]
    ) -> None:
        self._canvas, self._frame = canvas, shapely.box(*frame)
        self._solid, self._faint = shapely.STRtree(solid), np.array(faint, dtype=object)
        shapely.prepare(self._faint)
        self._set: list[BaseGeometry] = []  # labels and their leaders

    def within(self, area: BaseGeometry, body: BaseGeometry, text: str, size: float, ink: str) -> bool:
        """False if there is no room. `body` is what stands for the area among the solid things."""
        text = _shortened(text)
        left, top, right, bottom = area.bounds
        half = _half_size(text, size)
        if right - left < 2 * half[0] or bottom - top < 2 * half[1]:
            return False
        shares = np.array([0.5, 0.35, 0.65, 0.2, 0.8, 0.08, 0.92])
        places = np.array(
            [(left + u * (right - left), top + v * (bottom - top)) for v in shares for u in shares]
        )
        boxes = _boxes(places, half)
        free = np.flatnonzero(shapely.contains(area, boxes) & self._are_free(boxes, but=body))
        if free.size:
            self._write(places[free[np.argmin(self._crossings(boxes[free]) > 0)]], text, size, ink)
        return bool(free.size)

    def beside(self, thing: BaseGeometry, text: str, size: float, ink: str, far: bool) -> bool:
        """Next to it if there is room, or else, if it may be `far`, at the end of a leader."""
        text = _shortened(text)
        half = _half_size(text, size)
        anchors = _anchors(thing)
        low, high = np.reshape(self._frame.bounds, (2, 2))
        for gap in _GAPS if far else _GAPS[:1]:
            starts = anchors.reshape(-1, 2)
            directions = np.tile(_DIRECTIONS, (len(anchors), 1))
            places = starts + directions * gap + np.clip(directions * 2, -1, 1) * half
            places = np.clip(places, low + half + _PAD, high - half - _PAD)
            boxes = _boxes(places, half)
            free = np.flatnonzero(self._are_free(boxes))
            apart = shapely.distance(boxes[free], thing)
            free = free[(apart > gap / 3) & (apart < gap + 1)]
            if not free.size:
                continue
            if gap == _GAPS[0]:
                # Next to two things at once, it could be either's.
                alone = self._count(self._solid, boxes[free], 1.2) - self._count(
                    self._solid, boxes[free], 1.2, thing
                )
                cost = 2.0 * alone + 0.5 * self._crossings(boxes[free])
                cost[(alone > 0) & far & (thing.area == 0)] = np.inf  # and a wall has no marker to tell
            else:
                leaders = shapely.shortest_line(boxes[free], thing)
                cost = self._count(self._solid, leaders) + 0.3 * self._crossings(boxes[free])
                cost[shapely.intersects(leaders, shapely.GeometryCollection(self._set))] = np.inf
            best = int(np.argmin(cost))
            if cost[best] < np.inf:
                if gap != _GAPS[0]:
                    self._canvas.line(list(leaders[best].coords), ink, 0.15)
                    self._set.append(leaders[best])
                self._write(places[free[best]], text, size, ink)
                return True
        return False

    def on_line(self, line: BaseGeometry, text: str, size: float, ink: str) -> bool:
        """A contour's number, where no other contour runs through it."""
        places = shapely.get_coordinates(
            shapely.line_interpolate_point(np.array([line]), _ALONG, normalized=True)
        )
        half = _half_size(text, size)
        boxes = _boxes(places, half)
        clear = self._are_free(_boxes(places, half + 0.6)) & (self._crossings(boxes) <= 1)
        clear &= self._count(shapely.STRtree(self._set), boxes, _NUMBER_APART) == 0
        if clear.any():
            self._write(places[np.argmax(clear)], text, size, ink)
        return bool(clear.any())

    def _are_free(self, boxes: Array, but: BaseGeometry | None = None) -> Array:
        hits = self._count(self._solid, boxes) - (
            0 if but is None else self._count(self._solid, boxes, only=but)
        )
        taken = self._count(shapely.STRtree(self._set), boxes)
        return shapely.contains(self._frame, boxes) & (hits == 0) & (taken == 0)

    def _crossings(self, boxes: Array) -> Array:
        """The long lines are the prepared side, or each box would be tried against all of their points."""
        _, crossed = shapely.STRtree(boxes).query(self._faint, "intersects")
        return np.bincount(crossed, minlength=len(boxes)).astype(float)

    @staticmethod
    def _count(
        tree: shapely.STRtree, shapes: Array, near: float = 0, only: BaseGeometry | None = None
    ) -> Array:
        """How many of the tree's things each shape meets."""
        which, met = tree.query(shapes, "dwithin", near) if near else tree.query(shapes, "intersects")
        if only is not None:
            which = which[[tree.geometries[index] is only for index in met]] if len(met) else which
        return np.bincount(which, minlength=len(shapes)).astype(float)

    def _write(self, place: Array, text: str, size: float, ink: str) -> None:
        self._canvas.text((place[0], place[1]), text, size, ink=ink, halo=True)
        self._set.append(_boxes(place[np.newaxis], _half_size(text, size))[0])


def _shortened(text: str) -> str:
    """Its end stays, where a height or a level stands."""
    text = " ".join(text.split())
    return text if len(text) <= _LONGEST else f"{text[: _LONGEST - 9]}…{text[-8:]}"


def _half_size(text: str, size: float) -> Array:
    ems = width_in_ems(text) - sum(_NARROWER.get(letter, 0) for letter in text)
    return np.array([ems * size / 2 + _PAD, size / 2 + _PAD])


def _boxes(places: Array, half: Array) -> Array:
    return np.asarray(shapely.box(*(places - half).T, *(places + half).T))


def _anchors(thing: BaseGeometry) -> Array:
    """Spots × directions × 2: where on the thing a label in each direction starts."""
    if thing.area:
        middle = thing.centroid.coords[0]
        rays = shapely.linestrings([[middle, end] for end in middle + _DIRECTIONS * thing.length])
        ends = shapely.get_point(shapely.intersection(rays, thing.convex_hull), -1)
        return shapely.get_coordinates(ends)[np.newaxis]
    spots = shapely.line_interpolate_point(
        np.array([thing]), (0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95), normalized=True
    )
    return (
        np.repeat(shapely.get_coordinates(spots)[:, np.newaxis], len(_DIRECTIONS), axis=1) + _DIRECTIONS * 0.4
    )
