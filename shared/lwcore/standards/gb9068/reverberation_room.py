"""GB/T 9068 by the direct method in a reverberation room, clauses 4.3.4 and 7.2. Its formula is ISO 3741's.

Levels are in dB, volumes in m³, areas in m² and times in seconds.
"""

import math

from lwcore.acoustics.background import Formula
from lwcore.acoustics.bands import thirds_of
from lwcore.acoustics.levels import decibels, millimetres, tenths
from lwcore.findings import INVALID, UPPER_BOUND, WARNING
from lwcore.inputs import climate
from lwcore.inputs.job import Job
from lwcore.inputs.room import by_band, room_size
from lwcore.judging.method import Method
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import TEST_ROOM, Evidence, Requirement
from lwcore.judging.result import Result
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE, UNBREAKABLE
from lwcore.plans.plan import Plan
from lwcore.rules.background import MarginEach
from lwcore.rules.record import POWER_LIMITS, AllUsed
from lwcore.rules.tester import Tester
from lwcore.standards.gb9068 import common, in_a_room
from lwcore.standards.gb9068.tables import QUIET


class VolumeByBand(Requirement):
    """A qualified room may have any volume."""

    name, topic, unshown = "volume_by_band", TEST_ROOM, WARNING
    volumes: tuple[float, float, float, float]  # the least for 100, 125, 160 and 200 Hz
    most: float

    def examine(self, test: Evidence) -> Outcome:
        outcome, qualified, volume = (
            Outcome(self).met(),
            test.job.get("room_test.qualified"),
            room_size(test.job)[0],
        )
        if qualified:
            return outcome
        for band in test.plan.bands:
            lowest = int(band if test.plan.filters == "third" else thirds_of(band)[0])
            least = self.volumes[(lowest > 100) + (lowest > 125) + (lowest > 160)]
            outcome.at_least("room-small", volume, least, channel=band)
        if qualified is False:
            return outcome.breaks("room-unqualified")
        return (
            outcome.lacks("room-large", volume, self.most) if tenths(volume) > tenths(self.most) else outcome
        )


class Reverberant(Requirement):
    """T exceeds V/S in the bands `below` so many Hz."""

    name, topic, exceptions, unshown = "reverberant", TEST_ROOM, (WARNING,), INVALID
    below: int

    def examine(self, test: Evidence) -> Outcome:
        """In the highest bands, which the air alone may shorten, it only warns"""
        outcome, (volume, boundary) = Outcome(self).met(), room_size(test.job)
        for band in test.plan.bands:
            time = by_band(test.job, "environment.reverberation_time", band)
            if time is None:
                outcome.lacks("room-data-missing", channel=band)
            elif millimetres(time) <= millimetres(volume / boundary):
                severity = self.severity if int(band) < self.below else WARNING
                outcome.breaks("room-dead", time, volume / boundary, severity, channel=band)
        return outcome


class EvenField(Requirement):
    """The standard deviation between microphones."""

    name, exceptions = "even_field", (WARNING,)
    most: float

    def examine(self, test: Evidence) -> Outcome:
        """In a room that is qualified, it only warns"""
        outcome, taken = Outcome(self), test.sums.readings.series("source")
        readings = [taken[number] for number in test.plan.numbers if number in taken]  # the meter takes five
        if len(readings) < max(2, len(test.plan.numbers)):
            return outcome
        severity = WARNING if test.job.get("room_test.qualified") else self.severity
        for band in test.plan.bands:
            levels = [reading.level(band) for reading in readings]
            mean = sum(levels) / len(levels)
            deviation = math.sqrt(sum((level - mean) ** 2 for level in levels) / (len(levels) - 1))
            outcome.at_most("room-uneven", deviation, self.most, severity=severity, channel=band)
        return outcome


class WeatherKnown(Requirement):
    name, severity, unshown = "weather_known", UNBREAKABLE, WARNING

    def examine(self, test: Evidence) -> Outcome:
        return (
            Outcome(self).met() if climate.is_recorded(test.job) else Outcome(self).lacks("weather-assumed")
        )


K1 = Formula(common.K1.least, common.K1.most, per_position=True)

REQUIREMENTS = (
    common.ADVERSE_CONDITIONS,
    MarginEach("4.2", severity=UPPER_BOUND, least=K1.least, quiet=QUIET),
    common.background_readings("4.2 a"),
    VolumeByBand("4.3.4", volumes=(200, 150, 100, 70), most=300),  # Table 4
    Reverberant("4.3.4", below=6300),
    EvenField("4.3.4", most=1.5),
    Tester("4.3.4", name="room_for_tones"),
    WeatherKnown("4.3.4"),
    common.INSTRUMENTS,
    common.UNIT,
    in_a_room.REQUIREMENTS,
    common.RECORD,
    AllUsed(ADVICE, uses=(POWER_LIMITS, "surface.points environment.correction")),
)


def sound_speed(job: Job) -> float:
    """In m/s: c = 20.05 √(273 + θ)."""
    return 20.05 * math.sqrt(273 + climate.weather(job).temperature)


def absorption_area(volume: float, speed: float, time: float) -> float:
    """A = 55.26 V / (c T)."""
    return 55.26 * volume / (speed * time)


def waterhouse(job: Job, band: str) -> float:
    """10 lg(1 + S c / (8 V f)): the energy that lies along the walls, where no microphone stands."""
    volume, boundary = room_size(job)
    return decibels(1 + boundary * sound_speed(job) / (8 * volume * int(band)))


def sound_power(mean: float, absorption: float, boundary: float, walls: float, weather: float) -> float:
    """LW = Lp + 10 lg(A / 1 m²) + 4.34 A/S + the `waterhouse` term + C1 + C2 - 6."""
    return mean + (decibels(absorption) + 4.34 * absorption / boundary + walls) + weather - 6


def calculate(plan: Plan, sums: Sums) -> Result:
    job, result = plan.job, Result(plan, sums, with_a=False)
    result.weather = climate.weather(job)
    volume, boundary = room_size(job)
    for level in result.each_level():
        level.reverberation_time = by_band(job, "environment.reverberation_time", level.channel)
        if level.source and level.reverberation_time:
            level.absorption = absorption_area(volume, sound_speed(job), level.reverberation_time)
            level.pressure = level.source.corrected
            walls = waterhouse(job, level.channel)
            level.power = sound_power(level.pressure, level.absorption, boundary, walls, result.normalisation)
    return common.finish(result)


METHOD = Method(common.STANDARD, REQUIREMENTS, K1, calculate)
