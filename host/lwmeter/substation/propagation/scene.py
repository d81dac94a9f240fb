"""From a site to the arrays that the compiled code reads."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.substation.model.shapes import Box, Face, Shape
from lwmeter.substation.model.site import HOURS, ISO, Site, Source, Weather
from lwmeter.substation.model.spectra import A_WEIGHTS, Array, energy
from lwmeter.substation.propagation import air, records
from lwmeter.substation.propagation.records import FOLIAGE, LEAF, PATCH, PLANT, Records, Scene
from lwmeter.substation.propagation.walls import Walls

_FARTHEST = 60_000  # m; the air's absorption is tabled so far
_COLUMN, _LAYER = (1.6, 2.1), (1.0, 2.0)  # m; see `records.SETTINGS`
_SLACK = 1e-3  # m round a box of the tree


def build(site: Site, walls: Walls, origin: Array) -> Scene:
    creases = np.zeros(len(site.terrain.creases), records.SEGMENT)
    for name, values in zip(
        ("x0", "y0", "z0", "x1", "y1", "z1"),
        (site.terrain.creases - (*origin, 0)).reshape(-1, 6).T,
        strict=True,
    ):
        creases[name] = values
    creases["group"] = -1
    segments = np.concatenate([walls.segments, creases])
    tree = _Tree(segments)
    walls_end = tree.grow(np.arange(len(walls.segments)))
    nodes_end = tree.grow(np.arange(len(walls.segments), len(segments)))
    iso = site.method.model == ISO
    settings = np.array(
        [(site.ground, iso, site.method.general_ground, walls_end, nodes_end, _COLUMN, _LAYER)],
        records.SETTINGS,
    )
    directional = [source for source in site.sources if len(source.directivity.indices) > 1]
    degrees = np.arange(records.DEGREES + 2)  # one to spare, for interpolating
    return Scene(
        settings,
        segments,
        *tree.arrays(),
        walls.mirrors,
        walls.panels,
        *_regions(site, origin),
        _air(site.weather, iso),
        np.reshape([source.directivity.factor(degrees) for source in directional], (-1, len(degrees))),
        _sources(site, origin, directional),
    )


class _Tree:
    """Boxes within boxes, in the order in which a search meets them."""

    def __init__(self, segments: Records) -> None:
        self._segments = segments
        self._ends = np.array([[segments["x0"], segments["x1"]], [segments["y0"], segments["y1"]]])
        self._tops = np.maximum(segments["z0"], segments["z1"])
        self._nodes: list[list[float]] = []
        self._leaves: list[np.ndarray] = []

    def grow(self, chosen: np.ndarray) -> int:
        """Adds a tree over these segments, and returns the number of the node after it."""
        if len(chosen):
            ends = self._ends[..., chosen]
            low, high = ends.min(axis=(1, 2)), ends.max(axis=(1, 2))
            node = [*(low + high) / 2, *(high - low) / 2 + _SLACK, self._tops[chosen].max(), 0, -1]
            self._nodes.append(node)
            if len(chosen) <= LEAF:
                node[-1] = len(self._leaves)
                self._leaves.append(chosen)
            else:
                for half in self._halves(chosen, ends):
                    self.grow(half)
            node[-2] = len(self._nodes)
        return len(self._nodes)

    @staticmethod
    def _halves(chosen: np.ndarray, ends: Array) -> list[np.ndarray]:
        """A few segments that reach across the rest go apart, or they would widen every box."""
        middles, lengths = ends.mean(axis=1), np.hypot(*(ends[:, 1] - ends[:, 0]))
        spread = np.ptp(middles, axis=1)
        long = lengths > spread.max() / 2
        if 0 < long.sum() < len(chosen) / 2 and len(chosen) > 2 * LEAF:
            return [chosen[long], chosen[~long]]
        ordered = chosen[np.argsort(middles[np.argmax(spread)])]
        return np.split(ordered, [LEAF * math.ceil(len(chosen) / LEAF / 2)])

    def arrays(self) -> tuple[Records, Records]:
        leaves = np.zeros(len(self._leaves), records.LEAVES)
        leaves["top"] = -1e30  # an empty place is under every floor
        for leaf, chosen in zip(leaves, self._leaves, strict=True):
            leaf["segment"][: len(chosen)], leaf["top"][: len(chosen)] = chosen, self._tops[chosen]
            for name in ("x0", "y0", "x1", "y1"):
                leaf[name][: len(chosen)] = self._segments[name][chosen]
        return np.array(list(map(tuple, self._nodes)), records.NODE), leaves


def _regions(site: Site, origin: Array) -> tuple[Records, Array]:
    layers = {
        PATCH: [(patch.footprint, patch.factor - site.ground) for patch in reversed(site.patches)],
        **{
            kind: [(one.footprint, one.height) for one in sorted(areas, key=lambda one: -one.height)]
            for kind, areas in ((FOLIAGE, site.foliage), (PLANT, site.plant))
        },
    }
    regions, rings, count = [], [np.empty((0, 2))], 0
    for kind, layer in layers.items():
        for polygon, value in _uncovered(layer):
            corners = [shapely.get_coordinates(ring) - origin for ring in shapely.get_rings(polygon)]
            middle = (corners[0].min(axis=0) + corners[0].max(axis=0)) / 2
            radius = np.hypot(*(corners[0] - middle).T).max() + _SLACK
            for ring in corners:
                regions.append((*middle, radius, value, kind, count, count + len(ring)))
                rings.append(ring)
                count += len(ring)
    return np.array(regions, records.REGION), np.concatenate(rings)


def _uncovered(layer: Sequence[tuple[BaseGeometry, float]]) -> Iterator[tuple[shapely.Polygon, float]]:
    """What the earlier areas leave of each, anticlockwise."""
    tree = shapely.STRtree([area for area, _ in layer])
    for index, (area, value) in enumerate(layer):
        earlier = [layer[other][0] for other in tree.query(area) if other < index]
        for part in shapely.get_parts(area.difference(shapely.union_all(earlier)) if earlier else area):
            if value and part.area:
                yield shapely.geometry.polygon.orient(part), value


@lru_cache(maxsize=2)
def _air(weather: Weather, iso: bool) -> Array:
    distances = np.arange(0, _FARTHEST, records.AIR_STEP)
    return np.maximum(air.passing(weather, distances, iso), 1e-100)  # smaller numbers slow the processor


def _sources(site: Site, origin: Array, directional: list[Source]) -> Records:
    rows = []
    for source in site.sources:
        box, directivity = _as_box(source.shape), source.directivity
        angle = math.radians(box.angle)
        rows.append(
            (
                *np.add(box.base, (*-origin, source.ground)),
                source.ground,
                math.cos(angle),
                math.sin(angle),
                energy(max(directivity.indices)),
                *np.divide(directivity.axis, math.hypot(*directivity.axis)),
                directional.index(source) if len(directivity.indices) > 1 else -1,
                not source.ground_included and not site.method.general_ground,
                box.size,
                [source.average[period] * A_WEIGHTS for period in HOURS],
            )
        )
    return np.array(rows, records.SOURCE)


def _as_box(shape: Shape) -> Box:
    if isinstance(shape, Box):
        return shape
    if not isinstance(shape, Face):
        return Box(shape.centre, (0, 0, 0))
    (x, y, _), (length, breadth), (bottom, top) = shape.centre, shape.size, shape.heights
    size = (length, 0, breadth) if top > bottom else (length, breadth, 0)
    return Box((x, y, bottom), size, math.degrees(math.atan2(shape.along[1], shape.along[0])))
