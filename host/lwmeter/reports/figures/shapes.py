"""The reference box, the measurement surface and the walls, in any view."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from lwcore.acoustics.levels import millimetres
from lwcore.plans.plan import Plan
from lwcore.surfaces import Box, Position, Surface
from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import INK, MUTED
from lwmeter.reports.figures.view import Place, View

Line = list[Place]

SURFACE, GUIDE = "#2f6690", "#b4c8d8"
BODY, _BODY_TOP, WALL = "#bfc6cd", "#dfe3e7", "#e9e4da"
_FLOOR = "#f4f6f8"


def place_of(position: Position) -> Place:
    return position.x, position.y, position.z


def extent(plan: Plan, view: View) -> list[Place]:
    """Points that span all there is to draw."""
    assert plan.box is not None
    places = [place for line in _wireframe(plan, view) for place in line]
    places += _at(_footprint(plan.box), 0) + _at(_footprint(plan.box), plan.box.base + plan.box.height)
    return (
        places
        + _at(_outline(plan), 0)
        + [place_of(p) for p in plan.positions + plan.placements + plan.stations]
    )


def draw_floor_and_walls(canvas: Canvas, plan: Plan, view: View) -> None:
    if view.tilt:
        canvas.line(map(view, _at(_outline(plan), 0)), GUIDE, fill=_FLOOR, closed=True)
    else:
        left, _, right, floor = view.bounds(extent(plan, view))
        canvas.line([(left - 2, floor), (right + 2, floor)], INK, 0.5)
    for face in plan.surface.reflecting:
        corners = [view(corner) for corner in _face(plan.surface, face)]
        edge_on = len({round(x, 3) for x, _ in corners}) == 1 or len({round(y, 3) for _, y in corners}) == 1
        if edge_on:
            canvas.line(corners, INK, 1.0)
        elif view.turn:  # a wall between the eye and the machine is left open
            behind = face in ("-x", "+y")
            canvas.line(corners, MUTED, 0.5, fill=WALL if behind else None, closed=True)


def draw_scene(canvas: Canvas, plan: Plan, view: View, guides: Sequence[Line] = ()) -> None:
    """The reference box in its surface, hiding the lines that pass behind it."""
    box = plan.box
    assert box is not None
    colour = MUTED if plan.surface.shape == "room" else SURFACE
    pieces = [(piece, GUIDE) for line in guides for piece in pairwise(line)]
    pieces += [(piece, colour) for line in _wireframe(plan, view) for piece in pairwise(line)]
    for in_front in (False, True):
        if in_front:
            _draw_body(canvas, box, view)
        for piece, ink in pieces:
            if _is_in_front(piece, box) == in_front:
                canvas.line(map(view, piece), ink, 0.25)


def guides(plan: Plan) -> list[Line]:
    """For a sense of depth: a ring at each height with a row of positions, and a plumb line from each."""
    box, surface = plan.box, plan.surface
    assert box is not None
    lines = []
    for height, count in Counter(millimetres(position.z) / 1000 for position in plan.positions).items():
        ring = _outline(plan)
        if surface.shape == "hemisphere":
            radius = math.sqrt(max(0, surface.high[2] ** 2 - height**2))
            ring = _rounded(radius, radius, radius)
        if count > 2 and surface.shape != "room":
            lines.append(_at([*ring, ring[0]], height))
    top = box.base + box.height
    for x, y, z in map(place_of, plan.positions + plan.stations):
        over_the_box = abs(x) < box.length / 2 and abs(y) < box.width / 2 and z > top
        lines.append([(x, y, z), (x, y, top if over_the_box else surface.low[2])])
    return lines


def _is_in_front(piece: tuple[Place, Place], box: Box) -> bool:
    """Every view is from the front, the right or above, so nothing beyond one of these faces is hidden."""
    x, y, z = ((one + other) / 2 for one, other in zip(*piece, strict=True))
    return x >= box.length / 2 or y <= -box.width / 2 or z >= box.base + box.height


def _draw_body(canvas: Canvas, box: Box, view: View) -> None:
    footprint = _footprint(box)
    bottom, top = ([view(place) for place in _at(footprint, z)] for z in (box.base, box.base + box.height))
    left, right = (end(range(len(footprint)), key=lambda n: bottom[n][0]) for end in (min, max))
    canvas.line(bottom, INK, fill=BODY, closed=True)
    canvas.line([bottom[left], bottom[right], top[right], top[left]], None, fill=BODY, closed=True)
    nearest = max(range(len(footprint)), key=lambda n: bottom[n][1])
    for edge in [left, right] + [nearest] * (not box.radius):
        canvas.line([bottom[edge], top[edge]])
    canvas.line(top, INK, fill=_BODY_TOP, closed=True)
    if view.turn and not box.radius:  # the hidden edges, to show what lies on the floor
        hidden = (nearest + 2) % 4
        for end in (bottom[left], bottom[right], top[hidden]):
            canvas.line([bottom[hidden], end], MUTED, 0.12, dashed=True)


def is_behind(surface: Surface, position: Position, view: View) -> bool:
    """Whether it lies on a part of the surface that faces away from the eye."""
    x, y, z = place_of(position)
    if surface.shape == "room":
        return False
    if surface.shape == "hemisphere":
        return view.nearness((x, y, z)) < 0
    if surface.shape != "contour" and millimetres(z) == millimetres(surface.high[2]):
        return False
    if surface.shape in ("box", "full-box"):
        return millimetres(x) != millimetres(surface.high[0]) and millimetres(y) != millimetres(
            surface.low[1]
        )
    return view.nearness((x, y, 0)) < 0


def _wireframe(plan: Plan, view: View) -> list[Line]:
    surface, outline = plan.surface, _outline(plan)
    closed = [*outline, outline[0]]
    if surface.shape == "contour":
        return [_at(closed, z) for z in sorted({p.z for tier in surface.tiers for p in tier})]
    if surface.shape == "hemisphere":
        return [_at(closed, 0), _dome(surface.high[2], view)]
    low, high = surface.low[2], surface.high[2]
    if surface.shape == "cylinder":
        outline = [end(outline, key=lambda point: view((point[0], point[1], 0))[0]) for end in (min, max)]
    return [_at(closed, low), _at(closed, high), *([(x, y, low), (x, y, high)] for x, y in outline)]


def _dome(radius: float, view: View) -> list[Place]:
    """A hemisphere's outline, as it is seen."""
    places = []
    for step in range(37):
        across, upward = radius * math.cos(math.pi * step / 36), radius * math.sin(math.pi * step / 36)
        x, y, z = (across * right + upward * up for right, up in zip(view.right, view.up, strict=True))
        places.append((x, y, z))
    return places


