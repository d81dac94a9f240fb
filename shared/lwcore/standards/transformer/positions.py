"""A transformer's contour, after GB/T 1094.10: positions at most 1 m apart, at one height or two."""

from lwcore.acoustics.levels import millimetres
from lwcore.inputs.job import JobError
from lwcore.plans import layout
from lwcore.plans import questions as ask
from lwcore.standards.transformer.sound_power import DURATION, WAYS
from lwcore.surfaces import Box
from lwcore.surfaces.contour import Contour

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield ask.pick("surface.distance", ("0.3 m", 0.3), ("1 m", 1), ("2 m", 2))
    yield ask.bands("octave", "third")
    yield from ask.environment(job, WAYS.ways, "63")


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    distance, h = job.get("surface.distance", 0.3), box.height
    span = {300: 1.25 * h, 1000: h + 1, 2000: h + 2}.get(millimetres(distance))
    if span is None:
        raise JobError("surface.distance", "must be 0.3 or 1, or 2 with fans running")
    contour = Contour(job, box, distance)
    length = job.get("surface.contour_length", contour.length)  # a string round the real tank may differ
    heights = (h / 2,) if millimetres(h) < 2500 else (h / 3, 2 * h / 3)
    wanted = max(job.get("surface.positions", 0), readings.highest_position())
    ways = contour.evenly(contour.length / length, max(6, -(-wanted // len(heights))))
    surface = contour.surface(ways, heights, span * length)
    surface.contour_length = length
    plan = layout.begin(job, readings, box, surface, adjustable=millimetres(distance) == 1000)
    layout.choose_bands(plan, readings, 63)
    layout.choose_seconds(plan, DURATION.least)
    layout.need(plan, "source")
    # An outage is short, and the background varies little round the tank: ten positions do.
    count = min(10, len(plan.numbers))
    background = layout.need(
        plan, "background", [plan.numbers[n * len(plan.numbers) // count] for n in range(count)]
    )
    background.anywhere = background.optional = True
    if layout.choose_correction(plan, readings) not in WAYS.ways and job.get("environment.correction"):
        raise JobError("environment.correction", "must be " + " or ".join(WAYS.ways))
    layout.need_correction(plan, readings)
    return plan
