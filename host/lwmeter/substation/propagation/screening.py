"""Abar (B.2.4): diffraction over and round barriers and buildings.

Each top edge that cuts a line of sight gives three detours δ: over it, round its left and round its right.
Of several edges the two most effective count, as in ISO 9613-2, and never for less than the better alone.
"""

import numpy as np
import shapely

from lwmeter.substation.model.spectra import NOMINAL_HZ, SPEED_OF_SOUND, Array, Indices
from lwmeter.substation.propagation.edges import Attached, Edges
from lwmeter.substation.propagation.paths import Paths

_SINGLE_CAP, _DOUBLE_CAP = 10**-2.0, 10**-2.5  # 20 dB and 25 dB
_RANKING_HZ = np.array([500.0])  # the octave that decides which edges are the most effective


def transmission(paths: Paths, edges: Edges) -> tuple[Indices, Array]:
    """The paths that are screened, and for those the share of sound that gets by: octaves × paths."""
    cuts = _Cuts(paths, edges)
    detours = np.vstack([cuts.over(), cuts.round_ends()])
    merit = 1 / _passing(detours, _RANKING_HZ)[0]
    best = _best_for_each_path(cuts.path, merit, len(paths))
    screened = np.flatnonzero(best >= 0)
    best = best[screened]
    passing = np.maximum(_passing(detours[:, best]), _SINGLE_CAP)

    merit[best] = -1
    second = _best_for_each_path(cuts.path, merit, len(paths))[screened]
    twice = np.flatnonzero(second >= 0)
    passing[:, twice] = np.minimum(
        passing[:, twice], _passing_both(cuts, detours, best[twice], second[twice])
    )
    return screened, passing


def _passing(detours: Array, hertz: Array = NOMINAL_HZ) -> Array:
    """Formula B.9, with N = 2δ/λ. It is B.10 where the ways round are infinite."""
    per_metre = 20 * 2 * hertz[:, None] / SPEED_OF_SOUND
    over, left, right = (1 / (3 + per_metre * detour) for detour in detours)
    total: Array = over + left + right
    return total


def _best_for_each_path(path: Indices, merit: Array, count: int) -> Indices:
    """For each path its cut of the greatest merit that is not negative, or -1."""
    greatest = np.zeros(count)
    np.maximum.at(greatest, path, merit)
    winners = np.flatnonzero(merit == greatest[path])
    best = np.full(count, -1)
    best[path[winners]] = winners
    return best


def _passing_both(cuts: "_Cuts", detours: Array, best: Indices, second: Indices) -> Array:
    one, other = detours[:, best], detours[:, second]
    over, double = cuts.over_both(best, second)
    over = np.maximum(np.where(double, over, 0), np.maximum(one[0], other[0]))
    # On each side sound goes round both, or round one and over the other.
    sides = np.minimum(np.maximum(one[1:], other[1:]), np.minimum(one[1:] + other[0], other[1:] + one[0]))
    return np.maximum(_passing(np.vstack([over, sides])), np.where(double, _DOUBLE_CAP, _SINGLE_CAP))


