"""The order in which to walk a surface's positions."""

import math

from lwcore.acoustics.levels import millimetres
from lwcore.surfaces import MAX_POSITIONS, Position, Surface


def route(surface: Surface, numbers: list[int]) -> list[int]:
    """One lap for each height of the pole, from the lowest up; a single lap if few positions share one."""
    laps: dict[int, list[int]] = {}
    for number in numbers:
        laps.setdefault(millimetres(surface.position(number).z), []).append(number)
    by_height = len(numbers) > 2 * len(laps)
    way: list[int] = []
    for lap in [laps[height] for height in sorted(laps)] if by_height else [numbers]:
        start = _bearing(surface.position(way[-1])) if way else 0
        ranks = sorted(_rank(surface.position(number), start) for number in lap)
        way += [rank % (MAX_POSITIONS + 1) for rank in ranks]
    return way


def _rank(position: Position, start: int) -> int:
    """By the turn from `start`, with the centre last, and then by number."""
    is_central = millimetres(position.x) == millimetres(position.y) == 0
    return (360 * is_central + (_bearing(position) - start) % 360) * (MAX_POSITIONS + 1) + position.number


def _bearing(position: Position) -> int:
    return round(math.degrees(math.atan2(position.y, position.x)))
