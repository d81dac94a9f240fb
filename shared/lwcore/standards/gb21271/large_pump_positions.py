"""GB/T 21271 8.3.3: a contour round a pump over 7 m, at 1 m and 1.6 m high, with positions 2 m apart."""

from lwcore.plans import layout
from lwcore.plans import questions as ask
from lwcore.standards.gb21271.common import DURATION, LOW_BANDS
from lwcore.standards.gb21271.large_pumps import DISTANCE, SIZE
from lwcore.surfaces import Box
from lwcore.surfaces import box as boxes
from lwcore.surfaces.contour import Contour

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield ask.bands("none", "octave", "third")
    yield from ask.environment(job, ("free-field", "absorption", "reverberation"), "63")
    yield from ask.weather()


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    distance = job.get("surface.distance", float(DISTANCE.metres))
    contour = Contour(job, box, distance)
    ways = contour.by_sides(2, max(job.get("surface.positions", 0), readings.highest_position()))
    instead = "" if SIZE.allows(box) else "gb21271"
    plan = layout.begin(job, readings, box, contour.surface(ways, (1.6,), None), instead, adjustable=False)
    layout.choose_bands(plan, readings, 63)
    layout.choose_seconds(plan, DURATION.least, LOW_BANDS.least_for(plan))
    layout.need(plan, "source")
    layout.need(plan, "background")
    if job.measures_room:
        job.need("environment.room")
    plan.emission_surface = boxes.around(box, distance)  # K2A is not subtracted, but is found for this box
    layout.predict_k2(plan, plan.emission_surface)
    return plan
