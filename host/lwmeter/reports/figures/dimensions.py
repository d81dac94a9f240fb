"""The plan and the elevation, to one scale and with their dimensions."""

from collections.abc import Callable

from lwcore.plans.plan import Plan
from lwcore.surfaces import Position
from lwmeter.document import Text
from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import MUTED, RULE
from lwmeter.document.text import join
from lwmeter.reports.cells import exact
from lwmeter.reports.figures import shapes
from lwmeter.reports.figures.view import ELEVATION, PLAN, Frame, Place, View
from lwmeter.reports.words import Words

LETTERING = 2.5
_STEP = 5.5  # from a drawing to its first dimension line, and on to the next


class Dimensions:
    """Dimension lines below and to the right of one view, each outside the one before."""

    def __init__(self, canvas: Canvas, view: View, places: list[Place]) -> None:
        self._canvas, self._view = canvas, view
        self.left, self.top, self.right, self.bottom = view.bounds(places)

    def below(self, start: Place, end: Place, text: Text) -> None:
        self.bottom += _STEP
        self._across(start, end, text, self.bottom)

    def above(self, start: Place, end: Place, text: Text) -> None:
        self._across(start, end, text, self.top - 2.5)

    def beside(self, start: Place, end: Place, text: Text) -> None:
        self.right += _STEP
        ends = [(self.right, self._view(place)[1]) for place in (start, end)]
        self._line([self._view(start), self._view(end)], ends)
        middle = (ends[0][1] + ends[1][1]) / 2
        self._canvas.text((self.right - 1.9, middle), text, LETTERING, angle=90, halo=True)

    def _across(self, start: Place, end: Place, text: Text, y: float) -> None:
        ends = [(self._view(place)[0], y) for place in (start, end)]
        self._line([self._view(start), self._view(end)], ends)
        self._canvas.text(((ends[0][0] + ends[1][0]) / 2, y - 1.9), text, LETTERING, halo=True)

    def _line(self, measured: list[Point], ends: list[Point]) -> None:
        self._canvas.line(ends, width=0.15)
        for point, (x, y) in zip(measured, ends, strict=True):
            self._canvas.line([point, (x, y)], RULE, 0.1)
            self._canvas.line([(x - 0.7, y + 0.7), (x + 0.7, y - 0.7)], width=0.25)


def draw_projections(
    canvas: Canvas, plan: Plan, words: Words, frames: tuple[Frame, Frame], fill: Callable[[Position], str]
) -> None:
    """`frames` are those of the plan and of the elevation; the dimensions reach beyond them."""
    views = list(zip((PLAN, ELEVATION), frames, strict=True))
    scale = min(view.largest_scale(shapes.extent(plan, view), frame) for view, frame in views)
    for unscaled, frame in views:
        places = shapes.extent(plan, unscaled)
        view = unscaled.centred(places, frame, scale)
        shapes.draw_floor_and_walls(canvas, plan, view)
        shapes.draw_scene(canvas, plan, view)
        lines = Dimensions(canvas, view, places)
        name = "drawing.plan" if view.tilt else "drawing.elevation"
        middle = (lines.top + lines.bottom) / 2
        canvas.text((lines.left - 4.5, middle), words(name), LETTERING, ink=MUTED, angle=90)
        (_dimension_plan if view.tilt else _dimension_elevation)(lines, plan, words)
        for x, y in (view(shapes.place_of(placement)) for placement in plan.placements):
            canvas.rectangle((x - 0.8, y - 0.6), (x + 0.8, y + 0.6), shapes.SURFACE, "white", 0.1)
        for position in sorted(plan.positions, key=lambda p: view.nearness(shapes.place_of(p))):
            canvas.circle(view(shapes.place_of(position)), 0.75, fill(position), width=0.12)


def _named(words: Words, symbol: str, metres: float) -> Text:
    return join(words.formula(symbol), exact(metres, 3), separator=" = ") if symbol else exact(metres, 3)


def _dimension_plan(lines: Dimensions, plan: Plan, words: Words) -> None:
    box, surface = plan.box, plan.surface
    assert box is not None
    x, y = box.length / 2, box.width / 2
    (x0, y0, _), (x1, y1, _) = surface.low, surface.high
    if box.radius:
        lines.below((0, 0, 0), (x, 0, 0), _named(words, "{r0}" if surface.shape == "cylinder" else "", x))
    else:
        lines.below((-x, -y, 0), (x, -y, 0), _named(words, "{l1}", box.length))
        lines.beside((x, -y, 0), (x, y, 0), _named(words, "{l2}", box.width))
    if surface.shape == "room":
        lines.beside((x1, y0, 0), (0, 0, 0), _named(words, "", -y0))
    if surface.radius:
        lines.below((0, 0, 0), (x1, 0, 0), _named(words, "{R}" if surface.distance else "{r}", x1))
    else:
        length, width, _ = _side_symbols(plan)
        lines.below((x0, y0, 0), (x1, y0, 0), _named(words, length, x1 - x0))
        lines.beside((x1, y0, 0), (x1, y1, 0), _named(words, width, y1 - y0))
    if surface.shape == "room":
        lines.above((x0, y1, 0), (0, 0, 0), _named(words, "", -x0))
    elif surface.distance and (box.radius or surface.shape != "cylinder"):
        for face, inner, outer in (("+x", x, x1), ("-x", -x, x0)):
            if face not in surface.reflecting:
                lines.above((inner, 0, 0), (outer, 0, 0), _named(words, "{d}", surface.distance))
                break


def _dimension_elevation(lines: Dimensions, plan: Plan, words: Words) -> None:
    box, surface = plan.box, plan.surface
    assert box is not None
    x, edge = box.length / 2, surface.high[0]
    low, high = surface.low[2], surface.high[2]
    lines.beside((x, 0, box.base), (x, 0, box.base + box.height), _named(words, "{l3}", box.height))
    if surface.shape != "hemisphere":
        lines.beside((edge, 0, low), (edge, 0, high), _named(words, _side_symbols(plan)[2], high - low))
    if low:
        lines.beside((edge, 0, 0), (edge, 0, low), _named(words, "$f$", low))


def _side_symbols(plan: Plan) -> tuple[str, str, str]:
    if plan.surface.reflecting:
        return "{s1}", "{s2}", "{s3}"
    named = {
        "box": ("2{a}", "2{b}", "{c}"),
        "full-box": ("2{a}", "2{b}", "2{c}"),
        "cylinder": ("", "", "{H}"),
    }
    return named.get(plan.surface.shape, ("", "", ""))
