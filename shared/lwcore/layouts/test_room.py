"""GB/T 9068 in the reverberant field of a hard-walled room or a reverberation room (7.2)."""

from lwcore import layouts
from lwcore import questions as ask
from lwcore.job import MEASURE_ROOM, JobError
from lwcore.levels import octave_of
from lwcore.surfaces import MAX_POSITIONS, Box, Surface, numbered
from lwcore.surfaces.room import Room

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.job import Job
    from lwcore.plan import Plan
    from lwcore.readings import Readings


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield from ask.room()
    yield ask.bands("octave", "third")
    if job.method == "gb9068-hard-walled":
        yield from ask.reference_source(job, "125", with_a=False)
        return
    yield ask.one_of("environment.correction", ("reverberation", MEASURE_ROOM))
    if job.get("environment.correction") != MEASURE_ROOM:
        yield from ask.per_band(
            job, "environment.reverberation_time", "125", ask.number("", 3.0, 0.1, 30, 2, "s")
        )
    yield from ask.weather()


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    for key in ("shape", "distance", "radius", "reflecting"):
        job.refuse("surface." + key, "has no meaning for " + job.method + ", which measures in the room")
    box, surface = Box(job), Surface("room", None, (0, 0, 0), (0, 0, 0))
    plan = layouts.begin(job, readings, box, surface)
    layouts.choose_bands(plan, readings, 125)
    if not plan.bands:
        raise JobError("measurement.bands", job.method + " needs band levels from 125 Hz up")
    layouts.choose_seconds(plan, 31)  # 7.2.2: over 30
    room = Room(job, box, int(octave_of(plan.bands[0])))
    surface.low, surface.high = room.low, room.high
    points = [(x, y, z) for x, y, z in job.get("surface.points", ())]
    if not points:
        points = room.best()
        if len(readings) and not job.get("measurement.guided"):
            # A sheet that gives no coordinates may have any number of positions; theirs are not known.
            count = min(max(3, readings.highest_position()), MAX_POSITIONS)
            points = (points + [point for point in room.suggest(count + 9) if point not in points])[:count]
            surface.guessed = True
    surface.add_tier(points)
    layouts.take_positions(plan, readings)
    layouts.need(plan, "source")
    layouts.need(plan, "background")
    if job.method == "gb9068-hard-walled":
        plan.placing, plan.placements = "substitution", numbered([(0, 0, 0)])  # 7.2.2
        layouts.need_reference(plan, readings)
    elif job.get("environment.correction") != MEASURE_ROOM:
        job.need("environment.reverberation_time")
    return plan
