"""The taut strings round the left and the right of all that is in the way (ISO/TR 17534-3, 5.2).

They lie in the plane that holds the line of sight and is level across it. A wall is in the way where its top
is over that plane. Each string starts as the line of sight. While a wall crosses it, it is laid round that
wall's outer end, and lifted off the corners that no longer hold it.
"""

import math

from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.kernels.over import distance
from lwmeter.substation.propagation.kernels.search import FIRST_WALL, Line, crossings, top_of
from lwmeter.substation.propagation.records import HAIR, MOST_BENDS, Record, Records, Scene

_CLEAR = 1e-4  # m beyond a wall's end
_BRUSHED = 3e-3  # m by which a corner bends a string; more than a tied receiver is moved
_FREE, _ENDLESS = -1, -2  # in place of the number of a wall's end
_FARTHEST = 8  # times as far from the line of sight as the string over the top; ISO/TR 17534-3 neglects more

Plane = tuple[float, float, float]  # its elevation at the origin, and its slopes in x and y
End = tuple[int, float, float]  # the number of a wall's end, and its place


@kernel
def stretch(scene: Scene, work: Record, hits: int, z: float, strays: float) -> None:
    """Sets the detours on both sides. `hits` are the line of sight's; the top's string `strays` so far."""
    plan, rise = work.s[1], work.receiver_z - z
    x, y, ux, uy = work.x[0], work.y[0], (work.x[1] - work.x[0]) / plan, (work.y[1] - work.y[0]) / plan
    slope_x, slope_y = ux * rise / plan, uy * rise / plan
    plane, line = (z - slope_x * x - slope_y * y, slope_x, slope_y), (x, y, work.x[1], work.y[1])
    on_the_left = _outermost(scene.segments, work, hits, line, plane, 1.0)
    on_the_right = _outermost(scene.segments, work, hits, line, plane, -1.0)
    for side in range(1, 3):
        hand = 1.0 if side == 1 else -1.0
        reach = (_FARTHEST + 1) * strays if scene.settings[0].iso else 1e9
        bends = _lay(scene, work, on_the_left if side == 1 else on_the_right, plane, hand, reach)
        if not bends or _meets_the_ground(scene, work, bends, plane):
            continue
        bends = _straightened(work, bends)
        length = first = last = farthest = 0.0
        for at in range(1, bends):
            dx, dy = work.bend_x[at] - work.bend_x[at - 1], work.bend_y[at] - work.bend_y[at - 1]
            last = math.sqrt(dx * dx + dy * dy + (slope_x * dx + slope_y * dy) ** 2)
            first, length = first if at > 1 else last, length + last
            farthest = max(farthest, abs(ux * (work.bend_y[at] - y) - uy * (work.bend_x[at] - x)))
        work.detour[side] = max(length - distance(plan, rise), 0.0)
        work.between[side] = max(length - first - last, 0.0)
        # It fades out from 8 times to 9, so that a centimetre does not switch it off.
        work.weight[side] = min((reach - farthest) / max(strays, 1e-9), 1.0)


@kernel
def _lay(scene: Scene, work: Record, end: End, plane: Plane, hand: float, reach: float) -> int:
    """Returns how many points the string has, with its two ends; 0 if there is no way round."""
    x, y, dx, dy = work.x[0], work.y[0], work.x[1] - work.x[0], work.y[1] - work.y[0]
    work.bend_x[0], work.bend_y[0], work.bend_x[1], work.bend_y[1] = x, y, work.x[1], work.y[1]
    count, used, at = 2, 0, 0  # the straights before point `at` are free
    while True:
        number, end_x, end_y = end
        if number == _FREE:
            at += 1
            if at == count - 1:
                return count
        else:
            if number == _ENDLESS or abs(dx * (end_y - y) - dy * (end_x - x)) > reach * work.s[1]:
                return 0
            for earlier in range(used):
                if work.used[earlier] == number:  # once round: the source or the receiver is walled in
                    return 0
            if used == MOST_BENDS - 2:
                return 0
            work.used[used], used = number, used + 1
            at, count = _insert(work, at, count, end_x, end_y, hand)
        line = _straight(work, at)
        floor = min(_level(plane, line[0], line[1]), _level(plane, line[2], line[3]))
        hits = crossings(
            scene.nodes, scene.leaves, work, FIRST_WALL, scene.settings[0].walls_end, line, floor, hand
        )
        end = _outermost(scene.segments, work, hits, line, plane, hand) if hits else (_FREE, 0.0, 0.0)


