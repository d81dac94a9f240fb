"""Steps from the reference box to the areas of the surfaces round it."""

from collections import Counter

from lwcore.surfaces import Surface
from lwcore.surfaces import box as boxes
from lwmeter.reports.steps.working import Working

_AREA = "m^[2]"
_FACES = {"x": "{s2}*{s3}", "y": "{s1}*{s3}", "p": "{s1}*{s2}"}  # by the last letter of the face's name


def measurement_surface(working: Working, contour_area: str) -> None:
    plan = working.report.plan
    surface = plan.surface
    if surface.shape != "hemisphere":
        _reference_box(working)
    if surface.shape == "contour":
        working.given("lm", surface.contour_length, "m")
        working.derive("S", contour_area, surface.area, _AREA)
        return
    working.derive("S", _area(working, surface), surface.area, _AREA)


def outer_surface(working: Working) -> None:
    outer = working.report.plan.outer
    assert outer is not None
    working.derive("S2", _area(working, outer, "2"), outer.area, _AREA)


def emission_surface(working: Working) -> None:
    """The surface that the sound power is spread over, for the emission level."""
    result = working.result
    surface, own = result.plan.emission_surface, result.plan.surface
    assert surface is not None
    conformal = result.plan.emission_area != surface.area  # its edges are rounded off
    if surface.distance == own.distance and not conformal:
        formula = "{S}"
    elif surface.distance == own.distance:
        formula = "{S}*({a} + {b} + {c})/({a} + {b} + {c} + 2*{d})"
    else:
        formula = _area(working, surface, "e")
        formula += "*({a} + {b} + {c})/({a} + {b} + {c} + 2*{d})" if conformal else ""
    working.derive("Se", formula, result.plan.emission_area, _AREA)


def _reference_box(working: Working) -> None:
    plan = working.report.plan
    assert plan.box is not None
    if plan.surface.shape != "cylinder" or not plan.box.radius:
        working.given("l1", plan.box.length, "m")
        working.given("l2", plan.box.width, "m")
    if plan.surface.shape == "cylinder" and plan.box.radius:
        working.given("r0", plan.box.radius, "m")
    working.given("l3", plan.box.height, "m")


def _area(working: Working, surface: Surface, index: str = "") -> str:
    """Adds the steps to the surface's dimensions, and returns the formula for its area."""
    if surface.shape == "hemisphere":
        working.given("r", surface.radius, "m", index)
        return "2*π*{r}^[2]"
    working.given("d", surface.distance, "m", index)
    if surface.shape == "cylinder":
        reach = "{r0}" if working.knows("r0") else "({l1}^[2] + {l2}^[2])^[1/2]/2"
        working.derive("R", reach + " + {d}", surface.radius, "m", index=index)
        working.derive("H", "{l3} + {d}", surface.high[2], "m", index=index)
        return "2*π*{R}*{H} + π*{R}^[2]"
    if surface.reflecting:
        return _against_walls(working, surface, index)
    full = surface.shape == "full-box"
    length, width, height = boxes.sides(surface)
    working.derive("a", "{l1}/2 + {d}", length / 2, "m", index=index)
    working.derive("b", "{l2}/2 + {d}", width / 2, "m", index=index)
    working.derive(
        "c",
        "{l3} + {d}",
        height / 2 if full else height,
        "m",
        index=index,
        label="half_height" if full else "",
    )
    return ("8" if full else "4") + "*({a}*{b} + {b}*{c} + {a}*{c})"


def _against_walls(working: Working, surface: Surface, index: str) -> str:
    """The surface ends at each wall, and its area is that of the free faces."""
    free = Counter(face[-1] for face in boxes.free_faces(surface))
    for number, (axis, side) in enumerate(zip("xyp", boxes.sides(surface), strict=True), 1):
        gaps = ("", " + {d}", " + 2*{d}")[free[axis]]
        working.derive(f"s{number}", f"{{l{number}}}{gaps}", side, "m", index=index)
    return " + ".join(("2*" if count == 2 else "") + _FACES[axis] for axis, count in free.items())
