"""Where to hold the microphone: in words for a tape measure, and on a plan with the front at the bottom."""

import math

from meter.boards import OK
from meter.keys import BACK
from meter.screens import widgets
from meter.screens.display import LINE, RIGHT, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.plans.plan import Plan, Series
    from lwcore.surfaces import Box, Position
    from lwcore.walk.state import Step
    from meter.context import Context, Facts

    Measure = tuple[str, str]  # the key of a label, and its figure

_MAP = 35  # pixels, and odd so that it has a centre
_WORDS = WIDTH - _MAP - 2
_NEAR = 0.005  # metres; less does not show in two decimals


def title(ctx: "Context", step: "Step") -> str:
    """What is measured, with the standard's number of the position."""
    name = ctx.words(_kind_key(step))
    return f"{name} #{step.position.number}" if step.position else name


def series_name(ctx: "Context", series: "Series") -> str:
    return (
        ctx.words("placement", number=series.placement) if series.placement else ctx.words(_kind_key(series))
    )


def facts(step: "Step") -> "Facts":
    known: Facts = {"kind": step.kind, "placement": step.placement, "period": step.period}
    if step.position:
        known.update(_coordinates(step.position), position=step.position.number)
    return known


def orientation(ctx: "Context", plan: "Plan") -> bool:
    """Which side is the front. A boundary survey has none."""
    box, surface = plan.box, plan.surface
    if box is None:
        return True
    if surface.shape == "room":
        return widgets.notice(ctx, "front-wall", length=_metres(surface.high[0] - surface.low[0]))
    if box.radius:
        return widgets.notice(ctx, "front-any")
    return widgets.notice(ctx, "front", length=_metres(box.length))


def series(ctx: "Context", plan: "Plan", step: "Step") -> "str | None":
    """What is to run and what is to stand still. Answers "ok", "skip" or None."""
    detail = plan.placing if step.placement else step.period
    text = ctx.words(f"series.{step.kind}.{detail}" if detail else "series." + step.kind)
    options = ("ok", "skip") if step.optional and not step.done else ("ok",)
    return widgets.choice(ctx, "series", f"{ctx.words(_kind_key(step))}|{text}", options, facts(step))


def microphone(ctx: "Context", plan: "Plan", step: "Step") -> bool:
    """True to measure there, False for the menu."""
    assert step.position
    corner = ctx.words("again") if step.done else f"{step.index}/{step.count}"
    widgets.header(ctx.display, title(ctx, step), corner)
    _place(ctx, plan, step.position)
    widgets.footer(ctx, "measure", "menu")
    ctx.show("position", facts(step), index=step.index, count=step.count)
    return _confirmed(ctx)


def reference_source(ctx: "Context", plan: "Plan", placement: int) -> bool:
    point = plan.placements[placement - 1]
    widgets.header(ctx.display, ctx.words("place-reference"), f"{placement}/{len(plan.placements)}")
    _place(ctx, plan, point)
    widgets.footer(ctx, "ok", "menu")
    ctx.show("placement", _coordinates(point), placement=placement)
    return _confirmed(ctx)


def _kind_key(part: "Step | Series") -> str:
    return f"kind.{part.kind}.{part.period}" if part.period else "kind." + part.kind


def _coordinates(point: "Position") -> "Facts":
    return {"x": point.x, "y": point.y, "z": point.z}


def _confirmed(ctx: "Context") -> bool:
    key = 0
    while key not in (OK, BACK):
        key = ctx.wait_key()
    return key == OK


def _place(ctx: "Context", plan: "Plan", point: "Position") -> None:
    display = ctx.display
    if plan.surface.shape == "points":
        name = [display.shorten(point.name, WIDTH)] if point.name else []
        widgets.body(display, name + display.wrap(ctx.words("place." + point.role)))
        return
    for row, (label, figure) in enumerate(_measures(plan, point)):
        display.text(ctx.words("place." + label), 0, widgets.BODY + row * LINE)
        display.text(figure, _WORDS, widgets.BODY + row * LINE, RIGHT)
    _map(ctx, plan, point)


