"""Contours: a line round the machine at one distance from it, so rounded at the corners."""

import math

from lwcore.inputs.job import Job
from lwcore.surfaces import MAX_POSITIONS, Box, Surface, too_many_positions
from lwcore.surfaces.box import parts


class Contour:
    """Places on it are given by the way along it, from the middle of the +x side towards +y."""

    def __init__(self, job: Job, box: Box, distance: float) -> None:
        for key in ("shape", "radius", "reflecting"):
            job.refuse("surface." + key, "has no meaning for " + job.method + ", which follows a contour")
        self.distance = distance
        self.bend = distance + (box.radius or 0)  # radius of the corners
        self.straights = (0.0, 0.0) if box.radius else (box.width, box.length)
        self.arc = math.pi / 2 * self.bend
        self.length = 2 * sum(self.straights) + 4 * self.arc

    def evenly(self, longest: float, at_least: int) -> list[float]:
        count = _checked(max(parts(self.length, longest), at_least))
        return [self.length * index / count for index in range(count)]

    def by_sides(self, longest: float, at_least: int) -> list[float]:
        """A place at each corner, and one or more on each side."""
        lengths = [self.straights[(side + 1) % 2] + self.arc for side in range(4)]  # corner to corner
        counts = [max(2, parts(length, longest)) for length in lengths]
        for _ in range(_checked(max(at_least, sum(counts))) - sum(counts)):
            counts[max(range(4), key=lambda side: round(1000 * lengths[side] / counts[side]))] += 1
        way = (self.straights[0] + self.arc) / 2
        ways = []
        for length, count in zip(lengths, counts):
            ways += [way + length * index / count for index in range(count)]
            way += length
        return ways

    def surface(self, ways: list[float], heights: tuple[float, ...], area: float | None) -> Surface:
        x, y = self.straights[1] / 2 + self.bend, self.straights[0] / 2 + self.bend
        surface = Surface("contour", area, (-x, -y, 0), (x, y, max(heights)))
        surface.distance, surface.contour_length = self.distance, self.length
        surface.add_tier(self._place(way) + (height,) for height in heights for way in ways)
        return surface

    def _place(self, way: float) -> tuple[float, float]:
        way = (way + self.straights[0] / 2) % self.length  # now from the start of the +x side
        side = 0
        while side < 3 and way >= self.straights[side % 2] + self.arc:
            way -= self.straights[side % 2] + self.arc
            side += 1
        straight, depth = self.straights[side % 2], self.straights[(side + 1) % 2] / 2
        angle = max(0, way - straight) / self.bend
        x = depth + self.bend * math.cos(angle)
        y = min(way, straight) - straight / 2 + self.bend * math.sin(angle)
        return ((x, y), (-y, x), (-x, -y), (y, -x))[side]


def _checked(count: int) -> int:
    if count > MAX_POSITIONS:
        raise too_many_positions()
    return count
