"""Absorption in the air by ISO 9613-1, from which Table B.3 is an extract."""

import math

import numpy as np
from numpy.typing import ArrayLike

from lwmeter.substation.model.site import Weather
from lwmeter.substation.model.spectra import EXACT_HZ, Array

STANDARD_PRESSURE = 101.325  # kPa


def absorption(celsius: float, humidity: float, kilopascals: float = STANDARD_PRESSURE) -> Array:
    """α in dB/km for each octave. `humidity` is relative, in %."""
    kelvin = celsius + 273.15
    t, p = kelvin / 293.15, kilopascals / STANDARD_PRESSURE
    vapour = humidity * 10 ** (4.6151 - 6.8346 * (273.16 / kelvin) ** 1.261) / p  # molar, %
    oxygen_hz = p * (24 + 4.04e4 * vapour * (0.02 + vapour) / (0.391 + vapour))
    nitrogen_hz = p * t**-0.5 * (9 + 280 * vapour * math.exp(-4.170 * (t ** (-1 / 3) - 1)))
    squared = EXACT_HZ**2
    oxygen = 0.01275 * math.exp(-2239.1 / kelvin) / (oxygen_hz + squared / oxygen_hz)
    nitrogen = 0.1068 * math.exp(-3352.0 / kelvin) / (nitrogen_hz + squared / nitrogen_hz)
    alpha: Array = 8686 * squared * (1.84e-11 * t**0.5 / p + t**-2.5 * (oxygen + nitrogen))
    return alpha


def passing(weather: Weather, distances: ArrayLike, iso: bool) -> Array:
    """Distances × octaves: the share that is not absorbed. B.7 counts from 1 m, ISO 9613-2 from 0."""
    per_metre = absorption(weather.temperature, weather.humidity, weather.pressure) / 1000
    return np.exp(
        np.multiply.outer(np.subtract(distances, 0 if iso else 1), per_metre) * (-math.log(10) / 10)
    )
