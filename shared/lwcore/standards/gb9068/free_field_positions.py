"""GB/T 9068 in an essentially free field: a hemisphere or a box (7.1), and work stations (7.3)."""

from lwcore.acoustics.levels import millimetres
from lwcore.plans import enveloping, layout
from lwcore.plans import questions as ask
from lwcore.standards.gb9068.free_field import DURATION
from lwcore.surfaces import Box, Surface, hemisphere

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan

_EAR_HEIGHT = {"standing": 1.55, "seated": 0.8}  # Table 7


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from enveloping.questions(job)
    yield ask.bands()
    yield from ask.environment(job, ("reference-source", "absorption", "reverberation", "free-field"), "63")


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    plan = layout.begin(job, readings, box, _surface(job, box, enveloping.size(job, box)))
    layout.choose_bands(plan, readings, 63)
    layout.choose_seconds(plan, DURATION.over + 1)
    layout.need(plan, "source")
    layout.need(plan, "background")
    # Here a second surface gives no K2. It shows that the room is a free field (4.3.2).
    correction = layout.choose_correction(plan, readings, two_surfaces="free-field")
    size = job.get("surface.outer_distance")
    if correction == "reference-source":
        layout.place_on_floor(plan, box, four=box.largest > millimetres(2))  # A.2.2
    elif size and correction in ("free-field", "two-surface"):
        dome = plan.surface.radius
        plan.outer = _surface(job, box, size) if dome else enveloping.outer_box(plan.surface, box, size)
    layout.need_correction(plan, readings)
    _add_stations(plan)
    return plan


def _surface(job: "Job", box: Box, size: float) -> Surface:
    """7.1.2: a hemisphere round formula 1's d0, or the box of formulas 2 to 4. Positions are by 7.1.3."""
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
            layout.need(plan, kind, list(range(1, len(stations) + 1)), ears).optional = True
