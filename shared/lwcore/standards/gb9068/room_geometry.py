"""Microphone positions in the reverberant field of a test room: GB/T 9068 7.2."""

import math

from lwcore.acoustics.levels import millimetres
from lwcore.inputs.job import Job, JobError
from lwcore.surfaces import Box

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.surfaces import Point

_SPEED_OF_SOUND = 343


class Room:
    """x and y run along the room's walls. The machine stands askew, so it counts as the cylinder round it."""

    def __init__(self, job: Job, box: Box, lowest_octave: int, wall_gap: float) -> None:
        length, width, height = job.need("environment.room")
        x, y = job.get("environment.source_at", (length / 2, width / 2))
        if not (0 < x < length and 0 < y < width):
            raise JobError("environment.source_at", "lies outside the room")
        self.box = box
        self.wall_gap = wall_gap
        self.low: Point = (-x, -y, 0.0)
        self.high: Point = (length - x, width - y, height)
        self.source_gap = 0.3 * math.pow(length * width * height, 1 / 3)  # 7.2.1: 0.3 V^(1/3)
        self.spacing = _SPEED_OF_SOUND / lowest_octave / 2  # 7.2.1: half the longest wavelength

    def from_source(self, point: "Point") -> float:
        across = max(0, math.sqrt(point[0] ** 2 + point[1] ** 2) - self.box.reach)
        return math.sqrt(across**2 + max(0, point[2] - self.box.height) ** 2)

    def from_walls(self, point: "Point") -> float:
        """And from the ceiling."""
        gaps = [high - at for high, at in zip(self.high, point)]
        return min(gaps + [point[0] - self.low[0], point[1] - self.low[1]])

    def suggest(self, count: int) -> "list[Point]":
        """Beside each of the four sides and overhead, then towards the corners and on up a helix.

        Each is as near the middle of the reverberant field as the rules let it be, at a height of its own.
        """
        ceiling = self.high[2] - self.wall_gap
        points = []
        for index in range(count):
            if index == 4:
                points.append((0.0, 0.0, _between(self.box.height + self.source_gap, ceiling)))
                continue
            side = index - (index > 4)
            angle = math.pi / 2 * (side + 1 - math.pow(0.5, side // 4))
            dx, dy = math.cos(angle), math.sin(angle)
            # How far the room goes that way.
            farthest = min(
                ((high if step > 0 else -low) - self.wall_gap) / max(abs(step), 1e-6)
                for step, low, high in zip((dx, dy), self.low, self.high)
            )
            radius = _between(self.box.reach + self.source_gap, farthest)
            height = min(ceiling, 1.0 + 0.2 * (3 * side % 5))
            points.append((_centimetres(radius * dx), _centimetres(radius * dy), _centimetres(height)))
        return points

    def from_others(self, point: "Point", others: "list[Point]") -> float:
        return min([_distance(point, other) for other in others] + [self.spacing])

    def allows(self, point: "Point", others: "list[Point]") -> bool:
        gaps = (
            (self.from_source(point), self.source_gap),
            (self.from_walls(point), self.wall_gap),
            (self.from_others(point, others), self.spacing),
        )
        return all(millimetres(found) >= millimetres(least) for found, least in gaps)

    def best(self, least: int, usual: int) -> "list[Point]":
        """The `usual` number of positions if the room allows, else as many as it does, made up to `least`."""
        kept: list[Point] = []
        candidates = self.suggest(9)
        for point in candidates:
            if len(kept) < usual and self.allows(point, kept):
                kept.append(point)
        return (kept + [point for point in candidates if point not in kept])[: max(least, len(kept))]


def _between(near: float, far: float) -> float:
    """Midway; or just short of `far`, so that rounding keeps it clear of the wall."""
    return _centimetres(min((near + far) / 2, far - 0.011))


def _centimetres(metres: float) -> float:
    return (millimetres(metres) + 5) // 10 / 100


def _distance(one: "Point", other: "Point") -> float:
    return math.sqrt(sum((a - b) ** 2 for a, b in zip(one, other)))