@kernel
def _straightened(work: Record, count: int) -> int:
    """Drops the corners that the string only brushes, which are no edges. Returns the new count."""
    kept = 1
    for at in range(1, count):
        x, y = work.bend_x[at], work.bend_y[at]
        if at < count - 1:
            chord = distance(
                work.bend_x[at + 1] - work.bend_x[kept - 1], work.bend_y[at + 1] - work.bend_y[kept - 1]
            )
            if abs(_left(work, kept - 1, at + 1, x, y)) < _BRUSHED * chord:
                continue
        work.bend_x[kept], work.bend_y[kept] = x, y
        kept += 1
    return kept


@kernel
def _straight(work: Record, at: int) -> Line:
    """A little longer than it is: past the end of one wall, it may end on the next wall of a row."""
    x, y = work.bend_x[at], work.bend_y[at]
    dx, dy = work.bend_x[at + 1] - x, work.bend_y[at + 1] - y
    longer = 1 + _CLEAR / 100 / (abs(dx) + abs(dy) + 1e-9)
    return x, y, x + longer * dx, y + longer * dy


@kernel
def _insert(work: Record, at: int, count: int, x: float, y: float, hand: float) -> tuple[int, int]:
    """Puts a point after point `at`, and drops those that go slack. Returns the new `at` and count."""
    after = at + 1
    while at > 0 and hand * _left(work, at - 1, at, x, y) >= 0:
        at -= 1
    while after < count - 1 and hand * _left(work, after, after + 1, x, y) >= 0:
        after += 1
    shift, rest = at + 2 - after, count - after
    for step in range(rest):
        old = after + (rest - 1 - step if shift > 0 else step)
        work.bend_x[old + shift], work.bend_y[old + shift] = work.bend_x[old], work.bend_y[old]
    work.bend_x[at + 1], work.bend_y[at + 1] = x, y
    work.effort += 8 + rest
    return at, count + shift


@kernel
def _left(work: Record, start: int, end: int, x: float, y: float) -> float:
    dx, dy = work.bend_x[end] - work.bend_x[start], work.bend_y[end] - work.bend_y[start]
    return dx * (y - work.bend_y[start]) - dy * (x - work.bend_x[start])


@kernel
def _outermost(segments: Records, work: Record, hits: int, line: Line, plane: Plane, hand: float) -> End:
    """Of the walls that `line` hits under their tops, the end that lies farthest to its left."""
    x, y, dx, dy = line[0], line[1], hand * (line[2] - line[0]), hand * (line[3] - line[1])
    best, farthest, best_share = _FREE, -1e30, 0.0
    for hit in range(hits):
        wall = segments[work.hit[hit]]
        over0, over1 = wall.z0 - _level(plane, wall.x0, wall.y0), wall.z1 - _level(plane, wall.x1, wall.y1)
        if over0 + work.hit_share[hit] * (over1 - over0) <= HAIR:
            continue
        if wall.long:
            return _ENDLESS, 0.0, 0.0
        widening = dx * (wall.y1 - wall.y0) - dy * (wall.x1 - wall.x0)
        end = int(widening > 0)
        # A wall that sinks under the plane ends there.
        share = float(end) if (over1 if end else over0) >= 0 else over0 / (over0 - over1)
        left = dx * (wall.y0 - y) - dy * (wall.x0 - x) + share * widening
        if left > farthest:
            best, farthest, best_share = 2 * work.hit[hit] + end, left, share
    if best == _FREE:
        return _FREE, 0.0, 0.0
    wall = segments[best // 2]
    run_x, run_y = wall.x1 - wall.x0, wall.y1 - wall.y0
    best_share += (_CLEAR if best % 2 else -_CLEAR) / distance(run_x, run_y)
    return best, wall.x0 + best_share * run_x, wall.y0 + best_share * run_y


@kernel
def _meets_the_ground(scene: Scene, work: Record, bends: int, plane: Plane) -> bool:
    """Whether the ground blocks a string. Ground that is no higher than at the path's ends never does."""
    settings = scene.settings[0]
    if settings.nodes_end == settings.walls_end:
        return False
    floor = max(work.profile_z[0], work.receiver_ground) + 1e-3
    for at in range(1, bends):
        x, y, to_x, to_y = line = work.bend_x[at - 1], work.bend_y[at - 1], work.bend_x[at], work.bend_y[at]
        start, end = _level(plane, x, y), _level(plane, to_x, to_y)
        lowest = max(min(start, end), floor)
        hits = crossings(
            scene.nodes, scene.leaves, work, settings.walls_end, settings.nodes_end, line, lowest, 1.0
        )
        for hit in range(hits):
            ground = top_of(scene.segments[work.hit[hit]], work.hit_share[hit])
            if ground > max(start + work.hit_way[hit] * (end - start), floor):
                return True
    return False


@kernel
def _level(plane: Plane, x: float, y: float) -> float:
    return plane[0] + plane[1] * x + plane[2] * y