def _outline(plan: Plan) -> list[Point]:
    """The surface, seen from above."""
    surface = plan.surface
    (x0, y0, _), (x1, y1, _) = surface.low, surface.high
    if surface.shape == "contour":
        assert plan.box is not None and surface.distance is not None
        return _rounded(x1, y1, surface.distance + (plan.box.radius or 0))
    return _rounded(x1, y1, surface.radius) if surface.radius else [(x1, y1), (x0, y1), (x0, y0), (x1, y0)]


def _footprint(box: Box) -> list[Point]:
    x, y = box.length / 2, box.width / 2
    return _rounded(x, y, box.radius) if box.radius else [(x, y), (-x, y), (-x, -y), (x, -y)]


def _rounded(x: float, y: float, bend: float) -> list[Point]:
    """The rectangle out to ±x and ±y, with its corners rounded. With the largest `bend` it is a circle."""
    points = []
    for quarter, (along, across) in enumerate([(1, 1), (-1, 1), (-1, -1), (1, -1)]):
        for step in range(13):
            angle = math.pi / 2 * (quarter + step / 12)
            points.append(
                (along * (x - bend) + bend * math.cos(angle), across * (y - bend) + bend * math.sin(angle))
            )
    return points


def _face(surface: Surface, face: str) -> list[Place]:
    (x0, y0, z0), (x1, y1, z1) = surface.low, surface.high
    if face == "top":
        return [(x0, y0, z1), (x1, y0, z1), (x1, y1, z1), (x0, y1, z1)]
    x0, x1 = {"+x": (x1, x1), "-x": (x0, x0)}.get(face, (x0, x1))
    y0, y1 = {"+y": (y1, y1), "-y": (y0, y0)}.get(face, (y0, y1))
    return [(x0, y0, z0), (x1, y1, z0), (x1, y1, z1), (x0, y0, z1)]


def _at(points: Sequence[Point], z: float) -> list[Place]:
    return [(x, y, z) for x, y in points]
