"""The points of a boundary survey, by day and by night."""

from lwcore.inputs.job import JobError
from lwcore.inputs.readings import PERIODS
from lwcore.plans import layout
from lwcore.plans import questions as ask
from lwcore.standards.gb12348 import zones
from lwcore.standards.gb12348.survey import DURATION, POSITION
from lwcore.surfaces import Surface

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan


def questions(job: "Job") -> "Iterator[ask.Question]":
    zone = ask.one_of("site.zone", zones.BOUNDARY_ZONES)
    zone.default = "2"
    yield zone
    yield ask.pick("site.periods", ("day", ["day"]), ("night", ["night"]), ("day-and-night", list(PERIODS)))
    yield ask.number("site.boundary_points", 4, 1, 40, 0, "")
    yield ask.number("site.building_points", 0, 0, 40, 0, "")


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    points = job.get("point") or [
        {"kind": kind} for kind in ("boundary", "building") for _ in range(job.get(f"site.{kind}_points", 0))
    ]
    if not points:
        raise JobError("point", "is missing: name the points, or give site.boundary_points")
    surface = Surface("points", None, (0, 0, 0), (0, 0, 0))
    surface.add_tier([(0, 0, POSITION.height)] * len(points))
    surface.names = [point.get("name", "") for point in points]
    surface.roles = [point.get("kind", "boundary") for point in points]
    for point, kind in zip(points, surface.roles):
        zone = point.get("zone") or job.need("site.zone")
        if zone not in (zones.BOUNDARY_ZONES + ("4a",) if kind == "boundary" else zones.ZONES):
            raise JobError("point" if "zone" in point else "site.zone", f"a {kind} cannot be in zone {zone}")
    job.choice("site.noise", ("frequent", "occasional"))
    plan = layout.begin(job, readings, None, surface, adjustable=False)
    layout.choose_seconds(plan, DURATION.least)
    if job.get("measurement.bands") == "third":  # only the A-level is judged, but they show a tone
        plan.filters = "third"
    plan.omissible["no-access"] = list(range(1, len(points) + 1))
    boundary = [number for number in plan.numbers if surface.roles[number - 1] == "boundary"]
    for period in _periods(job, readings):
        layout.need(plan, "source").period = period
        background = layout.need(plan, "background", boundary)
        background.period, background.optional, background.last = period, True, True
    return plan


def _periods(job: "Job", readings: "Readings") -> list[str]:
    """A job that names no periods has both, or else those of its sheet."""
    if any(not period for _, _, period in readings.series_keys()):
        raise JobError("readings", "each needs a period, day or night")
    read = [period for period in PERIODS if readings.series("source", 0, period)]
    return list(job.get("site.periods") or (not job.get("measurement.guided") and read) or PERIODS)
