"""What a job says of its room."""

from lwcore.acoustics.bands import has_thirds, octave_of
from lwcore.acoustics.environment import absorption_by_coefficient, absorption_by_time
from lwcore.inputs.job import Job


def is_indoors(job: Job) -> bool:
    outdoors = job.get("environment.outdoors")
    has_room = job.get("environment.room") or job.get("room_test.room")
    return outdoors is False or (not outdoors and bool(has_room))


def by_band(job: Job, key: str, channel: str) -> float | None:
    """A job's value that may be one number or a table by band. For A, the 1 kHz band stands in.

    A table of octaves serves their thirds, unless the meter measured it in the test's own bands.
    """
    value = job.get(key)
    if isinstance(value, dict) and channel not in value:
        exact = has_thirds(value) or job.measures_room
        value = value.get("1000" if channel == "A" else "" if exact else octave_of(channel))
    elif isinstance(value, dict):
        value = value[channel]
    return None if value is None else float(value)


def room_size(job: Job) -> tuple[float, float]:
    """The volume in m³, and the area of walls, floor and ceiling in m²."""
    length, width, height = job.need("environment.room")
    return length * width * height, 2 * (length * width + length * height + width * height)


def absorption_area(job: Job, channel: str, by_time: bool) -> float | None:
    """A in m²: from the reverberation time if `by_time`, otherwise from the mean coefficient."""
    given = by_band(job, "environment.reverberation_time" if by_time else "environment.absorption", channel)
    if given is None or job.get("environment.room") is None:
        return None
    volume, boundary = room_size(job)
    return absorption_by_time(volume, given) if by_time else absorption_by_coefficient(given, boundary)


def absorption_areas(job: Job, channel: str) -> list[float]:
    """By the coefficient and by the time, as far as the job gives them."""
    return [area for by_time in (False, True) if (area := absorption_area(job, channel, by_time))]
