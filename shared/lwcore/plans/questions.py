"""What the meter asks to set a job up, as data, so that a new method needs no new screen."""

from lwcore.acoustics.bands import OCTAVES, THIRDS, octave_of
from lwcore.inputs.job import MEASURE_ROOM, Job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from lwcore.plans.plan import Way

ALL_WAYS: "tuple[Way, ...]" = ("reference-source", "free-field", "absorption", "reverberation", "two-surface")


class Question:
    """Asks for the job's `key`: one of `choices`, each a name and its value, or else a number."""

    choices: "tuple[tuple[str, Any], ...]" = ()
    low: float = 0
    high: float = 0
    decimals = 0
    unit = ""

    def __init__(self, key: str, default: "Any") -> None:
        self.key = key
        self.default = default


def number(key: str, default: float, low: float, high: float, decimals: int, unit: str) -> Question:
    question = Question(key, default)
    question.low, question.high, question.decimals, question.unit = low, high, decimals, unit
    return question


def pick(key: str, *choices: "tuple[str, Any]") -> Question:
    """The first choice is the default."""
    question = Question(key, choices[0][1])
    question.choices = choices
    return question


def one_of(key: str, names: tuple[str, ...]) -> Question:
    return pick(key, *[(name, name) for name in names])


def yes_no(key: str, default: bool) -> Question:
    question = pick(key, ("yes", True), ("no", False))
    question.default = default
    return question


def metres(key: str, default: float, low: float = 0.05, high: float = 30) -> Question:
    return number(key, default, low, high, 2, "m")


def reference_box() -> "Iterator[Question]":
    for name in ("length", "width", "height"):
        yield metres("source." + name, 1.0)


def bands(*names: str) -> Question:
    return one_of("measurement.bands", names or ("octave", "third", "none"))


def room() -> "Iterator[Question]":
    for index, default in enumerate((10, 8, 4)):
        yield number(f"environment.room.{index}", default, 1, 200, 1, "m")


def per_band(job: Job, table: str, lowest: str, first: Question) -> "Iterator[Question]":
    """The question `first` for each band of the job. Each answer is the next one's default."""
    default = first.default
    for band in {"none": (), "third": THIRDS}.get(job.get("measurement.bands"), OCTAVES):
        if int(octave_of(band)) >= int(lowest):
            key = table + "." + band
            yield number(key, default, first.low, first.high, first.decimals, first.unit)
            if isinstance(job.get(table), dict):  # a job file may give one number for all bands
                default = job.get(key, default)


def reference_source(job: Job, lowest: str, with_a: bool = True) -> "Iterator[Question]":
    if with_a:
        yield number("reference_source.A", 87.0, 40, 140, 1, "dB")
    yield from per_band(job, "reference_source", lowest, number("", 80.0, 30, 140, 1, "dB"))


def weather() -> "Iterator[Question]":
    yield number("environment.temperature", 20, -40, 60, 0, "°C")
    yield number("environment.altitude", 0, 0, 5000, 0, "m")


def wind(job: Job) -> "Iterator[Question]":
    yield number("environment.wind", 0, 0, 20, 1, "m/s")
    if job.get("environment.wind"):
        yield yes_no("environment.windscreen", True)


def environment(job: Job, corrections: "tuple[Way, ...]", lowest: str) -> "Iterator[Question]":
    """How K2 is found, and what that way needs."""
    offered = corrections + (MEASURE_ROOM,) * ("reverberation" in corrections)
    yield one_of("environment.correction", offered)
    correction = job.get("environment.correction", corrections[0])
    if correction == "reference-source":
        yield yes_no("source.movable", True)
        yield from reference_source(job, lowest)
    elif correction == "free-field":
        yield from wind(job)
    else:
        yield from room()
    if correction == "absorption":
        yield number("environment.absorption", 0.25, 0.05, 0.95, 2, "")
    elif correction == "reverberation":
        yield number("environment.reverberation_time", 1.0, 0.1, 20, 2, "s")
    elif correction == "two-surface":
        inner = job.get("surface.radius") or job.get("surface.distance", 1.0)
        yield metres("surface.outer_distance", 2 * inner + 1, inner + 0.05, 40)
