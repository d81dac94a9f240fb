"""Which walls or creases a line crosses, and which corners lie near it."""

import math
from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.records import HAIR, LEAF, ROOM, Record, Records

FIRST_WALL = np.int64(0)  # the root of their tree; for a plain 0 Numba would compile a second search
UNDERGROUND = -1e9  # a floor under everything

Line = tuple[float, float, float, float]  # x and y of its start and of its end


@kernel
def crossings(
    nodes: Records, leaves: Records, work: Record, first: Any, end: int, line: Line, floor: float, hand: float
) -> int:
    """Lists in `work.hit` the segments of a tree that cross `line` and rise over `floor`; returns how many.

    A corner on the line counts as right of it, so that no sound slips through a joint.
    With a `hand` of -1, left and right change places.
    """
    x, y, to_x, to_y = line
    dx, dy = hand * (to_x - x), hand * (to_y - y)
    level = dx * y - dy * x + HAIR * (abs(dx) + abs(dy))
    count, at, effort = 0, first, 4
    while at < end:
        node = nodes[at]
        effort += 1
        if node.top <= floor or _apart(node, line, 0.0):
            at = node.after
            continue
        at += 1
        if node.leaf < 0:
            continue
        leaf, crossed = leaves[node.leaf], 0
        for k in range(LEAF):  # without a branch, so that it becomes vector instructions
            left0, left1 = dx * leaf.y0[k] - dy * leaf.x0[k], dx * leaf.y1[k] - dy * leaf.x1[k]
            before = _before(leaf, k, x, y)
            spans = before * (before - hand * (left1 - left0)) < 0
            crossed |= int(((left0 > level) != (left1 > level)) & spans & (leaf.top[k] > floor)) << k
        while crossed and count < ROOM:
            k = trailing_zeros(crossed)
            crossed &= crossed - 1
            left0, left1 = dx * leaf.y0[k] - dy * leaf.x0[k], dx * leaf.y1[k] - dy * leaf.x1[k]
            per_width = 1 / (left1 - left0)
            work.hit[count] = leaf.segment[k]
            work.hit_way[count] = hand * _before(leaf, k, x, y) * per_width
            work.hit_share[count] = min(max((dx * y - dy * x - left0) * per_width, 0.0), 1.0)
            count += 1
        effort += 3
    work.effort += effort + 4 * count
    work.overflowed |= count == ROOM
    return count


@kernel
def corner_within(
    nodes: Records,
    leaves: Records,
    work: Record,
    end: int,
    line: Line,
    widths: tuple[float, float],
    floor: float,
) -> bool:
    """Whether a wall that rises over `floor` ends in a beam, whose half width changes along `line`."""
    x, y, to_x, to_y = line
    length = math.sqrt((to_x - x) ** 2 + (to_y - y) ** 2) + 1e-9
    ux, uy, (width, last_width) = (to_x - x) / length, (to_y - y) / length, widths
    widening, at = (last_width - width) / length, 0
    while at < end:
        node = nodes[at]
        work.effort += 2
        if node.top <= floor or _apart(node, line, 1.5 * width):
            at = node.after
            continue
        at += 1
        if node.leaf < 0:
            continue
        leaf, found = leaves[node.leaf], 0
        for k in range(LEAF):
            ahead0 = ux * (leaf.x0[k] - x) + uy * (leaf.y0[k] - y)
            ahead1 = ux * (leaf.x1[k] - x) + uy * (leaf.y1[k] - y)
            near0 = abs(ux * (leaf.y0[k] - y) - uy * (leaf.x0[k] - x)) < width + widening * ahead0
            near1 = abs(ux * (leaf.y1[k] - y) - uy * (leaf.x1[k] - x)) < width + widening * ahead1
            near0 &= (ahead0 > -width) & (ahead0 < length + last_width)
            near1 &= (ahead1 > -width) & (ahead1 < length + last_width)
            found |= int((near0 | near1) & (leaf.top[k] > floor)) << k
        if found:
            return True
    return False


@kernel
def groups_beside(mirrors: Records, image: Record, leg: int) -> tuple[int, int]:
    """Of the walls that reflect at both ends of a leg, and so do not screen it. No wall has the group -2."""
    behind = mirrors[image.mirrors[leg - 1]].group if leg else -2
    return behind, mirrors[image.mirrors[leg]].group if leg < image.order else -2


@kernel
def top_of(segment: Record, share: float) -> float:
    return segment.z0 + share * (segment.z1 - segment.z0)


@kernel
def _before(leaf: Record, k: int, x: float, y: float) -> float:
    """How far a point lies left of a segment, times the segment's length."""
    return (leaf.x1[k] - leaf.x0[k]) * (y - leaf.y0[k]) - (leaf.y1[k] - leaf.y0[k]) * (x - leaf.x0[k])


@kernel
def _apart(node: Record, line: Line, margin: float) -> bool:
    x, y, to_x, to_y = line
    half_x, half_y = node.half_x + margin, node.half_y + margin
    dx, dy, off_x, off_y = (to_x - x) / 2, (to_y - y) / 2, node.x - (x + to_x) / 2, node.y - (y + to_y) / 2
    return (
        (abs(off_x) > half_x + abs(dx))
        | (abs(off_y) > half_y + abs(dy))
        | (abs(dx * off_y - dy * off_x) > abs(dx) * half_y + abs(dy) * half_x)
    )
