"""From a source to a receiver outdoors: Lp = LW + Dc - Adiv - Aatm - Agr - Abar - Amisc (B.1, B.2).

Each term is kept as the factor by which it multiplies the energy.
"""

import math

import numpy as np
import shapely
from numpy.typing import ArrayLike

from lwcore.levels import OCTAVES
from lwmeter.substation.model.shapes import Box, Face
from lwmeter.substation.model.site import Directivity, Site, Source, Weather
from lwmeter.substation.model.spectra import Array, decibels
from lwmeter.substation.propagation import air, scattering, screening
from lwmeter.substation.propagation.edges import Edges
from lwmeter.substation.propagation.paths import Paths

TERMS = ("Adiv", "Dc", "Aatm", "Agr", "Abar", "Amisc")  # in the order in which they are applied

_PAIRS_AT_ONCE = 160_000  # of a path and an edge: few enough for the processor's cache
_LEAST_EDGES = 16  # the octaves cost about as much as this many
_CONTOUR_POINTS = 48


class Propagation:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._edges = Edges(site.barriers, site.buildings)

    def transfer(self, source: Source, receivers: Array) -> Array:
        """Octaves × receivers (3 × n): the energy that arrives, for a power of 1 in each octave."""
        patches = source.shape.patches
        at_once = max(1, _PAIRS_AT_ONCE // max(len(self._edges), _LEAST_EDGES) // len(patches))
        arriving = np.empty((len(OCTAVES), receivers.shape[1]))
        for first in range(0, receivers.shape[1], at_once):
            some = receivers[:, first : first + at_once]
            places, shares, owners = patches.as_points(some)
            spreading, direction, in_air, ground, *others = self._factors(
                source, Paths(places, some.take(owners, axis=1))
            )
            energies = math.prod(others, start=shares * spreading * direction * ground * in_air)
            arriving[:, first : first + at_once] = [np.bincount(owners, band) for band in energies]
        return arriving

    def terms(self, source: Source, receiver: Array) -> dict[str, Array]:
        """Each term by octave in dB, at one receiver. Over a surface, it is what it does to the sum."""
        places, shares, _ = source.shape.patches.as_points(receiver.reshape(3, 1))
        energies, before, terms = np.tile(shares, (len(OCTAVES), 1)), np.zeros(len(OCTAVES)), {}
        factors = self._factors(source, Paths(places, receiver.reshape(3, 1)))
        for name, factor in zip(TERMS, factors, strict=True):
            energies = energies * factor
            after = decibels(energies.sum(axis=1))
            terms[name] = after - before if name == "Dc" else before - after
            before = after
        return terms

    def _factors(self, source: Source, paths: Paths) -> list[Array]:
        """One for each of `TERMS`: by path, or octaves × paths."""
        site, nothing = self._site, np.ones(1)
        direction = _directivity(source.directivity, paths)
        if not source.ground_included:
            direction = direction * _ground_reflection(paths)
        in_air = through_air(site.weather, paths.length)
        ground = _lowered_by(_soft_ground(paths)) if site.soft_ground else np.ones(len(paths))
        barrier = misc = nothing
        if len(self._edges):
            screened, passing = screening.transmission(paths, self._edges)
            barrier = np.ones((len(OCTAVES), len(paths)))
            barrier[:, screened], ground[screened] = passing, 1
        if site.foliage or site.plant:
            misc = _lowered_by(scattering.attenuation(paths, site.foliage, site.plant))
        return [divergence(paths.length), direction, in_air, ground, barrier, misc]


def divergence(distance: ArrayLike) -> Array:
    """Formula B.3."""
    return np.asarray(10**-1.1 / np.square(distance), dtype=float)


def greatest_transfer(source: Source, receivers: Array) -> Array:
    """What `transfer` cannot exceed: all from the nearest point, at its loudest angle, fully reflected."""
    x0, y0, x1, y1 = source.footprint.bounds
    bottom, top = source.shape.heights
    nearest = np.clip(receivers, [[x0], [y0], [bottom]], [[x1], [y1], [top]])
    loudest = _lowered_by(-np.max(source.directivity.indices))
    return 2 * loudest * divergence(Paths(nearest, receivers).length)


def through_air(weather: Weather, distance: ArrayLike) -> Array:
    """Formula B.7: octaves × distances."""
    per_metre = air.absorption(weather.temperature, weather.humidity, weather.pressure) / 1000
    return _lowered_by(np.outer(per_metre, np.maximum(np.subtract(distance, 1), 0)))


def nearby(shape: Face | Box, distance: float) -> float:
    """The energy at `distance` from a surface, for a power of 1 over hard ground.

    That is on the axis of a face, and round a box at half its height, where a transformer is measured.
    """
    if isinstance(shape, Box) and shape.size[2]:
        contour = shape.footprint.buffer(distance).boundary
        ways = np.arange(_CONTOUR_POINTS) / _CONTOUR_POINTS
        plan = shapely.get_coordinates(shapely.line_interpolate_point(contour, ways, normalized=True))
        receivers = np.vstack([plan.T, np.full(len(plan), shape.centre[2])])
    else:
        face = shape.face("roof") if isinstance(shape, Box) else shape
        receivers = (face.centre + distance * face.normal).reshape(3, 1)
    places, shares, owners = shape.patches.as_points(receivers)
    paths = Paths(places, receivers.take(owners, axis=1))
    return float(shares @ (divergence(paths.length) * _ground_reflection(paths))) / receivers.shape[1]


def _lowered_by(attenuation: Array) -> Array:
    return np.exp(attenuation * (-math.log(10) / 10))


def _ground_reflection(paths: Paths) -> Array:
    """DΩ of ISO 9613-2: the source and its image in the ground."""
    squared = paths.length**2
    factor: Array = 1 + squared / (squared + 4 * paths.z * (paths.z + paths.dz))
    return factor


def _soft_ground(paths: Paths) -> Array:
    """Formula B.8, in dB."""
    mean_height = paths.z + paths.dz / 2
    return np.maximum(4.8 - 2 * mean_height / paths.length * (17 + 300 / paths.length), 0)


def _directivity(directivity: Directivity, paths: Paths) -> Array:
    """Formula B.5's Rθ."""
    if len(directivity.indices) == 1:
        return _lowered_by(-np.array(directivity.indices))
    x, y, z = np.divide(directivity.axis, math.hypot(*directivity.axis))
    cosine = (x * paths.dx + y * paths.dy + z * paths.dz) / paths.length
    degrees = np.degrees(np.arccos(np.clip(cosine, -1, 1)))
    return _lowered_by(-np.interp(degrees, directivity.degrees, directivity.indices))
