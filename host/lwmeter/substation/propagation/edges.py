"""The top edges of barriers and buildings, and what stands in the way round each one's ends."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from lwmeter.substation.model.obstacles import Area, Barrier
from lwmeter.substation.model.spectra import Array

_JOINED = 0.1  # m; walls that come this close are built against each other


@dataclass(frozen=True)
class Attached:
    """The walls that continue an edge at its own height or more. Sound has to go round those too."""

    corners: tuple[Array, Array]  # 2 × n, beyond the edge's start and beyond its end
    yards: list[shapely.Polygon]  # that the edge helps to enclose: no way leads round into them


class Edges:
    """Arrays with one column for each straight piece of wall."""

    def __init__(self, barriers: list[Barrier], buildings: list[Area]) -> None:
        walls = [barrier for barrier in barriers if barrier.height]
        walls += [Barrier(one.name, (*one.outline, one.outline[0]), one.height) for one in buildings]
        pieces = [(ends, wall) for wall in walls for ends in pairwise(wall.line)]
        self._ends = np.array([ends for ends, _ in pieces], dtype=float).reshape(-1, 2, 2)
        self.start, self.end = self._ends[:, 0].T.copy(), self._ends[:, 1].T.copy()
        self.length: Array = np.hypot(*(self.end - self.start))
        self.height: Array = np.array([wall.height for _, wall in pieces], dtype=float)
        self.long = np.array([wall.long for _, wall in pieces], dtype=bool)
        self._lines = np.array([shapely.LineString(ends) for ends, _ in pieces], dtype=object)
        self._tree = shapely.STRtree(self._lines)
        self._neighbours = [self._near(line) for line in self._lines]
        self._yards: dict[frozenset[int], list[shapely.Polygon]] = {}
        self.attached = {edge: found for edge in range(len(self)) if (found := self._attached(edge))}

    def __len__(self) -> int:
        return len(self.height)

    def _near(self, geometry: shapely.Geometry) -> list[int]:
        return [int(edge) for edge in self._tree.query(geometry, "dwithin", _JOINED)]

    def _attached(self, edge: int) -> Attached | None:
        groups = [self._reached_from(shapely.Point(end), edge) for end in self._ends[edge]]
        if self.long[edge] or not any(groups):
            return None
        before, after = (
            np.unique(np.vstack([end, *self._ends[sorted(group)]]), axis=0).T
            for end, group in zip(self._ends[edge], groups, strict=True)
        )
        yards = self._enclosed_by(frozenset({edge, *groups[0]})) if groups[0] & groups[1] else []
        return Attached((before, after), [y for y in yards if y.distance(self._lines[edge]) <= _JOINED])

    def _reached_from(self, end: shapely.Point, edge: int) -> set[int]:
        reached: set[int] = set()
        waiting = self._near(end)
        while waiting:
            other = waiting.pop()
            if other != edge and other not in reached and self.height[other] >= self.height[edge]:
                reached.add(other)
                waiting += self._neighbours[other]
        return reached

    def _enclosed_by(self, group: frozenset[int]) -> list[shapely.Polygon]:
        if group not in self._yards:
            masonry = shapely.union_all(shapely.buffer(self._lines[sorted(group)], _JOINED, quad_segs=1))
            holes = [shapely.Polygon(ring) for part in shapely.get_parts(masonry) for ring in part.interiors]
            self._yards[group] = [hole.buffer(_JOINED, join_style="mitre") for hole in holes]
            shapely.prepare(self._yards[group])
        return self._yards[group]
