"""Lines and bands of equal level, in the site's metres."""

from itertools import pairwise
from typing import Any

import contourpy
import numpy as np
import shapely

from lwmeter.reports.colours import colour_of
from lwmeter.substation.assessment.noise_map import NoiseMap
from lwmeter.substation.model.site import Site
from lwmeter.substation.model.spectra import Array

LEVELS = tuple(range(30, 75, 5))  # dB; the same on every map, so that two can be compared


def colour(level: int) -> str:
    return colour_of(LEVELS.index(level) / (len(LEVELS) - 1))


class Contours:
    def __init__(self, levels: NoiseMap) -> None:
        self._generator: Any = contourpy.contour_generator(
            levels.x, levels.y, _padded(levels.levels), fill_type="OuterOffset", line_type="Separate"
        )

    def lines(self) -> list[tuple[int, Array]]:
        return [(level, line) for level in LEVELS for line in self._generator.lines(level) if len(line) > 1]

    def louder_than(self, level: int) -> list[list[Array]]:
        """Each area as its outline, then its holes."""
        return [
            [points[first:last] for first, last in pairwise(starts)]
            for points, starts in zip(*self._generator.filled(level, 1000), strict=True)
        ]


def outdoors(site: Site, levels: NoiseMap) -> list[tuple[int, Array]]:
    """The lines, cut off at buildings. A figure paints those over them, but an overlay cannot."""
    roofs = shapely.union_all([one.footprint for one in site.buildings if one.height >= levels.height])
    return [
        (level, shapely.get_coordinates(part))
        for level, line in Contours(levels).lines()
        for part in shapely.get_parts(shapely.line_merge(shapely.LineString(line).difference(roofs)))
    ]


def _padded(levels: Array) -> Array:
    """Carried two points on into buildings, so that the contours reach their walls."""
    for _ in range(2):
        framed = np.pad(levels, 1, constant_values=np.nan)
        around = np.fmax.reduce([framed[:-2, 1:-1], framed[2:, 1:-1], framed[1:-1, :-2], framed[1:-1, 2:]])
        levels = np.where(np.isnan(levels), around, levels)
    return levels
