"""The sketch of where the machine stood in the room."""

from lwcore.plans.plan import Plan
from lwmeter.document import Figure
from lwmeter.document.canvas import Canvas
from lwmeter.document.model import INK
from lwmeter.reports.cells import exact
from lwmeter.reports.figures import shapes
from lwmeter.reports.figures.dimensions import Dimensions
from lwmeter.reports.figures.view import PLAN, Place
from lwmeter.reports.words import Words

_FRAME = (20, 2, 124, 42)


def draw_room(plan: Plan, words: Words) -> Figure:
    length, width, _ = plan.job.get("environment.room")
    x, y = plan.job.get("environment.source_at")
    near: Place = (-x, -y, 0)
    far: Place = (length - x, width - y, 0)
    places = [near, far, *shapes.extent(plan, PLAN)]
    view = PLAN.centred(places, _FRAME, PLAN.largest_scale(places, _FRAME))
    canvas = Canvas(57)
    canvas.rectangle(view(near), view(far), None, INK, 0.6)
    shapes.draw_scene(canvas, plan, view)
    lines = Dimensions(canvas, view, places)
    lines.below(near, (0, 0, 0), exact(x))
    lines.below(near, (far[0], near[1], 0), exact(length))
    lines.beside((far[0], near[1], 0), (0, 0, 0), exact(y))
    lines.beside((far[0], near[1], 0), far, exact(width))
    return canvas.figure(words.plain("details.sketch"), words("drawing.room"))
