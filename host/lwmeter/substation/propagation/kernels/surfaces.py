"""A source's surface as point sources (B.2.1.2), as many as its distance and the obstacles call for.

A part of the source's box is halved until it can stand as one point, at the middle of the surface within it.
"""

from lwmeter.substation.model.spectra import Array
from lwmeter.substation.propagation.kernels import mirrors, path
from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.kernels.over import distance
from lwmeter.substation.propagation.kernels.search import (
    FIRST_WALL,
    UNDERGROUND,
    corner_within,
    crossings,
    groups_beside,
    top_of,
)
from lwmeter.substation.propagation.records import BANDS, FACTORS, HAIR, ON_AN_EDGE, PERIODS, Record, Scene

# What is left to do with a part: look at what is in its way, cut it into layers, or nothing.
UNSEEN, LAYERED, SETTLED = 0.0, 1.0, 2.0

_POINT_LIKE = 0.25  # a part acts as a point once its longest edge is this share of its distance
_SMALLEST_EDGE = 0.01  # m
# However far the receiver, a wall screens one part of a source more than another.
_BEHIND_A_WALL = 2.5  # m
_MOST_PER_EDGE = 8
_FAR_FROM_A_WALL = 0.5  # a part's width as a share of its distance from a wall that hides all of it
_NO_WALL = 1e9  # m
_THIN = 1e-6  # m
_KEEP, _DROP, _LID = -1, -2, 3  # in place of an axis to halve; the last parts the top from the sides
_LOW, _HIGH, _STATE = 0, 3, 6  # in a row of `work.parts`


@kernel
def radiate(scene: Scene, work: Record, image: Record, state: float, sums: Array) -> None:
    """Adds what arrives from one image to `sums`: the result, or the energy after each factor × octaves."""
    source, waiting = scene.sources[image.source], 1
    for axis in range(3):
        work.parts[0, _LOW + axis], work.parts[0, _HIGH + axis] = 0.0, source.size[axis]
    work.parts[0, _STATE] = state
    whole = 0.0
    while waiting:
        waiting -= 1
        area, u, v, w = _surface(source, work, waiting) if image.radius else (1.0, 0.0, 0.0, 0.0)
        whole = whole or area
        u, v = u - source.size[0] / 2, v - source.size[1] / 2
        x, y, z = (
            source.x + u * source.cos - v * source.sin,
            source.y + u * source.sin + v * source.cos,
            source.z + w,
        )
        axis = _KEEP
        if image.radius:
            axis = _axis_to_halve(scene, work, image, waiting, x, y, z) if area else _DROP
        if axis >= 0:
            for column in range(_STATE + 1):
                work.parts[waiting + 1, column] = work.parts[waiting, column]
            if axis == _LID:
                axis, middle = 2, source.size[2] - _THIN
            else:
                middle = (work.parts[waiting, _LOW + axis] + work.parts[waiting, _HIGH + axis]) / 2
            work.parts[waiting, _HIGH + axis] = work.parts[waiting + 1, _LOW + axis] = middle
            waiting += 2
        elif axis == _KEEP and path.follow(scene, work, image, x, y, z, area / whole):
            _add(work, source, sums)


@kernel
def _surface(source: Record, work: Record, part: int) -> tuple[float, float, float, float]:
    """The area of the sides and the top that lie in a part, and their middle."""
    u0, v0, w0 = work.parts[part, _LOW], work.parts[part, _LOW + 1], work.parts[part, _LOW + 2]
    u1, v1, w1 = work.parts[part, _HIGH], work.parts[part, _HIGH + 1], work.parts[part, _HIGH + 2]
    du, dv, dw = u1 - u0, v1 - v0, w1 - w0
    back, front = dv * dw * (u0 == 0), dv * dw * (u1 == source.size[0])
    right, left = du * dw * (v0 == 0), du * dw * (v1 == source.size[1])
    top = du * dv * (w1 == source.size[2])
    area = back + front + right + left + top
    per_area = 0.5 / max(area, 1e-30)
    work.effort += 6
    return (
        area,
        (u0 + u1) / 2 + (front - back) * du * per_area,
        (v0 + v1) / 2 + (left - right) * dv * per_area,
        (w0 + w1) / 2 + top * dw * per_area,
    )


