"""What a job says of its room, and the environmental correction K2 that follows from it."""

from lwcore.job import MEASURE_ROOM, Job
from lwcore.levels import decibels, has_thirds, octave_of

WAYS = ("reference-source", "free-field", "absorption", "reverberation", "two-surface")  # to K2


def from_absorption(surface_area: float, absorption: float) -> float:
    """K2 = 10 lg(1 + 4 S/A)."""
    return decibels(1 + 4 * surface_area / absorption)


def by_band(job: Job, key: str, channel: str) -> float | None:
    """A job's value that may be one number or a table by band. For A, the 1 kHz band stands in.

    A table of octaves serves their thirds, unless the meter measured it in the test's own bands.
    """
    value = job.get(key)
    if isinstance(value, dict) and channel not in value:
        exact = has_thirds(value) or job.get("environment.correction") == MEASURE_ROOM
        value = value.get("1000" if channel == "A" else "" if exact else octave_of(channel))
    elif isinstance(value, dict):
        value = value[channel]
    return None if value is None else float(value)


def room_size(job: Job) -> tuple[float, float]:
    """The volume in m³, and the area of walls, floor and ceiling in m²."""
    length, width, height = job.need("environment.room")
    return length * width * height, 2 * (length * width + length * height + width * height)


def absorption_area(job: Job, channel: str, by_time: bool) -> float | None:
    """A in m²: Sabine's 0.16 V/T if `by_time`, otherwise the mean coefficient times the room's surface."""
    given = by_band(job, "environment.reverberation_time" if by_time else "environment.absorption", channel)
    if given is None or job.get("environment.room") is None:
        return None
    volume, boundary = room_size(job)
    return 0.16 * volume / given if by_time else given * boundary
