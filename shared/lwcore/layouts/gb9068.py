"""GB/T 9068 in an essentially free field: a hemisphere or a box (7.1), and work stations (7.3)."""

from lwcore import layouts
from lwcore import questions as ask
from lwcore.layouts import enveloping
from lwcore.surfaces import Box, Surface, hemisphere

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.job import Job
    from lwcore.plan import Plan
    from lwcore.readings import Readings

_EAR_HEIGHT = {"standing": 1.55, "seated": 0.8}  # Table 7


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from enveloping.questions(job)
    yield ask.bands()
    yield from ask.environment(job, ("reference-source", "absorption", "reverberation", "free-field"), "63")


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    plan = layouts.begin(job, readings, box, _surface(job, box, enveloping.size(job, box)))
    layouts.choose_bands(plan, readings, 63)
    layouts.choose_seconds(plan, 31)  # 7.1.5: over 30
    layouts.need(plan, "source")
    layouts.need(plan, "background")
    # Here a second surface gives no K2. It shows that the room is a free field (4.3.2).
    correction = layouts.choose_correction(plan, readings, two_surfaces="free-field")
    size = job.get("surface.outer_distance")
    if correction == "reference-source":
        layouts.place_on_floor(plan, box, four=box.largest > 2000)  # A.2.2
    elif size and correction in ("free-field", "two-surface"):
        dome = plan.surface.radius
        plan.outer = _surface(job, box, size) if dome else enveloping.outer_box(plan.surface, box, size)
    layouts.need_correction(plan, readings)
    _add_stations(plan)
    return plan


def _surface(job: "Job", box: Box, size: float) -> Surface:
    if job.get("surface.shape") == "hemisphere":
        return hemisphere.hemisphere(size, hemisphere.BROADBAND)
    job.refuse("surface.reflecting", "is not provided for by gb9068; iso3744 has it")
    grid = enveloping.box_array(job, box, size)
    grid.surface.add_tier(point for points in (grid.centres(), grid.corners()) for point in points)
    return grid.surface


def _add_stations(plan: "Plan") -> None:
    stations = plan.job.get("work_station", ())
    if stations:
        ears = Surface("points", None, (0, 0, 0), (0, 0, 0))
        ears.add_tier(
            (one["at"][0], one["at"][1], _EAR_HEIGHT[one.get("posture", "standing")]) for one in stations
        )
        ears.names = [one.get("name", "") for one in stations]
        for kind in ("station", "station-background"):
            layouts.need(plan, kind, list(range(1, len(stations) + 1)), ears).optional = True
