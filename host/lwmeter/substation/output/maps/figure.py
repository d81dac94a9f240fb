"""The noise map as a figure: coloured contours under the site's plan, with labels that hide nothing."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.document import Figure
from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import INK, TONES
from lwmeter.reports.words import Words
from lwmeter.substation.assessment.noise_map import NoiseMap
from lwmeter.substation.assessment.receiver_levels import Outcome
from lwmeter.substation.model.site import Site
from lwmeter.substation.output import wording
from lwmeter.substation.output.maps import contours, plan, symbols
from lwmeter.substation.output.maps.lettering import Lettering
from lwmeter.substation.output.maps.plan import Item
from lwmeter.substation.output.maps.sheet import Sheet, Size

if TYPE_CHECKING:
    from lwmeter.substation.reading.drawings.draft import Entry

_NAME, _NUMBER = 2.5, 2.1  # mm, of lettering
_SHORTEST_NUMBERED = 25  # mm of contour
_MOST_LABELS = 120  # of one group; a page has no room for more
_FEW = 12  # of a group, whose labels are then worth a leader
_UNDERFOOT = ("plant", "foliage", "ground", "boundary")  # a label may lie on these, but not across their edge
_INKS = {
    "fails": TONES["bad"][0],
    "passes": TONES["good"][0],
    "ground": symbols.GROUND_INK,
    **dict.fromkeys(("barrier", "lined", "planned"), symbols.BARRIER_INK),
}
# The first have the first choice of room.
_GROUPS = (
    ("fails",),
    ("passes", "receiver"),
    ("source",),
    ("barrier", "lined", "planned", "gate"),
    ("building",),
    _UNDERFOOT,
)


def draw(
    site: Site, levels: NoiseMap, outcomes: Sequence[Outcome], language: str, size: Size, lead: str = ""
) -> Figure:
    """`lead` goes before the title."""
    extent = (levels.x[0], levels.y[0], levels.x[-1], levels.y[-1])
    frame = shapely.box(*extent)
    items = [
        one for one in plan.items(site, outcomes, levels.period, language) if one.shape.intersects(frame)
    ]
    sheet = Sheet(extent, size, {one.kind for one in items}, Words(language, "substation"))
    lines = _paint_noise(sheet, contours.Contours(levels))
    sheet.colour_scale()
    return _with_plan(
        sheet, items, lines, lead + wording.map_title(levels, language), site.drawing.get("north", 0)
    )


def of_draft(entries: Sequence["Entry"], north: float, language: str, size: Size) -> Figure:
    """The plan alone, of a drawing that cannot be computed yet."""
    words, items = Words(language, "substation"), list(plan.drafted(entries))
    whole = shapely.box(*shapely.total_bounds([one.shape for one in items]))
    extent = size.filled_by(whole.buffer(max(whole.length / 50, 5)).bounds)
    sheet = Sheet(extent, size, {one.kind for one in items}, words)
    return _with_plan(sheet, items, [], words.plain("map.plan"), north)


def _with_plan(
    sheet: Sheet, items: list[Item], lines: list[tuple[int, BaseGeometry]], title: str, north: float
) -> Figure:
    items = [part for one in items for part in _on_paper(one, sheet)]
    for item in items:
        symbols.draw(sheet.canvas, item.kind, _points(item.shape))
    left_out = _label(sheet, items, lines)
    sheet.finish(title, north)
    return sheet.canvas.figure(title, sheet.words("map.crowded", count=str(left_out)) if left_out else "")


def _points(shape: BaseGeometry) -> list[Point]:
    return [(x, y) for x, y in shapely.get_coordinates(shape).tolist()]


def _on_paper(item: Item, sheet: Sheet) -> list[Item]:
    """Terrain and ground may reach beyond the frame."""
    shape, frame = shapely.transform(item.shape, sheet.on_paper), shapely.box(*sheet.frame)
    parts = [shape] if frame.covers(shape) else shapely.get_parts(shape.intersection(frame))
    return [replace(item, shape=part) for part in parts if not part.is_empty]


def _paint_noise(sheet: Sheet, found: contours.Contours) -> list[tuple[int, BaseGeometry]]:
    """Each level over the quieter ones. Returns the contour lines."""
    canvas: Canvas = sheet.canvas
    for level in contours.LEVELS:
        for rings in found.louder_than(level):
            # Holes run the other way round, and each is joined to the outline's first point.
            points = sheet.on_paper(np.vstack([part for ring in rings for part in (ring, rings[0][:1])]))
            canvas.line(points.tolist(), None, fill=contours.colour(level), closed=True)
    lines: list[tuple[int, BaseGeometry]] = [
        (level, shapely.LineString(sheet.on_paper(line))) for level, line in found.lines()
    ]
    for _, line in lines:
        canvas.line(_points(line.simplify(0.02)), "#00000055", 0.1)
    return lines


def _body(item: Item) -> BaseGeometry:
    """The paper that an item's ink takes up."""
    if item.kind in symbols.MARKERS:
        return item.shape.buffer(symbols.MARKER, quad_segs=3)
    if item.kind == "source" and not item.shape.area:
        return item.shape.buffer(symbols.DOT, quad_segs=3)
    return item.shape.boundary if item.kind in _UNDERFOOT and item.shape.area else item.shape


def _label(sheet: Sheet, items: list[Item], lines: list[tuple[int, BaseGeometry]]) -> int:
    """Returns how many names found no room."""
    terrain = [one for one in items if one.kind == "terrain"]
    bodies = {one: _body(one) for one in items if one.kind != "terrain"}
    faint = [line for _, line in lines] + [one.shape for one in terrain]
    lettering = Lettering(sheet.canvas, sheet.frame, list(bodies.values()), faint)
    left_out = 0
    for kinds in _GROUPS:
        group = [one for one in bodies if one.kind in kinds and one.label]
        # Among many, a building is named only if the name fits in it.
        far = len(group) <= _FEW or kinds[0] in (*symbols.MARKERS, "source")
        for item in group[:_MOST_LABELS]:
            ink, size = _INKS.get(item.kind, INK), _NAME
            inside = item.kind in ("building", *_UNDERFOOT)
            left_out += not (
                (inside and lettering.within(item.shape, bodies[item], item.label, size, ink))
                or (
                    (far or not inside)
                    and lettering.beside(item.shape if inside else bodies[item], item.label, size, ink, far)
                )
            )
        left_out += len(group[_MOST_LABELS:])
    for level, line in lines:
        if line.length > _SHORTEST_NUMBERED:
            lettering.on_line(line, str(level), _NUMBER, INK)
    for item in sorted(terrain, key=lambda one: -one.shape.length)[: _MOST_LABELS // 3]:
        if item.shape.length > _SHORTEST_NUMBERED:
            lettering.on_line(item.shape, item.label, _NUMBER, symbols.TERRAIN_INK)
        elif not item.shape.length:
            lettering.beside(item.shape.buffer(0.3), item.label, _NUMBER, symbols.TERRAIN_INK, far=False)
    return left_out
