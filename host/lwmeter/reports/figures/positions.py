"""The drawing of the reference box, the measurement surface and the positions."""

from collections.abc import Mapping
from dataclasses import dataclass

from lwcore.findings import VALID
from lwcore.plans.plan import Plan
from lwcore.surfaces import Position
from lwmeter.document import Figure
from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import MUTED
from lwmeter.document.text import join, width_in_ems
from lwmeter.reports.colours import colour_of
from lwmeter.reports.figures import shapes
from lwmeter.reports.figures.dimensions import LETTERING, draw_projections
from lwmeter.reports.figures.markers import Kind, Marker, Scale, collisions, draw_marker, draw_markers
from lwmeter.reports.figures.stamp import draw_stamp
from lwmeter.reports.figures.view import Frame, View
from lwmeter.reports.words import Words


@dataclass(frozen=True)
class _Layout:
    height: float
    radius: float  # of a marker
    picture: Frame
    projections: tuple[Frame, Frame]


_COMPACT = _Layout(104, 2.3, (7, 7, 94, 80), ((117, 7, 41, 36), (117, 61, 41, 30)))
_LARGE = _Layout(164, 2.15, (12, 5, 152, 92), ((12, 108, 60, 34), (98, 108, 60, 34)))
_TILTS = {"contour": (45, 55, 38), "hemisphere": (26, 30, 22, 34)}  # degrees
_MOST_IN_COMPACT = 22
_MOST_FOR_SEARCH = 120  # with more markers than this, no view keeps them apart


def draw_positions(
    plan: Plan, words: Words, levels: Mapping[int, float] | None = None, verdict: str = VALID
) -> Figure:
    """`levels` colour the positions, by number."""
    scale = Scale(levels or {})
    places = _places(plan)
    layout = _COMPACT if len(places) <= _MOST_IN_COMPACT else _LARGE
    canvas = Canvas(layout.height)
    view = _clearest_view(plan, [position for position, _ in places], layout)
    shapes.draw_floor_and_walls(canvas, plan, view)
    shapes.draw_scene(canvas, plan, view, shapes.guides(plan))
    markers = [_marker(plan, position, kind, view, scale) for position, kind in places]
    draw_markers(canvas, markers, layout.radius)
    _draw_axes(canvas, words, view, (4, layout.picture[1] + layout.picture[3] + 3))
    draw_projections(canvas, plan, words, layout.projections, lambda position: scale.fill(position.number))
    _draw_key(canvas, words, {marker.kind for marker in markers}, scale if levels else None)
    draw_stamp(canvas, words, verdict, (layout.picture[0] + layout.picture[2] + 6, 0.5))
    sentences = [words("drawing.in_room" if plan.surface.shape == "room" else "drawing.caption")]
    if plan.surface.reflecting:
        sentences.append(words("drawing.walls"))
    if plan.outer:
        sentences.append(words("drawing.outer"))
    return canvas.figure(words.plain("drawing.description"), join(*sentences, separator=words.plain("space")))


def _places(plan: Plan) -> list[tuple[Position, Kind]]:
    omitted = [p for tier in plan.surface.tiers for p in tier if p.number in plan.omitted]
    groups: dict[Kind, list[Position]] = {
        "microphone": plan.positions,
        "omitted": omitted,
        "placement": plan.placements,
        "station": plan.stations,
    }
    return [(position, kind) for kind, positions in groups.items() for position in positions]


def _clearest_view(plan: Plan, positions: list[Position], layout: _Layout) -> View:
    """The first of the usual angles from which the fewest markers overlap."""
    tilts = _TILTS.get(plan.surface.shape, (22, 26, 18, 30))
    views = []
    for view in (View(turn, tilt) for tilt in tilts for turn in (28, 23, 33, 18, 38)):
        places = shapes.extent(plan, view)
        views.append(view.centred(places, layout.picture, view.largest_scale(places, layout.picture)))
    if len(positions) > _MOST_FOR_SEARCH:
        return views[0]
    return min(
        views, key=lambda view: collisions([view(shapes.place_of(p)) for p in positions], layout.radius)
    )


def _marker(plan: Plan, position: Position, kind: Kind, view: View, scale: Scale) -> Marker:
    at, number = view(shapes.place_of(position)), position.number
    if kind != "microphone":
        return Marker(at, {"placement": "R", "station": "W"}.get(kind, "") + str(number), kind)
    behind = shapes.is_behind(plan.surface, position, view)
    return Marker(at, str(number), "behind" if behind else kind, scale.share(number))


def _draw_axes(canvas: Canvas, words: Words, view: View, corner: Point) -> None:
    line, letter = (View(view.turn, view.tilt, length, corner) for length in (6, 8))
    for name, unit in (("x", (1, 0, 0)), ("y", (0, 1, 0)), ("z", (0, 0, 1))):
        canvas.line([corner, line(unit)], MUTED)
        canvas.text(letter(unit), words.formula(f"${name}$"), LETTERING, ink=MUTED)


def _draw_key(canvas: Canvas, words: Words, kinds: set[Kind], scale: Scale | None) -> None:
    x, y = 2.0, canvas.height - 5
    order: tuple[Kind, ...] = ("microphone", "behind", "omitted", "placement", "station")
    for kind in (kind for kind in order if kind in kinds):
        draw_marker(canvas, Marker((x, y), "", kind), (x, y), 1.4)
        text = words.plain(f"drawing.{kind}")
        canvas.text((x + 2.4, y), text, LETTERING, "start")
        x += 6.5 + LETTERING * width_in_ems(text)
    if scale is None:
        return
    left, width, shades = canvas.width - 40, 37, 24
    canvas.text((left - 2, y), words.formula("$L_Aeq$ / dB"), LETTERING, "end")
    for shade in range(shades):  # each overlaps the next, or hairlines would show between them
        corner = (left + width * shade / shades, y - 1.3)
        canvas.rectangle(corner, (left + width, y + 1.3), colour_of((shade + 0.5) / shades))
    span = scale.high - scale.low
    for level in range(scale.low, scale.high + 1, -(-span // 6)):
        at = left + width * (level - scale.low) / span
        canvas.line([(at, y + 1.3), (at, y + 2)], width=0.15)
        canvas.text((at, y + 3.5), str(level), 2.2)
