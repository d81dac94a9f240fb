"""The steps from which a standard's `lay_out` makes its plan."""

from lwcore.acoustics.bands import OCTAVES, THIRDS, has_thirds, octave_of
from lwcore.acoustics.environment import k2_by_absorption
from lwcore.inputs.job import MEASURE_ROOM, Job
from lwcore.inputs.room import absorption_area
from lwcore.plans.plan import Plan, Series
from lwcore.surfaces import numbered

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Way
    from lwcore.surfaces import Box, Surface


def begin(
    job: Job,
    readings: "Readings",
    box: "Box | None",
    surface: "Surface",
    instead: str = "",
    adjustable: bool = True,
) -> Plan:
    """`instead` is the method to suggest if this one fails. `adjustable`: the distance is a choice."""
    plan = Plan(job, box, surface)
    plan.instead, plan.adjustable = instead, adjustable and (surface.distance or surface.radius or 0) > 0.25
    reasons = job.get("surface.omit_reasons", {})
    plan.omitted = {number: reasons.get(str(number), "") for number in job.get("surface.omit", ())}
    if surface.ends:
        take_positions(plan, readings)
    return plan


def take_positions(plan: Plan, readings: "Readings") -> None:
    """The basic positions, and the tiers that the job asks for."""
    ends = plan.surface.ends
    plan.numbers = plan.within(1)
    plan.reach_to(1 + sum(end < plan.job.get("surface.positions", 0) for end in ends[:-1]))
    # A sheet may have backgrounds for positions that the test turned out not to need.
    kinds = [key for key in readings.series_keys() if key[0] in ("source", "reference", "outer")]
    highest = max([max(readings.series(*key)) for key in kinds] or [ends[-1]])
    if plan.job.get("measurement.guided"):
        highest = ends[-1]
    plan.countable = next((end for end in ends[plan.reach - 1 :] if end >= highest), ends[-1])


def choose_bands(plan: Plan, readings: "Readings", lowest: int) -> None:
    """The bands from the octave `lowest` up, as far as the job wants and the readings have them."""
    job, measured = plan.job, readings.channels()
    thirds = has_thirds(measured) if measured else job.get("measurement.bands") == "third"
    plan.filters, plan.reads_a = "third" if thirds else "octave", not measured or "A" in measured
    if job.get("measurement.bands") != "none":
        read = tuple(band for band in (THIRDS if thirds else OCTAVES) if not measured or band in measured)
        low, high = job.get("measurement.lowest", 0), job.get("measurement.highest", 10000)
        plan.bands = tuple(b for b in read if int(octave_of(b)) >= lowest and low <= int(b) <= high)
        plan.channels = ("A",) + read


def choose_seconds(plan: Plan, *least: int) -> None:
    """The longest of what the requirements and the job ask for."""
    plan.seconds = max(least + (plan.job.get("measurement.seconds", 0),))


def need(plan: Plan, kind: str, numbers: list[int] | None = None, surface: "Surface | None" = None) -> Series:
    """At all the plan's positions, unless `numbers` names others."""
    series = Series(kind, surface or plan.surface, plan.numbers if numbers is None else numbers)
    plan.series.append(series)
    return series


def need_reference(plan: Plan, readings: "Readings") -> None:
    """A series for each placement. Further placements that a sheet brings must be complete as well."""
    for placement in sorted(set([place.number for place in plan.placements] + readings.placements())):
        need(plan, "reference").placement = placement


def place_on_floor(plan: Plan, box: "Box", four: bool) -> None:
    """The reference source: at the centre of the reference box's plan, or at the midpoints of its sides."""
    x, y = box.length / 2, box.width / 2
    plan.placing = "substitution" if plan.job.get("source.movable", True) else "beside"
    if four or plan.placing == "beside":
        plan.placements = numbered([(x, 0, 0), (0, y, 0), (-x, 0, 0), (0, -y, 0)])
    else:
        plan.placements = numbered([(0, 0, 0)])


def choose_correction(plan: Plan, readings: "Readings", two_surfaces: "Way" = "two-surface") -> "Way":
    """The job's way of finding K2, or else the one that its data point to."""
    job = plan.job
    stated = job.get("environment.correction")
    clues: tuple[tuple[object, Way], ...] = (
        (stated, "reverberation" if stated == MEASURE_ROOM else stated),
        (job.get("reference_source") or readings.placements(), "reference-source"),
        (job.get("surface.outer_distance"), two_surfaces),
        (job.get("environment.reverberation_time"), "reverberation"),
        (job.get("environment.absorption"), "absorption"),
    )
    plan.correction = next((way for clue, way in clues if clue), "free-field")
    return plan.correction


def need_correction(plan: Plan, readings: "Readings") -> None:
    """What K2 takes. The layout has set the placements or the outer surface that the way calls for."""
    job = plan.job
    if plan.correction == "reference-source":
        need_reference(plan, readings)
    elif plan.correction == "two-surface":
        job.need("surface.outer_distance")
    elif plan.correction != "free-field":
        job.need("environment.room")
        if not job.measures_room:
            job.need(
                "environment." + ("absorption" if plan.correction == "absorption" else "reverberation_time")
            )
    if plan.outer:
        need(plan, "outer", surface=plan.outer)
        need(plan, "outer-background", surface=plan.outer)
    predict_k2(plan, plan.surface)


def predict_k2(plan: Plan, surface: "Surface") -> None:
    """The A-weighted K2 that the room's data give on this surface, whichever way the test goes."""
    by_time = plan.correction == "reverberation" or plan.job.get("environment.absorption") is None
    absorption = absorption_area(plan.job, "A", by_time)
    if absorption and surface.area:
        plan.predicted_k2 = k2_by_absorption(surface.area, absorption)
