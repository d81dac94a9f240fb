"""GB/T 4980's seventeen positions on a box at 1 m, for the engineering method and the survey."""

from lwcore.plans import layout
from lwcore.plans import questions as ask
from lwcore.standards.gb4980 import engineering, survey
from lwcore.standards.gb4980.rules import CORNERS
from lwcore.surfaces import Box, Surface
from lwcore.surfaces import box as boxes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan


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
    box, is_survey = Box(job), job.method != "gb4980"
    instead = "" if is_survey else "gb4980-survey"
    plan = layout.begin(job, readings, box, _surface(job, box), instead, adjustable=False)
    layout.choose_bands(plan, readings, 125)
    layout.choose_seconds(plan, engineering.DURATION.least, engineering.LOW_BANDS.least_for(plan))
    plan.omissible["exhaust"] = list(range(1, 18))  # 5.1.3.2
    corners = [number for number in CORNERS if number not in plan.omitted]
    if not corners or (
        job.get("surface.positions") == 5 and not any(n in readings.series("source") for n in corners)
    ):
        plan.spared = CORNERS  # 5.1.3.4
        plan.numbers = [number for number in plan.numbers if number not in CORNERS]

    layout.need(plan, "source")
    if (survey.BACKGROUNDS if is_survey else engineering.BACKGROUNDS).one_will_do(box):
        layout.need(plan, "background", plan.numbers[:1]).anywhere = True
    else:
        layout.need(plan, "background")
    if layout.choose_correction(plan, readings) == "reference-source":
        layout.place_on_floor(plan, box, four=box.is_slender)  # 5.3.2.2
    layout.need_correction(plan, readings)
    plan.emission_surface = boxes.around(box, 7 if job.get("source.mobile") else 1)  # B.2
    plan.emission_area = _conformal_area(plan.emission_surface)
    return plan


def _surface(job: "Job", box: Box) -> Surface:
    """4.4.2, formula 1: S = 4 (ab + bc + ca). The positions are those of 5.1.3.1, then those of 5.1.3.3."""
    job.choice("surface.shape", ("box",))
    job.refuse("surface.reflecting", "is not provided for by " + job.method)
    surface = boxes.around(box, job.get("surface.distance", float(engineering.DISTANCE.metres)))
    top = surface.high[2]
    low_middles, low_corners = boxes.sides_and_corners(surface, max(box.height / 2, 0.15))  # h, in metres
    top_middles, top_corners = boxes.sides_and_corners(surface, top)
    surface.add_tier(low_middles + [(0.0, 0.0, top)] + top_corners)
    surface.add_tier(low_corners + top_middles)
    return surface


def _conformal_area(envelope: Surface) -> float:
    """Formula B.2, in m²: the box with its edges and corners rounded off."""
    a, b, c = envelope.high
    return 4 * (a * b + b * c + a * c) * (a + b + c) / (a + b + c + 2 * (envelope.distance or 0))
