"""A plan seen from above, in characters: the machine, the surface and the numbers of the positions."""

import math
from collections.abc import Iterator

from rich.text import Text

from lwcore.plans.plan import Plan
from lwcore.surfaces import Box, Position

Spot = tuple[float, float]

_MARGIN = 8  # columns on either side, for labels
_ASPECT = 2  # a character is about twice as high as wide
_STYLES = {"surface": "dim", "wall": "", "machine": "blue", "label": "bold", "reference": "bold magenta"}


class _Canvas:
    def __init__(self, low: Spot, high: Spot, columns: int, rows: int) -> None:
        spans = [max(high[axis] - low[axis], 0.01) for axis in (0, 1)]
        self.scale = min((columns - 2 * _MARGIN) / spans[0], _ASPECT * rows / spans[1])  # columns a metre
        self._centre = (low[0] + high[0]) / 2, (low[1] + high[1]) / 2
        self._cells: dict[tuple[int, int], tuple[str, str]] = {}  # character and role, by row and column

    def cell(self, spot: Spot) -> tuple[int, int]:
        """Counted from the centre, so that what is symmetric stays so."""
        x, y = (round((at - centre) * self.scale, 6) for at, centre in zip(spot, self._centre, strict=True))
        return round(-y / _ASPECT), round(x)

    def mark(self, spots: Iterator[Spot], character: str, role: str) -> None:
        for spot in spots:
            self._cells[self.cell(spot)] = character, role

    def label(self, cell: tuple[int, int], text: str, role: str) -> bool:
        """False if another label is in the way."""
        row, first = cell[0], cell[1] - len(text) // 2
        around = (
            self._cells.get((row, column), ("", "")) for column in range(first - 1, first + len(text) + 1)
        )
        if any(other in ("label", "reference") for _, other in around):
            return False
        self._cells.update({(row, first + index): (letter, role) for index, letter in enumerate(text)})
        return True

    def lines(self) -> Iterator[Text]:
        rows, columns = (range(min(axis), max(axis) + 1) for axis in zip(*self._cells, strict=True))
        for row in rows:
            cells = [self._cells.get((row, column), (" ", "wall")) for column in columns]
            line = Text.assemble("  ", *((letter, _STYLES[role]) for letter, role in cells))
            line.rstrip()
            yield line


def from_above(plan: Plan, width: int, unicode: bool) -> list[Text | str]:
    assert plan.box is not None
    surface = plan.surface
    low, high = surface.low[:2], surface.high[:2]
    spots = {(round(place.x, 3), round(place.y, 3)) for place in plan.positions}
    canvas = _Canvas(low, high, width - 2, 14 if len(spots) <= 13 else 22)
    dot, fill = "·░" if unicode else ".:"
    canvas.mark(_outline(plan, 0.5 / canvas.scale), dot, "surface")
    canvas.mark(_walls(plan, 0.5 / canvas.scale), "#", "wall")
    canvas.mark(_footprint(plan.box, 0.5 / canvas.scale), fill, "machine")
    hidden = _number(canvas, plan.positions)
    shown = [canvas.label(canvas.cell((p.x, p.y)), f"R{p.number}", "reference") for p in plan.placements]
    key = [
        "From above: x to the right, y up.",
        "R: reference source." if any(shown) else "",
        "#: wall." if any(_walls(plan, 1)) else "",
    ]
    notes = [
        " ".join(filter(None, key)),
        "Numbers in one spot go from low to high." if len(spots) < len(plan.positions) else "",
        f"{hidden} numbers have no room here; -o FILE draws them all." if hidden else "",
    ]
    return [*canvas.lines(), "", *filter(None, notes)]


def _number(canvas: _Canvas, positions: list[Position]) -> int:
    """Returns how many numbers found no room."""
    stacks: dict[tuple[int, int], list[str]] = {}
    for place in sorted(positions, key=lambda place: (place.z, place.number)):
        stacks.setdefault(canvas.cell((place.x, place.y)), []).append(str(place.number))
    return sum(
        len(stack) for cell, stack in stacks.items() if not canvas.label(cell, ",".join(stack), "label")
    )


def _outline(plan: Plan, step: float) -> Iterator[Spot]:
    """A rectangle whose corners are rounded not at all, as a contour's are, or so far that it is a circle."""
    surface = plan.surface
    assert plan.box is not None
    radius = surface.radius or 0
    if surface.shape == "contour":
        radius = (surface.distance or 0) + (plan.box.radius or 0)
    west, south, east, north = surface.low[0], surface.low[1], surface.high[0], surface.high[1]
    for x in _steps(west + radius, east - radius, step):
        yield from ((x, south), (x, north))
    for y in _steps(south + radius, north - radius, step):
        yield from ((west, y), (east, y))
    for angle in _steps(0, 2 * math.pi, 2 * step / radius) if radius else ():
        dx, dy = math.cos(angle), math.sin(angle)
        x, y = (east - radius if dx > 0 else west + radius), (north - radius if dy > 0 else south + radius)
        yield x + radius * dx, y + radius * dy


def _walls(plan: Plan, step: float) -> Iterator[Spot]:
    surface = plan.surface
    for face in ("+x", "-x", "+y", "-y") if surface.shape == "room" else surface.reflecting:
        corner = surface.high if face[0] == "+" else surface.low
        if face[1] == "x":
            yield from ((corner[0], y) for y in _steps(surface.low[1], surface.high[1], step))
        elif face[1] == "y":
            yield from ((x, corner[1]) for x in _steps(surface.low[0], surface.high[0], step))


def _footprint(box: Box, step: float) -> Iterator[Spot]:
    for x in _steps(-box.length / 2, box.length / 2, step):
        for y in _steps(-box.width / 2, box.width / 2, step):
            if box.radius is None or math.hypot(x, y) <= box.radius:
                yield x, y


def _steps(start: float, end: float, step: float) -> list[float]:
    count = max(2, math.ceil((end - start) / step))
    return [start + (end - start) * index / count for index in range(count + 1)]
