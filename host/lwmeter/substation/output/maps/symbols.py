"""How each kind of thing looks on a map, and in its key."""

from dataclasses import dataclass

from lwmeter.document.canvas import Canvas, Point
from lwmeter.document.model import INK, MUTED, TONES

MARKER = 1.4  # mm round a receiver
DOT = 0.9  # mm round a point source
BARRIER_INK, TERRAIN_INK, GROUND_INK = "#0b4fa8", "#6b4f2a", "#3d6b1e"


@dataclass(frozen=True)
class Style:
    stroke: str
    width: float
    fill: str | None = None
    dashed: bool = False
    core: str | None = None  # a thinner line on top


# In the order of the key.
STYLES = {
    "source": Style("#ffffff", 0.2, INK),
    "barrier": Style(BARRIER_INK, 0.7),
    "lined": Style(BARRIER_INK, 1.1, core="#7fe3ff"),
    "planned": Style(BARRIER_INK, 0.4, dashed=True),
    "gate": Style(INK, 1.2, core="#ffffff"),
    "boundary": Style(INK, 0.35, dashed=True),
    "building": Style(INK, 0.25, "#c9ced4"),
    "plant": Style(MUTED, 0.2, "#56616c22", dashed=True),
    "foliage": Style("#2c6e37", 0.2, "#3f9a4d66"),
    "ground": Style(GROUND_INK, 0.3, "#ffffff00", dashed=True),
    "terrain": Style(TERRAIN_INK, 0.15, dashed=True),
}
MARKERS = ("receiver", "passes", "fails")


def draw(canvas: Canvas, kind: str, points: list[Point]) -> None:
    if kind in MARKERS:
        _marker(canvas, points[0], kind)
        return
    style = STYLES[kind]
    if len(points) == 1:
        canvas.circle(
            points[0], DOT if style.fill else 0.25, style.fill or style.stroke, style.stroke, style.width
        )
    elif kind == "source" and len(points) == 2:  # an upright face
        canvas.line(points, style.fill, 1.0)
    else:
        if style.stroke == BARRIER_INK:  # which would be lost on the loudest colours
            canvas.line(points, "#ffffff", style.width + 0.3)
        canvas.line(points, style.stroke, style.width, dashed=style.dashed, fill=style.fill)
        if style.core:
            canvas.line(points, style.core, style.width * 0.45)


def sample(canvas: Canvas, kind: str, at: Point) -> None:
    """4 mm wide, about `at`."""
    x, y = at
    if kind in MARKERS:
        draw(canvas, kind, [at])
    elif STYLES[kind].fill:
        draw(canvas, kind, [(x + dx, y + dy) for dx, dy in ((-2, -1), (2, -1), (2, 1), (-2, 1), (-2, -1))])
    else:
        draw(canvas, kind, [(x - 2, y), (x + 2, y)])


def _marker(canvas: Canvas, at: Point, kind: str) -> None:
    x, y = at
    if kind != "fails":
        canvas.circle(at, 1.0, "#ffffff", TONES["good"][0] if kind == "passes" else INK, 0.5)
    else:
        triangle = [(x - MARKER, y + 1), (x + MARKER, y + 1), (x, y - 1.5)]
        canvas.line(triangle, "#ffffff", 0.25, fill=TONES["bad"][0], closed=True)
