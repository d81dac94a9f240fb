"""GB/T 9068 in the reverberant field of a hard-walled room or a reverberation room (7.2)."""

from lwcore.inputs.job import MEASURE_ROOM, JobError
from lwcore.plans import layout
from lwcore.plans import questions as ask
from lwcore.standards.gb9068.in_a_room import DURATION, ENOUGH, room_of
from lwcore.surfaces import MAX_POSITIONS, Box, Surface, numbered

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield from ask.room()
    yield ask.bands("octave", "third")
    if job.method == "gb9068-hard-walled":
        yield from ask.reference_source(job, "125", with_a=False)
        return
    yield ask.one_of("environment.correction", ("reverberation", MEASURE_ROOM))
    if not job.measures_room:
        yield from ask.per_band(
            job, "environment.reverberation_time", "125", ask.number("", 3.0, 0.1, 30, 2, "s")
        )
    yield from ask.weather()


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    for key in ("shape", "distance", "radius", "reflecting"):
        job.refuse("surface." + key, "has no meaning for " + job.method + ", which measures in the room")
    box, surface = Box(job), Surface("room", None, (0, 0, 0), (0, 0, 0))
    plan = layout.begin(job, readings, box, surface)
    layout.choose_bands(plan, readings, 125)
    if not plan.bands:
        raise JobError("measurement.bands", job.method + " needs band levels from 125 Hz up")
    layout.choose_seconds(plan, DURATION.over + 1)
    room = room_of(plan)
    surface.low, surface.high = room.low, room.high
    points = [(x, y, z) for x, y, z in job.get("surface.points", ())]
    if not points:
        points = ENOUGH.best_in(room)
        if len(readings) and not job.get("measurement.guided"):
            # A sheet that gives no coordinates may have any number of positions; theirs are not known.
            count = min(max(ENOUGH.least, readings.highest_position()), MAX_POSITIONS)
            points = (points + [point for point in room.suggest(count + 9) if point not in points])[:count]
            surface.guessed = True
    surface.add_tier(points)
    layout.take_positions(plan, readings)
    layout.need(plan, "source")
    layout.need(plan, "background")
    if job.method == "gb9068-hard-walled":
        plan.placing, plan.placements = "substitution", numbered([(0, 0, 0)])  # 7.2.2
        layout.need_reference(plan, readings)
    elif not job.measures_room:
        job.need("environment.reverberation_time")
    return plan
