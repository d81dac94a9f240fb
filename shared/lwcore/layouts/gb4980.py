"""GB/T 4980's seventeen positions on a box at 1 m, for the engineering method and the survey."""

from lwcore import layouts
from lwcore import questions as ask
from lwcore.surfaces import Box, Surface
from lwcore.surfaces import box as boxes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.job import Job
    from lwcore.plan import Plan
    from lwcore.readings import Readings

_CORNERS = (6, 7, 8, 9)


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield ask.yes_no("source.mobile", False)
    if job.method == "gb4980":
        yield ask.bands()
        yield from ask.environment(job, ("reference-source", "free-field"), "125")
    else:
        yield ask.bands("none", "octave", "third")  # A.3.2 asks for LWA alone
        yield from ask.environment(job, ("absorption", "reference-source", "free-field"), "125")


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box, engineering = Box(job), job.method == "gb4980"
    plan = layouts.begin(
        job, readings, box, _surface(job, box), "gb4980-survey" * engineering, adjustable=False
    )
    layouts.choose_bands(plan, readings, 125)
    layouts.choose_seconds(plan, 10, with_low_bands=30)
    plan.omissible["exhaust"] = list(range(1, 18))  # 5.1.3.2
    corners = [number for number in _CORNERS if number not in plan.omitted]
    if not corners or (
        job.get("surface.positions") == 5 and not any(n in readings.series("source") for n in corners)
    ):
        plan.spared = _CORNERS  # 5.1.3.4
        plan.numbers = [number for number in plan.numbers if number not in _CORNERS]

    layouts.need(plan, "source")
    if box.largest < 3000:  # 5.1.1
        layouts.need(plan, "background", plan.numbers[:1]).anywhere = True
    else:
        layouts.need(plan, "background")
    if layouts.choose_correction(plan, readings) == "reference-source":
        layouts.place_on_floor(plan, box, four=box.is_slender)  # 5.3.2.2
    layouts.need_correction(plan, readings)
    plan.emission_surface = boxes.around(box, 7 if job.get("source.mobile") else 1)  # B.2
    plan.emission_area = _conformal_area(plan.emission_surface)
    return plan


def _surface(job: "Job", box: Box) -> Surface:
    job.choice("surface.shape", ("box",))
    job.refuse("surface.reflecting", "is not provided for by " + job.method)
    surface = boxes.around(box, job.get("surface.distance", 1.0))
    top = surface.high[2]
    low_middles, low_corners = boxes.sides_and_corners(surface, max(box.height / 2, 0.15))
    top_middles, top_corners = boxes.sides_and_corners(surface, top)
    surface.add_tier(low_middles + [(0.0, 0.0, top)] + top_corners)
    surface.add_tier(low_corners + top_middles)
    return surface


def _conformal_area(envelope: Surface) -> float:
    """Formula B.2, in m²: the box with its edges and corners rounded off."""
    a, b, c = envelope.high
    return 4 * (a * b + b * c + a * c) * (a + b + c) / (a + b + c + 2 * (envelope.distance or 0))