@kernel
def _axis_to_halve(scene: Scene, work: Record, image: Record, part: int, x: float, y: float, z: float) -> int:
    source, state = scene.sources[image.source], work.parts[part, _STATE]
    length = work.parts[part, _HIGH] - work.parts[part, _LOW]
    width = work.parts[part, _HIGH + 1] - work.parts[part, _LOW + 1]
    height = work.parts[part, _HIGH + 2] - work.parts[part, _LOW + 2]
    longer, longest = int(width > length), max(length, width, height)
    away = (work.receiver_x - x) ** 2 + (work.receiver_y - y) ** 2  # no reflected path is shorter
    radius, shown = distance(length, width) / 2 + ON_AN_EDGE, mirrors.WHOLLY
    if image.order or state == UNSEEN:
        shown = mirrors.trace(scene.mirrors, work, image, x, y, radius)
        if shown == mirrors.MISSED:
            return _DROP
        if work.legs:
            away = work.s[work.legs] ** 2
    if (longest + HAIR) ** 2 > max(_POINT_LIKE**2 * (away + (work.receiver_z - z) ** 2), _SMALLEST_EDGE**2):
        return 2 if height > max(length, width) else longer

    if state == UNSEEN:
        bottom = source.z + work.parts[part, _LOW + 2]
        at_an_edge, layered, nearest = shown == mirrors.PARTLY, True, _NO_WALL
        # At an edge only what lies across the beam need be fine.
        sine = cosine = 1.0
        if work.legs:
            dx, dy = (work.x[1] - x) / work.s[1], (work.y[1] - y) / work.s[1]
            sine, cosine = abs(dy * source.cos - dx * source.sin), abs(dx * source.cos + dy * source.sin)
        long_enough, wide_enough = (
            length > source.size[0] / _MOST_PER_EDGE,
            width > source.size[1] / _MOST_PER_EDGE,
        )
        column = scene.settings[0].column[min(image.order, 1)] + HAIR
        halve_length, halve_width = (
            long_enough and length * sine > column,
            wide_enough and width * cosine > column,
        )
        if work.legs:
            under = _under_the_mirrors(scene, work, image, radius, bottom, bottom + height)
            if under == mirrors.MISSED:
                return _DROP
            layered = at_an_edge or under == mirrors.PARTLY or _ground_matters(scene)
            if max(length, width) > _BEHIND_A_WALL or not layered:
                nearest = _nearest_wall(scene, work, image, radius, bottom)
                layered |= nearest < _NO_WALL
            if (halve_length or halve_width or not layered) and not at_an_edge:
                at_an_edge = _has_a_corner(scene, work, radius, bottom)
        coarsest = max(_BEHIND_A_WALL, _FAR_FROM_A_WALL * nearest) + HAIR
        halve_length = (halve_length and at_an_edge) or (long_enough and length > coarsest)
        halve_width = (halve_width and at_an_edge) or (wide_enough and width > coarsest)
        if halve_length or halve_width:
            return longer if halve_length and halve_width else int(halve_width)
        state = work.parts[part, _STATE] = LAYERED if layered or at_an_edge else SETTLED
    if state != LAYERED:
        return _KEEP
    if height > max(scene.settings[0].layer[min(image.order, 1)], source.size[2] / _MOST_PER_EDGE):
        return 2
    # The top is a quarter of a transformer, and the first part to look over a wall.
    has_the_top = length * width > 0 and work.parts[part, _HIGH + 2] == source.size[2]
    return _LID if has_the_top and height > 2 * _THIN and not image.order else _KEEP


