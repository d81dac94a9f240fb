"""A transformer's contour, after GB/T 1094.10: positions at most 1 m apart, at one height or two."""

from lwcore import layouts
from lwcore import questions as ask
from lwcore.job import JobError
from lwcore.levels import millimetres
from lwcore.surfaces import Box
from lwcore.surfaces.contour import Contour

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.job import Job
    from lwcore.plan import Plan
    from lwcore.readings import Readings

_WAYS = ("free-field", "absorption", "reverberation")


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield ask.pick("surface.distance", ("0.3 m", 0.3), ("1 m", 1), ("2 m", 2))
    yield ask.bands("octave", "third")
    yield from ask.environment(job, _WAYS, "63")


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
    plan = layouts.begin(job, readings, box, surface, adjustable=millimetres(distance) == 1000)
    layouts.choose_bands(plan, readings, 63)
    layouts.choose_seconds(plan, 10)
    layouts.need(plan, "source")
    # An outage is short, and the background varies little round the tank: ten positions do.
    count = min(10, len(plan.numbers))
    background = layouts.need(
        plan, "background", [plan.numbers[n * len(plan.numbers) // count] for n in range(count)]
    )
    background.anywhere = background.optional = True
    if layouts.choose_correction(plan, readings) not in _WAYS and job.get("environment.correction"):
        raise JobError("environment.correction", "must be " + " or ".join(_WAYS))
    layouts.need_correction(plan, readings)
    return plan
