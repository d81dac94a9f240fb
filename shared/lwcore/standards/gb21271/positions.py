"""GB/T 21271's three surfaces: the box, the full box and the cylinder of Annex B."""

import math

from lwcore.acoustics.levels import millimetres
from lwcore.plans import layout
from lwcore.plans import questions as ask
from lwcore.standards.gb21271.common import DURATION, LOW_BANDS
from lwcore.standards.gb21271.sound_power import CLEARANCE, SIZE
from lwcore.surfaces import Box, Surface, numbered
from lwcore.surfaces import box as boxes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan

_SHAPES = ("box", "full-box", "cylinder")


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield ask.one_of("surface.shape", _SHAPES)
    if job.get("surface.shape") == "cylinder":
        yield ask.metres("source.radius", 0.5)
        yield ask.metres("source.height", 1.0)
    else:
        yield from ask.reference_box()
    yield ask.pick("surface.distance", *[(f"{d} m", d) for d in (1, 2, 4, 8, 0.25, 0.5)])
    yield ask.bands("none", "octave", "third")
    yield from ask.environment(job, ask.ALL_WAYS, "63")
    yield from ask.weather()


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    job.refuse("surface.reflecting", "is not provided for by gb21271; iso3744 has it")
    job.refuse("surface.radius", "follows from source.radius and surface.distance")
    surface = _surface(job, box, job.get("surface.distance", 1.0))
    plan = layout.begin(job, readings, box, surface, "" if SIZE.allows(box) else "gb21271-large")
    if surface.shape == "full-box":
        box.base = (surface.low[2] + surface.high[2] - box.height) / 2
    layout.choose_bands(plan, readings, 63)
    layout.choose_seconds(plan, DURATION.least, LOW_BANDS.least_for(plan))
    plan.omissible["symmetry"] = list(range(1, surface.count + 1))  # B.1.5, and its note
    plan.omissible["safety"] = [
        p.number for p in surface.tiers[0] if millimetres(p.x) == millimetres(p.y) == 0
    ]
    layout.need(plan, "source")
    layout.need(plan, "background")
    correction = layout.choose_correction(plan, readings)
    if correction == "reference-source":  # A.3.2
        if job.get("source.movable", True):
            layout.place_on_floor(plan, box, four=box.largest > millimetres(2) or box.is_slender)
        else:
            plan.placing, plan.placements = "top", numbered([(0, 0, box.base + box.height)])
    elif correction == "two-surface":
        plan.outer = _surface(job, box, job.need("surface.outer_distance"))
    layout.need_correction(plan, readings)
    plan.emission_surface = surface if surface.distance == 1 else _surface(job, Box(job), 1.0)  # 9.2
    plan.emission_area = plan.emission_surface.area
    return plan


def _surface(job: "Job", box: Box, distance: float) -> Surface:
    """The box is Table B.1's, with formula B.1: S = 4 (ab + bc + ca)."""
    shape = job.choice("surface.shape", _SHAPES)
    if shape == "cylinder":
        return _cylinder(box.reach + distance, box.height + distance, distance)
    surface = boxes.around(box, distance)
    a, b, c = surface.high
    floor = 0.0
    if shape == "full-box":  # Table B.2 and formula B.2, raised by the clearance f
        floor = job.get("surface.clearance", CLEARANCE.least)
        surface = Surface(shape, 8 * (a * b + a * c + b * c), (-a, -b, floor), (a, b, floor + 2 * c))
        surface.distance = distance
    top = surface.high[2]
    middles, _ = boxes.sides_and_corners(surface, (floor + top) / 2)
    lowest = boxes.sides_and_corners(surface, floor)[1] if shape == "full-box" else []
    surface.add_tier(middles + boxes.sides_and_corners(surface, top)[1] + [(0.0, 0.0, top)] + lowest)
    return surface


def _cylinder(radius: float, height: float, distance: float) -> Surface:
    """Table B.3 and formula B.3."""
    area = 2 * math.pi * radius * height + math.pi * radius**2
    surface = Surface("cylinder", area, (-radius, -radius, 0), (radius, radius, height))
    surface.radius, surface.distance = radius, distance
    middles, _ = boxes.sides_and_corners(surface, height / 2)
    rim = [(0.707 * x, 0.707 * y, z) for x, y, z in boxes.sides_and_corners(surface, height)[1]]
    surface.add_tier(middles + [(0.0, 0.0, height)] + rim)
    return surface
