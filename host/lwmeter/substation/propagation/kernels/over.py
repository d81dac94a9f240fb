"""The vertical plane of a path: the ground under it, and the taut string over all that is in the way."""

import math

from lwmeter.substation.model.spectra import Array
from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.kernels.screening import is_wide
from lwmeter.substation.propagation.kernels.search import (
    FIRST_WALL,
    UNDERGROUND,
    crossings,
    groups_beside,
    top_of,
)
from lwmeter.substation.propagation.records import BANDS, HAIR, ON_AN_EDGE, ROOM, Record, Scene

HILL = 1e9  # m; the width of the ground as an obstacle
_NO_WAY = 1e9  # m
_AT_ITS_END = 1e-6  # of a wall's length


@kernel
def survey_ground(scene: Scene, work: Record, ground: float, z: float) -> None:
    """Lists the ground's profile, and starts `work.tops` with the parts that rise over the line of sight."""
    settings, count = scene.settings[0], 1
    work.profile_s[0], work.profile_z[0] = 0.0, ground
    for leg in range(work.legs):
        first, hits = count, 0
        if settings.nodes_end > settings.walls_end:
            line = work.x[leg], work.y[leg], work.x[leg + 1], work.y[leg + 1]
            hits = crossings(
                scene.nodes,
                scene.leaves,
                work,
                settings.walls_end,
                settings.nodes_end,
                line,
                UNDERGROUND,
                1.0,
            )
            if count + hits + work.legs >= ROOM:
                work.overflowed, hits = 1, 0
        for hit in range(hits):
            s, at = work.s[leg] + work.hit_way[hit] * (work.s[leg + 1] - work.s[leg]), count
            while at > first and work.profile_s[at - 1] > s:
                work.profile_s[at], work.profile_z[at] = work.profile_s[at - 1], work.profile_z[at - 1]
                at -= 1
            work.profile_s[at] = s
            work.profile_z[at] = top_of(scene.segments[work.hit[hit]], work.hit_share[hit])
            count += 1
        work.effort += hits * hits / 16
        work.profile_s[count] = work.s[leg + 1]
        work.profile_z[count] = work.foot[leg + 1] if leg + 1 < work.legs else work.receiver_ground
        count += 1
    work.profile, work.tops = count, 0
    slope = (work.receiver_z - z) / work.s[work.legs]
    for at in range(1, count - 1):
        if work.profile_z[at] > z + slope * work.profile_s[at] + HAIR:
            _add_top(work, work.profile_s[at], work.profile_z[at], HILL)


@kernel
def survey_walls(scene: Scene, work: Record, image: Record, z: float) -> int:
    """Adds to `work.tops` the walls that cut the line of sight.

    Returns the hits of the last leg. For ISO 9613-2, those that stay under the line set `work.under`.
    """
    settings, plan, rise = scene.settings[0], work.s[work.legs], work.receiver_z - z
    hits = 0
    for band in range(BANDS):
        work.under[band] = _NO_WAY
    for leg in range(work.legs):
        start, length = work.s[leg], work.s[leg + 1] - work.s[leg]
        # A little longer than it is, to find a wall that meets a mirror just where the path does.
        dx, dy, more = work.x[leg + 1] - work.x[leg], work.y[leg + 1] - work.y[leg], ON_AN_EDGE / length
        line = (
            work.x[leg] - more * dx,
            work.y[leg] - more * dy,
            work.x[leg + 1] + more * dx,
            work.y[leg + 1] + more * dy,
        )
        floor = UNDERGROUND if settings.iso else z + min(rise * start, rise * (start + length)) / plan
        hand = 1.0
        if leg < image.order:  # such a wall is in the way if it lies inside the turn
            mirror = scene.mirrors[image.mirrors[leg]]
            hand = math.copysign(1.0, dx * mirror.ux + dy * mirror.uy)
        hits = crossings(scene.nodes, scene.leaves, work, FIRST_WALL, settings.walls_end, line, floor, hand)
        behind, ahead = groups_beside(scene.mirrors, image, leg)
        for hit in range(hits):
            wall = scene.segments[work.hit[hit]]
            if wall.group == behind or wall.group == ahead:
                continue
            along, share = work.hit_way[hit] * (length + 2 * ON_AN_EDGE) - ON_AN_EDGE, work.hit_share[hit]
            s, inside = start + along, min(along, length - along)
            if min(s, plan - s) < ON_AN_EDGE:  # right under the source or the receiver
                continue
            work.tied |= (inside < ON_AN_EDGE) | (min(share, 1 - share) < _AT_ITS_END)
            if inside < 0:
                continue
            top, width = top_of(wall, share), 0.0
            if settings.iso:
                across = abs(dx * wall.ay - dy * wall.ax) + abs(dx * wall.by - dy * wall.bx)
                width = HILL / 2 if wall.long else across / length
            if (top - z - HAIR) * plan > rise * s:
                _add_top(work, s, top, width)
            elif settings.iso:
                way = distance(s, top - z) + distance(plan - s, top - work.receiver_z)
                for band in range(BANDS):
                    work.under[band] = min(work.under[band], way if is_wide(width, band) else _NO_WAY)
    return hits