@kernel
def _ground_matters(scene: Scene) -> bool:
    """Whether a part's layers differ even in the open."""
    settings = scene.settings[0]
    soft = settings.general != 0 and settings.ground > 0
    return soft or settings.nodes_end > settings.walls_end or len(scene.regions) > 0


@kernel
def _under_the_mirrors(
    scene: Scene, work: Record, image: Record, radius: float, bottom: float, top: float
) -> int:
    """How much of the beam from a part to the receiver meets the mirrors under their tops."""
    plan, under = work.s[work.legs], mirrors.WHOLLY
    climb = (work.receiver_z - bottom) / plan
    for at in range(1, work.legs):
        mirror, slack = scene.mirrors[image.mirrors[at - 1]], abs(climb) * radius / work.facing[at]
        if bottom + climb * work.s[at] - slack > mirror.highest:
            return mirrors.MISSED
        if top + (work.receiver_z - top) * work.s[at] / plan + slack > mirror.lowest:
            under = mirrors.PARTLY
    return under


@kernel
def _nearest_wall(scene: Scene, work: Record, image: Record, radius: float, bottom: float) -> float:
    """The way to the first wall that rises into the beam."""
    settings, nearest = scene.settings[0], _NO_WALL
    for leg in range(work.legs):
        start, end = work.s[leg], work.s[leg + 1]
        line = work.x[leg], work.y[leg], work.x[leg + 1], work.y[leg + 1]
        floor = min(_floor(scene, work, radius, bottom, start), _floor(scene, work, radius, bottom, end))
        behind, ahead = groups_beside(scene.mirrors, image, leg)
        hits = crossings(scene.nodes, scene.leaves, work, FIRST_WALL, settings.walls_end, line, floor, 1.0)
        for hit in range(hits):
            wall, s = scene.segments[work.hit[hit]], start + work.hit_way[hit] * (end - start)
            rises = top_of(wall, work.hit_share[hit]) > _floor(scene, work, radius, bottom, s)
            if rises and wall.group != behind and wall.group != ahead:
                nearest = min(nearest, s)
        if nearest < _NO_WALL:
            break
    return nearest


@kernel
def _has_a_corner(scene: Scene, work: Record, radius: float, bottom: float) -> bool:
    """Whether a wall ends in the beam."""
    plan = work.s[work.legs]
    for leg in range(work.legs):
        start, end = work.s[leg], work.s[leg + 1]
        line = work.x[leg], work.y[leg], work.x[leg + 1], work.y[leg + 1]
        floor = min(_floor(scene, work, radius, bottom, start), _floor(scene, work, radius, bottom, end))
        widths = radius * (1 - start / plan), radius * (1 - end / plan)
        if corner_within(scene.nodes, scene.leaves, work, scene.settings[0].walls_end, line, widths, floor):
            return True
    return False


@kernel
def _floor(scene: Scene, work: Record, radius: float, bottom: float, s: float) -> float:
    """The beam's underside. By ISO 9613-2 a wall screens a little even from under it."""
    climb = (work.receiver_z - bottom) / work.s[work.legs]
    return UNDERGROUND if scene.settings[0].iso else bottom + climb * s - abs(climb) * radius


@kernel
def _add(work: Record, source: Record, sums: Array) -> None:
    for band in range(BANDS):
        energy = 1.0
        for factor in range(FACTORS):
            energy *= work.factors[factor, band]
        work.kept[band] = energy
    for period in range(PERIODS):
        total = 0.0
        for band in range(BANDS):
            total += work.kept[band] * source.weights[period, band]
        work.total[period] += total
    last = len(sums) - 1
    for band in range(BANDS):
        sums[last, band] += work.kept[band]
    for factor in range(last):
        for band in range(BANDS):
            work.kept[band] = work.factors[factor, band] * (work.kept[band] if factor else 1.0)
            sums[factor, band] += work.kept[band]
