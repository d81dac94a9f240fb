"""The order in which to walk a surface's positions."""

import math

from lwcore.acoustics.levels import millimetres

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.surfaces import Position


def route(positions: "list[Position]") -> list[int]:
    """One lap for each height of the pole, from the lowest up; a single lap if few positions share one."""
    heights = sorted({millimetres(position.z) for position in positions})
    by_height = len(positions) > 2 * len(heights)
    laps = [[p for p in positions if millimetres(p.z) == height] for height in heights]
    way: list[Position] = []
    for lap in laps if by_height else [positions]:
        start = _bearing(way[-1]) if way else 0
        way += sorted(lap, key=lambda p: (_is_central(p), (_bearing(p) - start) % 360, p.number))
    return [position.number for position in way]


def _bearing(position: "Position") -> int:
    return round(math.degrees(math.atan2(position.y, position.x)))


def _is_central(position: "Position") -> bool:
    return millimetres(position.x) == millimetres(position.y) == 0
