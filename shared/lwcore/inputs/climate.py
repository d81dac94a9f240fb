"""What a job says of its air. Temperatures are in °C."""

from lwcore.acoustics.levels import tenths
from lwcore.acoustics.weather import STANDARD_PRESSURE, Weather, pressure_at
from lwcore.inputs.job import Job

KEYS = ("environment.temperature", "environment.altitude")  # that would record it


def weather(job: Job) -> Weather:
    """Where the job is silent, 23 °C at sea level."""
    pressure = job.get("environment.pressure") or pressure_at(job.get("environment.altitude", 0))
    return Weather(job.get("environment.temperature", 23), pressure)


def is_recorded(job: Job) -> bool:
    air = job.get("environment.pressure", job.get("environment.altitude"))
    return air is not None and job.get("environment.temperature") is not None


def is_beyond(job: Job, altitude: float, coldest: float, hottest: float) -> bool:
    """Whether the site is higher, colder or hotter. Air that is as thin counts as that altitude."""
    temperature = job.get("environment.temperature")
    return (
        tenths(job.get("environment.altitude", 0)) > tenths(altitude)
        or tenths(job.get("environment.pressure", STANDARD_PRESSURE)) < tenths(pressure_at(altitude))
        or (temperature is not None and not tenths(coldest) <= tenths(temperature) <= tenths(hottest))
    )
