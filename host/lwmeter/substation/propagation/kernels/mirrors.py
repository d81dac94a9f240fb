"""The way of a path by its mirrors, and what each of them sends back (ISO 9613-2, 7.5)."""

from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.kernels.over import distance, string_at
from lwmeter.substation.propagation.kernels.screening import WAVES
from lwmeter.substation.propagation.records import BANDS, HAIR, ON_AN_EDGE, Record, Records

MISSED, PARTLY, WHOLLY = range(3)
_JOINT = 0.05  # m; half of the gap that may lie between two panels


@kernel
def trace(mirrors: Records, work: Record, image: Record, x: float, y: float, radius: float) -> int:
    """Sets the corners of the path from x, y in plan; says how far the mirrors show a circle round it."""
    order, shown, spread = image.order, WHOLLY, 0.0
    work.x[0], work.y[0] = x, y
    work.x[order + 1], work.y[order + 1] = work.receiver_x, work.receiver_y
    for at in range(order):
        mirror = mirrors[image.mirrors[at]]
        before = _before(mirror, x, y)
        x, y = x + 2 * before * mirror.uy, y - 2 * before * mirror.ux
        work.image_x[at], work.image_y[at] = x, y
    for at in range(order, 0, -1):
        mirror, x, y = mirrors[image.mirrors[at - 1]], work.image_x[at - 1], work.image_y[at - 1]
        behind, before = -_before(mirror, x, y), _before(mirror, work.x[at + 1], work.y[at + 1])
        if behind <= HAIR - radius or before <= HAIR - spread:
            return MISSED
        if behind <= radius or before <= spread:
            work.legs = 0
            return PARTLY
        dx, dy, per_depth = work.x[at + 1] - x, work.y[at + 1] - y, 1 / (behind + before)
        way = distance(dx, dy)
        place = mirror.ux * (x - mirror.x) + mirror.uy * (y - mirror.y)
        place += (mirror.ux * dx + mirror.uy * dy) * behind * per_depth
        if radius:
            spread = (
                (radius * before + spread * behind) * per_depth * way / (behind + before - radius - spread)
            )
        from_the_end = min(place, mirror.length - place)
        work.tied |= not radius and abs(from_the_end) < ON_AN_EDGE
        if from_the_end < -spread:
            return MISSED
        if from_the_end < spread:
            shown = PARTLY
        work.x[at], work.y[at] = mirror.x + place * mirror.ux, mirror.y + place * mirror.uy
        work.on_mirror[at], work.facing[at] = place, (behind + before) / way
    work.legs = order + 1
    for at in range(order + 1):
        work.s[at + 1] = work.s[at] + max(
            distance(work.x[at + 1] - work.x[at], work.y[at + 1] - work.y[at]), 1e-6
        )
    return shown


@kernel
def may_show(mirror: Record, work: Record, image: Record) -> bool:
    """A quick look at the last mirror, which rules out most images."""
    behind, before = -_before(mirror, image.x, image.y), _before(mirror, work.receiver_x, work.receiver_y)
    dx, dy = work.receiver_x - image.x, work.receiver_y - image.y
    # How far each end of the mirror lies left of the line from the image, times that line's length.
    start = dx * (mirror.y - image.y) - dy * (mirror.x - image.x)
    end = start + mirror.length * (dx * mirror.uy - dy * mirror.ux)
    margin = (1.5 * image.radius + ON_AN_EDGE) * (abs(dx) + abs(dy))
    return (before > 0) & (((start > -margin) & (end < margin)) | (behind < 2 * image.radius))


@kernel
def reflect(mirrors: Records, panels: Records, work: Record, image: Record, direct: float) -> bool:
    """Sets `work.kept` for the string as it lies, and the ground at each mirror. False if nothing is kept."""
    plan = work.s[work.legs]
    # The very top reflects, but not a path that may lie on a roof: two buildings may share a wall under it.
    brim = HAIR if work.string == 2 and abs(work.receiver_z - work.string_z[0]) > HAIR else -HAIR
    for band in range(BANDS):
        work.kept[band] = 1.0
    for at in range(1, work.legs):
        mirror, place = mirrors[image.mirrors[at - 1]], work.on_mirror[at]
        found, z = -1, string_at(work, work.s[at])
        for index in range(mirror.first, mirror.last):
            panel = panels[index]
            if panel.start - _JOINT < place < panel.end + _JOINT and z < _top(panel, place) + brim:
                work.tied |= min(abs(place - panel.start), abs(place - panel.end)) < ON_AN_EDGE
                if panel.start <= place <= panel.end:
                    found = index
                    break
                found = index if found < 0 else found
        work.effort += 4 + mirror.last - mirror.first
        if found < 0:
            return False
        panel = panels[found]
        work.foot[at], top = _foot(panel, place), _top(panel, place)
        # A slanting ray meets a long stretch of wall, and the highest ground under that stretch counts.
        foot, half = work.foot[at], (top - work.foot[at]) / work.facing[at] / 2
        for index in range(mirror.first, mirror.last):
            other = panels[index]
            if other.start < place + half - HAIR and other.end > place - half + HAIR:
                foot = max(foot, _foot(other, place - half), _foot(other, place + half))
        size = max(min(mirror.length * work.facing[at], (top - foot) * plan / direct), 0.0) + HAIR
        needed = needed_area(work, at) * direct / plan
        for band in range(BANDS):
            work.kept[band] *= panel.kept[band] if WAVES[band] * size**2 > needed else 0.0
    total = 0.0
    for band in range(BANDS):
        total += work.kept[band]
    return total > 0


@kernel
def needed_area(work: Record, at: int) -> float:
    """Equation 19: a mirror reflects a wavelength λ if the square of its size is more than this times λ."""
    plan = work.s[work.legs]
    return 2 * work.s[at] * (plan - work.s[at]) / plan


@kernel
def _before(mirror: Record, x: float, y: float) -> float:
    return mirror.ux * (y - mirror.y) - mirror.uy * (x - mirror.x)


@kernel
def _top(panel: Record, place: float) -> float:
    return panel.top0 + _share(panel, place) * (panel.top1 - panel.top0)


@kernel
def _foot(panel: Record, place: float) -> float:
    return panel.foot0 + _share(panel, place) * (panel.foot1 - panel.foot0)


@kernel
def _share(panel: Record, place: float) -> float:
    return min(max((place - panel.start) / (panel.end - panel.start), 0.0), 1.0)
