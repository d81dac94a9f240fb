"""Labels on a drawing, each set where it covers no other."""

from collections.abc import Iterable

from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import INK
from lwmeter.document.text import width_in_ems

Rectangle = tuple[float, float, float, float]  # left, top, right, bottom

_LONGEST = 24  # characters; the tables have the whole name
_PAD = 0.35  # mm
_POINT = 3.0  # mm; a marker is no larger


class Lettering:
    def __init__(self, canvas: Canvas, frame: Rectangle) -> None:
        self._canvas, self._frame = canvas, frame
        self._taken: list[Rectangle] = []

    def keep_clear(self, area: Rectangle) -> None:
        self._taken.append(area)

    def beside(self, thing: Rectangle, text: str, size: float = 2.4, ink: str = INK) -> None:
        """Inside `thing` if it fits there, else next to it. Left out if there is no room at all."""
        text = " ".join(text.split())
        text = text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"
        left, top, right, bottom = thing
        half_width, half_height = _half_size(text, size)
        x, y = (left + right) / 2, (top + bottom) / 2
        fits = right - left > 2 * half_width and bottom - top > 2 * half_height
        xs = (right + half_width + _PAD, left - half_width - _PAD)
        ys = (top - half_height - _PAD, bottom + half_height + _PAD)
        places = [(x, y)] * fits + [(x, each) for each in ys]
        places += [(x, ys[0] - 2 * half_height), (x, ys[1] + 2 * half_height)] * (bottom - top > _POINT)
        places += [(each, y) for each in xs]
        if max(right - left, bottom - top) <= _POINT:  # off a larger thing's corner it would name another
            places += [(one, other) for one in xs for other in ys]
        self.at_one_of(places, text, size, ink)

    def at_one_of(self, places: Iterable[Point], text: str, size: float, ink: str = INK) -> None:
        half_width, half_height = _half_size(text, size)
        for x, y in places:
            area = (x - half_width, y - half_height, x + half_width, y + half_height)
            if _inside(area, self._frame) and not any(_overlap(area, other) for other in self._taken):
                self._canvas.rectangle(area[:2], area[2:], "#ffffffd8")
                self._canvas.text((x, y), text, size, ink=ink)
                self.keep_clear(area)
                return


def _half_size(text: str, size: float) -> Point:
    return width_in_ems(text) * size / 2 + _PAD, size / 2 + _PAD


def _inside(area: Rectangle, frame: Rectangle) -> bool:
    return frame[0] <= area[0] and frame[1] <= area[1] and area[2] <= frame[2] and area[3] <= frame[3]


def _overlap(one: Rectangle, other: Rectangle) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
