"""Sound power under reference weather (ISO 3744, ISO 3741): LW,ref = LW + C1 + C2."""

from lwcore.job import Job
from lwcore.levels import decibels, tenths

_STANDARD_PRESSURE = 101.325  # kPa


class Weather:
    """The job's weather or, where it is silent, 23 °C at sea level."""

    def __init__(self, job: Job) -> None:
        self.temperature: float = job.get("environment.temperature", 23)  # °C
        self.pressure: float = job.get("environment.pressure") or pressure_at(
            job.get("environment.altitude", 0)
        )
        thinning = -decibels(self.pressure / _STANDARD_PRESSURE)
        kelvin = 273.15 + self.temperature
        self.c1 = thinning + 0.5 * decibels(kelvin / 314)
        self.c2 = thinning + 1.5 * decibels(kelvin / 296)
        self.total = self.c1 + self.c2


def pressure_at(altitude: float) -> float:
    return float(_STANDARD_PRESSURE * (1 - 2.2560e-5 * altitude) ** 5.2553)


def is_recorded(job: Job) -> bool:
    air = job.get("environment.pressure", job.get("environment.altitude"))
    return air is not None and job.get("environment.temperature") is not None


def is_beyond(job: Job, altitude: float, coldest: float, hottest: float = 100) -> bool:
    """Whether the site is higher, colder or hotter. Air that is as thin counts as that altitude."""
    return (
        tenths(job.get("environment.altitude", 0)) > tenths(altitude)
        or tenths(job.get("environment.pressure", _STANDARD_PRESSURE)) < tenths(pressure_at(altitude))
        or not tenths(coldest) <= tenths(job.get("environment.temperature", 20)) <= tenths(hottest)
    )
