"""GB/T 21271 8.3.3: a contour round a pump over 7 m, at 1 m and 1.6 m high, with positions 2 m apart."""

from lwcore import layouts
from lwcore import questions as ask
from lwcore.job import MEASURE_ROOM
from lwcore.surfaces import Box
from lwcore.surfaces import box as boxes
from lwcore.surfaces.contour import Contour

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.job import Job
    from lwcore.plan import Plan
    from lwcore.readings import Readings


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield ask.bands("none", "octave", "third")
    yield from ask.environment(job, ("free-field", "absorption", "reverberation"), "63")
    yield from ask.weather()


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    distance = job.get("surface.distance", 1.0)
    contour = Contour(job, box, distance)
    ways = contour.by_sides(2, max(job.get("surface.positions", 0), readings.highest_position()))
    instead = "" if box.largest > 7000 else "gb21271"
    plan = layouts.begin(job, readings, box, contour.surface(ways, (1.6,), None), instead, adjustable=False)
    layouts.choose_bands(plan, readings, 63)
    layouts.choose_seconds(plan, 10, with_low_bands=30)
    layouts.need(plan, "source")
    layouts.need(plan, "background")
    if job.get("environment.correction") == MEASURE_ROOM:
        job.need("environment.room")
    plan.emission_surface = boxes.around(box, distance)  # K2A is not subtracted, but is found for this box
    return plan