def _measures(plan: "Plan", point: "Position") -> "list[Measure]":
    """What to lay the tape along: from the reference box's sides, or in a test room from its walls."""
    box, low = plan.box, plan.surface.low
    if box is None or plan.surface.shape == "room":
        across = [("left-wall", _metres(point.x - low[0])), ("front-wall", _metres(point.y - low[1]))]
    elif box.radius and plan.surface.shape == "cylinder":
        across = _round_cylinder(box, point)
    else:
        across = [
            _along(point.x, box.length, "left", "right"),
            _along(point.y, box.width, "front", "back"),
        ]
        if max(abs(point.x), abs(point.y)) < _NEAR:
            across = [("centre", "")]
        if across[-1][0].endswith("-out") and not across[0][0].endswith("-out"):
            across.reverse()
    return across + [("height", _metres(point.z)) if point.z >= _NEAR else ("floor", "")]


def _along(at: float, size: float, low_side: str, high_side: str) -> "Measure":
    if abs(at) < _NEAR:
        return f"{low_side}-{high_side}", ""
    side = low_side if at < 0 else high_side
    beyond = abs(at) - size / 2
    if abs(beyond) < _NEAR:
        return side + "-edge", ""
    return side + ("-out" if beyond > 0 else "-in"), _metres(abs(beyond))


def _round_cylinder(box: "Box", point: "Position") -> "list[Measure]":
    radius = math.sqrt(point.x**2 + point.y**2)
    if radius < _NEAR:
        return [("centre", "")]
    turn = round(math.degrees(math.atan2(point.x, -point.y)))
    beyond = radius - box.reach
    return [
        ("round-left" if -180 < turn < 0 else "round-right", f"{abs(turn)}°") if turn else ("front", ""),
        ("side-out" if beyond > 0 else "side-in", _metres(abs(beyond))),
    ]


def _metres(length: float) -> str:
    return f"{length:.{2 if length < 10 else 1}f} m"


def _map(ctx: "Context", plan: "Plan", point: "Position") -> None:
    canvas, box, surface = ctx.display.canvas, plan.box, plan.surface
    left, right = min(surface.low[0], point.x), max(surface.high[0], point.x)
    front, back = min(surface.low[1], point.y), max(surface.high[1], point.y)
    scale = (_MAP - 7) / max(right - left, back - front)  # the marker reaches 3 pixels beyond its point

    def pixel(x: float, y: float) -> "tuple[int, int]":
        return (
            WIDTH - 1 - _MAP // 2 + round((x - (left + right) / 2) * scale),
            widgets.BODY + _MAP // 2 - round((y - (front + back) / 2) * scale),
        )

    x0, y0 = pixel(surface.low[0], surface.high[1])
    x1, y1 = pixel(surface.high[0], surface.low[1])
    walls = {"-x": (x0, y0, x0, y1), "+x": (x1, y0, x1, y1), "+y": (x0, y0, x1, y0), "-y": (x0, y1, x1, y1)}
    for face, ends in walls.items():
        if face in surface.reflecting or surface.shape == "room":
            canvas.line(ends[0], ends[1], ends[2], ends[3], 1)
    for number in plan.numbers:
        other = surface.position(number)
        x, y = pixel(other.x, other.y)
        canvas.pixel(x, y, 1)
    if box:
        x, y = pixel(0, 0)
        half_length, half_width = round(box.length / 2 * scale), round(box.width / 2 * scale)
        if box.radius:
            canvas.ellipse(x, y, half_length, half_width, 1)
        else:
            canvas.rect(x - half_length, y - half_width, 2 * half_length + 1, 2 * half_width + 1, 1)
    x, y = pixel(point.x, point.y)
    canvas.ellipse(x, y, 3, 3, 0, True)
    canvas.ellipse(x, y, 2, 2, 1, True)
