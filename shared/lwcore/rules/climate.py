"""Thin or cold air, for which a result is normalised."""

from lwcore.acoustics.weather import Weather
from lwcore.findings import WARNING
from lwcore.inputs import climate
from lwcore.inputs.job import Job
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import LEVELS, Evidence, Requirement
from lwcore.judging.terms import UNBREAKABLE


class Normalised(Requirement):
    """The calculation asks this whether the site is beyond the limits."""

    name, topic, severity, unshown = "normalised", LEVELS, UNBREAKABLE, WARNING
    altitude: float  # m
    coldest: float  # °C
    hottest: float = 100  # where a standard names none

    def weather_for(self, job: Job) -> Weather | None:
        beyond = climate.is_beyond(job, self.altitude, self.coldest, self.hottest)
        return climate.weather(job) if beyond else None

    def examine(self, test: Evidence) -> Outcome:
        """It warns only of a result that is normalised for weather which is partly assumed"""
        outcome, weather = Outcome(self), test.result.weather
        if weather:
            outcome.notes("weather-normalised", weather.total)
        if climate.is_recorded(test.job):
            return outcome.met()
        return outcome.lacks("weather-assumed") if weather else outcome.wants(*climate.KEYS)
