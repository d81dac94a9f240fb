"""Amisc: foliage (B.2.5.1) and industrial plant (B.2.5.2)."""

import numpy as np
import shapely

from lwmeter.substation.model.obstacles import Area
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.propagation.paths import Paths

_RAY_RADIUS = 5000.0  # m; sound that travels downwind curves over low things
_THIN_FOLIAGE = np.array([0, 0, 1, 1, 1, 1, 2, 3])  # Table B.4: dB for 10 m to 20 m
_FOLIAGE = np.array([0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.09, 0.12])  # dB/m from there to 200 m
_PLANT = np.array([0, 0.015, 0.025, 0.025, 0.02, 0.02, 0.015, 0.015])  # Table B.5: dB/m
_MOST_BY_PLANT = 10.0  # dB


def attenuation(paths: Paths, foliage: list[Area], plant: list[Area]) -> Array:
    """Octaves × paths, in dB."""
    leaves = np.round(_way_through(paths, foliage), 6)  # a belt drawn 20 m deep is 20 m deep
    by_foliage = np.where(
        leaves < 20, np.outer(_THIN_FOLIAGE, leaves >= 10), np.outer(_FOLIAGE, np.minimum(leaves, 200))
    )
    total: Array = by_foliage + np.minimum(np.outer(_PLANT, _way_through(paths, plant)), _MOST_BY_PLANT)
    return total


def _way_through(paths: Paths, areas: list[Area]) -> Array:
    """Metres of each path inside the areas: the way up to each exit, less the way up to each entry."""
    share = np.zeros(len(paths))
    for area in areas:
        ring = shapely.LinearRing(area.outline)
        corners = np.array(ring.coords if ring.is_ccw else ring.coords[::-1]).T
        left = paths.left_of(corners)
        edge, path = np.nonzero((left[:-1] > 0) != (left[1:] > 0))
        (x, y), (run_x, run_y) = corners[:, edge], corners[:, edge + 1] - corners[:, edge]
        outwards = left[edge + 1, path] - left[edge, path]
        reached = np.clip(((x - paths.x[path]) * run_y - (y - paths.y[path]) * run_x) / outwards, 0, 1)
        rises, falls = _above(paths.z[path] - area.height, paths.dz[path], paths.plan[path])
        below = reached - (np.clip(falls, 0, reached) - np.clip(rises, 0, reached))
        share += np.bincount(path, np.sign(outwards) * below, len(paths))
    return share * paths.length


def _above(start: Array, climb: Array, plan: Array) -> tuple[Array, Array]:
    """Between which shares t of its way a curved ray is above 0: start + climb·t + bulge·t(1 - t) > 0."""
    bulge = np.maximum(plan**2 / (2 * _RAY_RADIUS), 1e-6)
    summit = (climb + bulge) / (2 * bulge)
    half_width = np.sqrt(np.maximum(summit**2 + start / bulge, 0))
    return summit - half_width, summit + half_width