@kernel
def stretch(work: Record, z: float) -> tuple[float, float, bool]:
    """Lays the string over `work.tops`, into `work.string`, with its detour and its way between the edges.

    Returns the product of its first and last straights, how far it strays, and whether it rests on a hill.
    """
    plan, rise = work.s[work.legs], work.receiver_z - z
    count, s, level = 1, 0.0, z
    length = first = last = strays = 0.0
    on_the_ground = False
    while count < ROOM:
        best, run, climb = -1, plan - s, work.receiver_z - level
        for top in range(work.tops):
            ahead, up = work.top_s[top] - s, work.top_z[top] - level
            steeper = up * run - climb * ahead
            # Of edges in one line the string takes the last, so they count as one.
            if ahead > HAIR and steeper > (-HAIR if ahead > run else HAIR / 2) * run:
                best, run, climb = top, ahead, up
        last = distance(run, climb)
        first, length = first if count > 1 else last, length + last
        s, level = s + run, level + climb
        work.string_s[count], work.string_z[count] = s, level
        work.effort += work.tops
        count += 1
        if best < 0:
            break
        strays = max(strays, (level - z) * plan - rise * s)
        on_the_ground |= work.top_width[best] == HILL
    direct = distance(plan, rise)
    work.string = count
    work.detour[0], work.between[0] = max(length - direct, 0.0), max(length - first - last, 0.0)
    return first * last, strays / direct, on_the_ground


@kernel
def string_at(work: Record, s: float) -> float:
    return _interpolated(work.string_s, work.string_z, work.string, s)


@kernel
def ground_at(work: Record, s: float) -> float:
    return _interpolated(work.profile_s, work.profile_z, work.profile, s)


@kernel
def _interpolated(ways: Array, levels: Array, count: int, s: float) -> float:
    at = 1
    while at < count - 1 and ways[at] < s:
        at += 1
    share = (s - ways[at - 1]) / max(ways[at] - ways[at - 1], 1e-9)
    return levels[at - 1] + share * (levels[at] - levels[at - 1])


@kernel
def mean_height(work: Record, z: float) -> float:
    """Of the line of sight over the ground: hm of Figure B.2."""
    area = 0.0
    for at in range(1, work.profile):
        area += (work.profile_z[at] + work.profile_z[at - 1]) * (work.profile_s[at] - work.profile_s[at - 1])
    return max((z + work.receiver_z - area / work.s[work.legs]) / 2, 0.0)


@kernel
def distance(a: float, b: float) -> float:
    """Several times as fast as `math.hypot`, which guards against an overflow that metres cannot reach."""
    return math.sqrt(a * a + b * b)


@kernel
def _add_top(work: Record, s: float, z: float, width: float) -> None:
    if work.tops == ROOM:
        work.overflowed = 1
    else:
        work.top_s[work.tops], work.top_z[work.tops], work.top_width[work.tops] = s, z, width
        work.tops += 1
