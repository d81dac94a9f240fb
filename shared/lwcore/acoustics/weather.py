"""Sound power under reference weather (ISO 3744, ISO 3741): LW,ref = LW + C1 + C2."""

from lwcore.acoustics.levels import decibels

STANDARD_PRESSURE = 101.325  # kPa


class Weather:
    """The corrections in dB, for a `temperature` in °C and a `pressure` in kPa."""

    def __init__(self, temperature: float, pressure: float) -> None:
        self.temperature = temperature
        self.pressure = pressure
        thinning = -decibels(pressure / STANDARD_PRESSURE)
        kelvin = 273.15 + temperature
        self.c1 = thinning + 0.5 * decibels(kelvin / 314)
        self.c2 = thinning + 1.5 * decibels(kelvin / 296)
        self.total = self.c1 + self.c2


def pressure_at(altitude: float) -> float:
    """In kPa, so many metres above the sea."""
    return float(STANDARD_PRESSURE * (1 - 2.2560e-5 * altitude) ** 5.2553)
