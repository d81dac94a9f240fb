"""GB/T 9068 (draft): the direct method in a reverberation room, clauses 4.3.4 and 7.2, by ISO 3741."""

import math

from lwcore import environment, weather
from lwcore.background import Formula
from lwcore.findings import INFO, UPPER_BOUND, WARNING
from lwcore.job import Job
from lwcore.levels import decibels
from lwcore.methods import gb9068_common as common
from lwcore.requirements import MET, NOT_SHOWN, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement, Test
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = common.STANDARD
LAYOUT = "test_room"
BACKGROUND = Formula(least=6, most=15, per_position=True)


def requirements() -> "Iterator[Requirement]":
    yield tester("adverse_conditions", "4.1")
    yield must("levels.margin_each", "4.2", UPPER_BOUND, least=BACKGROUND.least, exempt=True)
    yield from common.background_readings("4.2 a")
    yield must("test_room.volume_by_band", "4.3.4", volumes=(200, 150, 100, 70), most=300)  # Table 4
    yield must("test_room.reverberant", "4.3.4", below=6300)
    yield must("own.even_field", "4.3.4", most=1.5)
    yield tester("room_for_tones", "4.3.4")
    yield must("own.weather_known", "4.3.4")
    yield from common.instruments_and_unit(with_reference=False)
    yield from common.in_a_room()
    yield from common.record()


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    """LW = Lp + 10 lg A + 4.34 A/S + 10 lg(1 + S c / (8 V f)) + C1 + C2 - 6, with A = 55.26 V / (c T)."""
    from lwcore import power
    from lwcore.result import Result

    job, result = plan.job, Result(plan, sums, with_a=False)
    result.findings.add("draft-standard", INFO, "")
    result.weather = weather.Weather(job)
    volume, boundary = environment.room_size(job)
    for level in result.each_level():
        level.source = result.mean(level.channel)
        level.reverberation_time = environment.by_band(job, "environment.reverberation_time", level.channel)
        if level.source and level.reverberation_time:
            level.absorption = absorption = 55.26 * volume / (sound_speed(job) * level.reverberation_time)
            level.pressure = level.source.corrected
            room = decibels(absorption) + 4.34 * absorption / boundary + waterhouse(job, level.channel)
            level.power = level.pressure + room + result.weather.total - 6
    power.sum_up(result)  # B.1
    result.sigma = common.SIGMA
    return result


def sound_speed(job: Job) -> float:
    """In m/s."""
    return 20.05 * math.sqrt(273 + job.get("environment.temperature", 23))


def waterhouse(job: Job, band: str) -> float:
    """The energy that lies along the walls, where no microphone stands."""
    volume, boundary = environment.room_size(job)
    return decibels(1 + boundary * sound_speed(job) / (8 * volume * int(band)))


def even_field(test: "Test", *, most: float) -> str:
    """The standard deviation between microphones. In a room that is qualified, more is a warning."""
    taken = test.result.sums.readings.series("source")
    readings = [taken[number] for number in test.plan.numbers if number in taken]  # the meter takes five
    if len(readings) < max(2, len(test.plan.numbers)):
        return NOT_SHOWN
    severity = WARNING if test.job.get("room_test.qualified") else ""
    for band in test.plan.bands:
        levels = [reading.level(band) for reading in readings]
        mean = sum(levels) / len(levels)
        deviation = math.sqrt(sum((level - mean) ** 2 for level in levels) / (len(levels) - 1))
        test.at_most("room-uneven", deviation, most, severity=severity, channel=band)
    return MET


def weather_known(test: "Test") -> str:
    return MET if weather.is_recorded(test.job) else test.lacks("weather-assumed")
