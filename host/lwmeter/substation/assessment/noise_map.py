"""The station's contribution on a grid over the site plan."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from lwmeter.substation.model.site import HOURS, Site
from lwmeter.substation.model.spectra import Array, decibels
from lwmeter.substation.propagation.attenuation import Progress, Propagation

Extent = tuple[float, float, float, float]  # least x and y, greatest x and y

_MARGIN, _LEAST_MARGIN = 0.12, 10.0  # round all that the site has: of its longer side, and in metres
_NARROWEST = 0.5  # the shorter side, as a share of the longer


@dataclass(frozen=True, eq=False)
class NoiseMap:
    period: str
    height: float
    x: Array
    y: Array
    levels: Array  # y × x, A-weighted; NaN inside buildings and sources, and where nothing sounds

    def as_csv(self) -> str:
        rows = [
            f"{x:.2f},{y:.2f},{'' if math.isnan(level) else format(level, '.2f')}\n"
            for y, row in zip(self.y, self.levels, strict=True)
            for x, level in zip(self.x, row, strict=True)
        ]
        return "".join(["x,y,LA\n", *rows])


def extent_of(*sites: Site) -> Extent:
    """All that the sites have, with a margin."""
    things = [
        thing.footprint
        for site in sites
        for group in (
            site.sources,
            site.all_receivers(),
            site.barriers,
            site.buildings,
            site.foliage,
            site.plant,
        )
        for thing in group
    ]
    low, high = shapely.total_bounds(things).reshape(2, 2)
    longer = float(max(high - low))
    half = np.maximum(high - low, _NARROWEST * longer) / 2 + max(_MARGIN * longer, _LEAST_MARGIN)
    (x0, y0), (x1, y1) = (low + high) / 2 - half, (low + high) / 2 + half
    return x0, y0, x1, y1


def compute(
    site: Site, height: float, points: int, extent: Extent | None = None, progress: Progress | None = None
) -> dict[str, NoiseMap]:
    """A map for each period. `points` is their number along the longer side."""
    x0, y0, x1, y1 = extent or extent_of(site)
    step = max(x1 - x0, y1 - y0) / (points - 1)
    x, y = (
        np.linspace(low, high, max(2, round((high - low) / step) + 1)) for low, high in ((x0, x1), (y0, y1))
    )
    outdoors = ~shapely.intersects_xy(_bodies(site, height), *np.meshgrid(x, y))
    energies = Propagation(site).on_grid(x, y, height, outdoors, progress)
    levels = np.where(energies > 0, decibels(energies), np.nan)
    return {period: NoiseMap(period, height, x, y, grid) for period, grid in zip(HOURS, levels, strict=True)}


def _bodies(site: Site, height: float) -> shapely.Geometry:
    """The ground that buildings and sources take up at this height."""
    shapes = [source.shape for source in site.sources]
    taken = [shape.footprint for shape in shapes if shape.heights[0] <= height <= shape.heights[1]]
    bodies = shapely.union_all(taken + [one.footprint for one in site.buildings if height <= one.height])
    shapely.prepare(bodies)
    return bodies
