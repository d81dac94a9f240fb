"""The ground's elevation: triangles between contours, and beyond them the level of the nearest edge."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from numpy.typing import ArrayLike

from lwmeter.substation.model.shapes import XY
from lwmeter.substation.model.spectra import Array, Indices

_DECIMALS = 4  # of a metre; points that agree so far are one
_MOST_HALVINGS = 16
_FAR = 1e5  # m; the creases beyond the contours run out this far
_FLAT = 1e-6  # a lesser change of slope is no crease
_RAGGED = 0.02  # of an edge of the map: a contour that ends this near to it was meant to reach it
_BULGE = 0.01  # m


class TangledError(ValueError):
    """No ground has these contours. `place` is where they fail, if there is such a place."""

    def __init__(self, place: XY | None) -> None:
        self.place = place


@dataclass(frozen=True)
class Contour:
    """A line of one elevation. With a single point it is a spot height."""

    name: str
    line: tuple[XY, ...]
    level: float

    @property
    def footprint(self) -> shapely.LineString | shapely.Point:
        return shapely.LineString(self.line) if len(self.line) > 1 else shapely.Point(self.line[0])


class Terrain:
    def __init__(self, contours: list[Contour] | None = None) -> None:
        """Contours of different levels must not touch. Without any, the ground lies at 0."""
        self.contours = contours or []
        self.flat = len({contour.level for contour in self.contours}) < 2
        self.creases: Array = np.empty((0, 2, 3))  # where the slope changes: the x, y and z of both ends
        if self.flat:
            return
        # Qhull settles a tie by rounding errors, so it gets the same figures wherever the site is put.
        corners = np.vstack([contour.line for contour in self.contours])
        self._origin = corners[0]
        cos, sin = next(
            (run / np.hypot(*run) for run in corners - self._origin if np.hypot(*run) > 1), (1, 0)
        )
        self._turn = np.array([[cos, -sin], [sin, cos]])
        self._triangulate(*self._points_and_links())
        self._rim = self._around()
        ends = np.concatenate([self._inner_creases(), self._outer_creases()])
        self.creases = np.dstack([ends[..., :2] @ self._turn.T + self._origin, ends[..., 2]])
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(self.creases[..., :2])))

    def level(self, x: ArrayLike, y: ArrayLike) -> Array:
        """The elevation at each point."""
        x, y = np.broadcast_arrays(x, y)
        if self.flat:
            return np.full(x.shape, self.contours[0].level if self.contours else 0.0)
        places = self._local(np.column_stack([x.ravel(), y.ravel()]))
        triangle = self._mesh.find_simplex(places)
        corner = self._points[self._mesh.simplices[triangle, 0]]
        levels = corner[:, 2] + np.sum(self._slopes[triangle] * (places - corner[:, :2]), axis=1)
        rim = shapely.LineString(self._rim[:, :2])
        way = shapely.line_locate_point(rim, shapely.points(places[triangle < 0]))
        ways = np.r_[0, np.cumsum(np.hypot(*np.diff(self._rim[:, :2], axis=0).T))]
        levels[triangle < 0] = np.interp(way, ways, self._rim[:, 2])
        return levels.reshape(x.shape)

    def covers(self, x: ArrayLike, y: ArrayLike) -> bool:
        """Whether all these points lie among the contours, where the ground is known."""
        if self.flat:
            return True
        known = shapely.Polygon(self._rim[:, :2]).buffer(0.1)
        return bool(np.all(shapely.intersects_xy(known, *self._local(np.column_stack([x, y])).T)))

    def breaks(self, start: XY, end: XY) -> Array:
        """The shares of the way, from 0 to 1, between which the ground under a line is straight."""
        if self.flat:
            return np.array([0.0, 1.0])
        line = shapely.LineString([start, end])
        met = shapely.intersection(self._tree.geometries[self._tree.query(line, "intersects")], line)
        inner = shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(met)), normalized=True)
        return np.unique(np.r_[0, inner.round(7), 1])

    def _local(self, places: ArrayLike) -> Array:
        return (np.asarray(places, dtype=float) - self._origin) @ self._turn

    def _points_and_links(self) -> tuple[Array, Indices]:
        """The contours' corners as x, y and z, and the pairs of them that a contour joins."""
        lines: dict[float, list[Array]] = {}
        for contour in self.contours:
            lines.setdefault(contour.level, []).append(self._local(contour.line).round(_DECIMALS))
        numbers: dict[tuple[float, float, float], int] = {}
        links: list[tuple[int, int]] = []
        for level, same in lines.items():
            # Contours of one level may cross, or share a stretch.
            noded = shapely.union_all(
                [shapely.LineString(line) for line in same if len(line) > 1], grid_size=1e-4
            )
            for line in [*map(shapely.get_coordinates, shapely.get_parts(noded)), *(one[:1] for one in same)]:
                rounded = line.round(_DECIMALS).tolist()
                links += pairwise(numbers.setdefault((x, y, level), len(numbers)) for x, y in rounded)
        points, joined = np.array(list(numbers)), np.array(links, dtype=np.intp).reshape(-1, 2)
        if shapely.MultiPoint(points[:, :2]).convex_hull.area < 1:
            raise TangledError(None)
        loose = np.flatnonzero(np.bincount(joined.ravel(), minlength=len(points)) == 1)
        return np.vstack([points, _carried_to_the_rim(points, loose)]), joined

    def _triangulate(self, points: Array, links: Indices) -> None:
        """Halves each piece of contour that is no triangle's edge, until all of them are."""
        from scipy.spatial import Delaunay

        for _ in range(_MOST_HALVINGS):
            mesh = Delaunay(points[:, :2])
            edges = np.sort([mesh.simplices, np.roll(mesh.simplices, 1, axis=1)], axis=0).astype(np.int64)
            wanted = np.sort(links, axis=1) @ [len(points), 1]
            missing = ~np.isin(wanted, edges[0] * len(points) + edges[1])
            if not missing.any():
                break
            halved, middles = links[missing], len(points) + np.arange(missing.sum())
            points = np.vstack([points, points[halved].mean(axis=1)])
            halves = [np.column_stack([halved[:, end], middles]) for end in (0, 1)]
            links = np.vstack([links[~missing], *halves])
            if len(points) > 200_000:
                break
        if missing.any():
            x, y = points[-1, :2] @ self._turn.T + self._origin
            raise TangledError((x, y))
        self._points, self._mesh = points, mesh
        first, second, third = points[mesh.simplices].transpose(1, 0, 2)
        normals = np.cross(second - first, third - first)
        self._slopes = -normals[:, :2] / np.where(np.abs(normals[:, 2:]) > 1e-12, normals[:, 2:], np.inf)

    def _around(self) -> Array:
        """The outermost points, anticlockwise and closed."""
        points = self._points[np.unique(self._mesh.convex_hull)]
        x, y, _ = (points - points.mean(axis=0)).T
        order = np.argsort(np.arctan2(y, x))
        return points[[*order, order[0]]]

    def _inner_creases(self) -> Array:
        triangle, opposite = np.nonzero(self._mesh.neighbors < np.arange(len(self._slopes))[:, None])
        other = self._mesh.neighbors[triangle, opposite]
        bent = (other < 0) | (np.abs(self._slopes[triangle] - self._slopes[other]).max(axis=1) > _FLAT)
        ends = [self._mesh.simplices[triangle, (opposite + step) % 3][bent] for step in (1, 2)]
        return self._points[np.column_stack(ends)]

    def _outer_creases(self) -> Array:
        """Beside an edge of the rim that climbs, the ground climbs too, between two level lines."""
        runs = np.diff(self._rim, axis=0)
        outwards = _FAR * np.cross(runs, (0, 0, 1)) / np.hypot(runs[:, :1], runs[:, 1:2])
        climbs = np.abs(runs[:, 2]) > _FLAT
        return np.concatenate(
            [np.stack([end, end + outwards], axis=1)[climbs] for end in (self._rim[:-1], self._rim[1:])]
        )


def _carried_to_the_rim(points: Array, loose: Indices) -> Array:
    """Contours cut off at a map's edge end a little short of it, which would leave a dam across a valley.

    Each such end gets a point on the edge, which bulges a little so that none of them falls inside.
    """
    rim = shapely.get_coordinates(shapely.MultiPoint(points[:, :2]).convex_hull)  # clockwise
    added = [np.empty((0, 3))]
    for start, end in pairwise(rim):
        run, reach = end - start, points[loose, :2] - start
        outwards = np.array([-run[1], run[0]]) / np.hypot(*run)
        way, gap = reach @ run / (run @ run), -reach @ outwards
        near = (way > 1e-3) & (way < 1 - 1e-3) & (gap < _RAGGED * np.hypot(*run))
        bulge = _BULGE * 4 * way * (1 - way)
        places = start + np.outer(way, run) + np.outer(bulge, outwards)
        added.append(np.column_stack([places, points[loose, 2]])[near])
    return np.vstack(added).round(_DECIMALS + 2)
