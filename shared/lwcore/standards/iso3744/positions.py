"""ISO 3744's and ISO 3746's boxes and hemispheres."""

from lwcore.acoustics.levels import millimetres
from lwcore.plans import enveloping, layout
from lwcore.plans import questions as ask
from lwcore.standards.iso3744.engineering import DURATION
from lwcore.surfaces import Box, Surface, hemisphere

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from enveloping.questions(job)
    if job.get("surface.shape") != "hemisphere":
        yield ask.pick("surface.reflecting", ("floor", []), ("wall", ["+y"]), ("corner", ["+y", "-x"]))
    yield ask.bands() if job.method == "iso3744" else ask.bands("none", "octave", "third")
    yield from ask.environment(job, ask.ALL_WAYS, "63")
    yield from ask.weather()


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    surface = _surface(job, box, enveloping.size(job, box))
    plan = layout.begin(job, readings, box, surface, "iso3746" if job.method == "iso3744" else "")
    layout.choose_bands(plan, readings, 63)
    layout.choose_seconds(plan, DURATION.least)
    layout.need(plan, "source")
    layout.need(plan, "background")
    correction = layout.choose_correction(plan, readings)
    if correction == "reference-source":
        layout.place_on_floor(plan, box, four=box.largest > millimetres(2) or box.is_slender)
    elif correction == "two-surface":
        size = job.need("surface.outer_distance")
        plan.outer = _surface(job, box, size) if surface.radius else enveloping.outer_box(surface, box, size)
    layout.need_correction(plan, readings)
    return plan


def _surface(job: "Job", box: Box, size: float) -> Surface:
    survey = job.method == "iso3746"
    if job.get("surface.shape") == "hemisphere":
        if survey:
            return hemisphere.hemisphere(size, hemisphere.BROADBAND, rows=(4, 5, 6, 10))
        broadband = job.choice("surface.array", ("general", "broadband")) == "broadband"
        return hemisphere.hemisphere(size, hemisphere.BROADBAND if broadband else hemisphere.GENERAL)
    grid = enveloping.box_array(job, box, size)
    basic = (grid.centres(),) if survey else (grid.centres(), grid.corners())
    grid.surface.add_tier(point for points in basic for point in points)
    grid.surface.add_tier(grid.corners() if survey else grid.edge_midpoints())
    return grid.surface