class _Cuts:
    """Each place where a path meets a wall below its top. The arrays are in the order of the edges."""

    def __init__(self, paths: Paths, edges: Edges) -> None:
        self._edges = edges
        start_left, end_left = paths.left_of(edges.start), paths.left_of(edges.end)
        # A corner that lies on the path counts as right of it, so no sound slips through a joint.
        pairs = np.flatnonzero((start_left > 0) != (end_left > 0))
        edge, path = np.divmod(pairs, len(paths))
        crossing = end_left.take(pairs) - start_left.take(pairs)
        run_x, run_y = edges.end - edges.start
        to_x, to_y = edges.start[0][edge] - paths.x[path], edges.start[1][edge] - paths.y[path]
        reached = (to_x * run_y[edge] - to_y * run_x[edge]) / crossing
        under = paths.z[path] + reached * paths.dz[path] < edges.height[edge]
        cut = np.flatnonzero((reached > 0) & (reached < 1) & under)

        self.edge, self.path = edge[cut], path[cut]
        self._reached = reached[cut]  # share of the way
        self._starts_left = crossing[cut] < 0
        self._x, self._y = paths.x[self.path], paths.y[self.path]
        self._dx, self._dy, self._dz = paths.dx[self.path], paths.dy[self.path], paths.dz[self.path]
        self._direct = paths.length[self.path]
        self._rise = edges.height[self.edge] - paths.z[self.path]  # from the source to the edge
        self._across = np.abs(crossing[cut]) / edges.length[self.edge]  # the path, square to the edge
        self._along_squared = np.maximum(paths.plan[self.path] ** 2 - self._across**2, 0)  # B.11's a²

    def over(self) -> Array:
        up = _hypot(self._reached * self._across, self._rise)
        down = _hypot((1 - self._reached) * self._across, self._rise - self._dz)
        return np.maximum(np.sqrt((up + down) ** 2 + self._along_squared) - self._direct, 0)

    def over_both(self, best: Indices, second: Indices) -> tuple[Array, Array]:
        """Formula B.11, and whether the sound bends at both edges. The lesser is taken as parallel."""
        in_order = self._reached[best] <= self._reached[second]
        near, far = np.where(in_order, best, second), np.where(in_order, second, best)
        across, dz = self._across[best], self._dz[best]
        runs = np.diff([self._reached[near], self._reached[far]], axis=0, prepend=0, append=1)
        climbs = np.diff([self._rise[near], self._rise[far], dz], axis=0, prepend=0)
        bends = climbs[:-1] * runs[1:] > climbs[1:] * runs[:-1]
        way = _hypot(runs * across, climbs).sum(axis=0)  # dss + e + dsr
        return np.sqrt(way**2 + self._along_squared[best]) - self._direct[best], np.asarray(bends.all(axis=0))

    def round_ends(self) -> Array:
        """The detours on the left and on the right: 2 × cuts."""
        ways = np.empty((2, len(self.edge)))  # in plan, by the edge's start and by its end
        for way, (x, y) in zip(ways, (self._edges.start, self._edges.end), strict=True):
            to_x, to_y = x[self.edge] - self._x, y[self.edge] - self._y
            way[:] = _hypot(to_x, to_y) + _hypot(to_x - self._dx, to_y - self._dy)
        limits = np.searchsorted(self.edge, np.arange(len(self._edges) + 1))
        for edge, attached in self._edges.attached.items():
            if limits[edge] < limits[edge + 1]:
                cuts = slice(limits[edge], limits[edge + 1])
                ways[:, cuts] = np.maximum(ways[:, cuts], self._round_attached(cuts, attached))
        ways[:, self._edges.long[self.edge]] = np.inf
        ways = np.where(self._starts_left, ways, ways[::-1])
        return np.maximum(_hypot(ways, self._dz) - self._direct, 0)

    def _round_attached(self, cuts: slice, attached: Attached) -> Array:
        x, y, dx, dy = self._x[cuts], self._y[cuts], self._dx[cuts], self._dy[cuts]
        shut = np.zeros(len(x), dtype=bool)
        for yard in attached.yards:
            shut |= shapely.contains_xy(yard, x, y) != shapely.contains_xy(yard, x + dx, y + dy)
        ways, free = np.full((2, len(x)), np.inf), np.flatnonzero(~shut)
        side = np.where(self._starts_left[cuts][free], 1.0, -1.0)
        for way, corners, sign in zip(ways, attached.corners, (side, -side), strict=True):
            to_x, to_y = corners[0, :, None] - x[free], corners[1, :, None] - y[free]
            way[free] = _round_corners(to_x, to_y, dx[free], dy[free], sign)
        return ways


def _round_corners(to_x: Array, to_y: Array, dx: Array, dy: Array, side: Array) -> Array:
    """The way in plan by the corner that stands out most as seen from the source, then by the receiver's.

    `to_x` and `to_y` lead from the source to each corner; `side` is 1 for a path's left, -1 for its right.
    """
    from_source, from_receiver = _hypot(to_x, to_y) + 1e-9, _hypot(to_x - dx, to_y - dy) + 1e-9
    ahead = to_x * dx + to_y * dy
    other_side = (to_y * dx - to_x * dy) * side < -1e-6
    first = np.argmin(np.where(other_side, np.inf, ahead / from_source), axis=0)
    last = np.argmin(np.where(other_side, np.inf, (dx**2 + dy**2 - ahead) / from_receiver), axis=0)
    each = np.arange(len(dx))
    between = _hypot(to_x[first, each] - to_x[last, each], to_y[first, each] - to_y[last, each])
    way: Array = from_source[first, each] + between + from_receiver[last, each]
    return way


def _hypot(a: Array, b: Array) -> Array:
    """Several times as fast as NumPy's, which guards against an overflow that metres cannot reach."""
    return np.sqrt(a * a + b * b)
