"""From a draughtsman's lines to outlines and walls. Everything is in metres."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

TOLERANCE = 0.05  # corners that change a line by less are dropped
_GRID, _APART, _COARSEST = 0.001, 0.015, 50.0
_SLIP = 0.1  # ends that miss each other by less were meant to meet
_THICKEST = 0.5  # of a wall that is drawn as its two faces
_PARALLEL = math.sin(math.radians(20))


def parts(geometry: BaseGeometry | Sequence[BaseGeometry]) -> list[BaseGeometry]:
    """Single points, lines and polygons."""
    found = shapely.get_parts(shapely.get_parts(np.array(geometry, dtype=object)))
    return [one for one in found if not one.is_empty]


def as_lines(shapes: Iterable[BaseGeometry]) -> list[LineString]:
    lines = parts([one.boundary if isinstance(one, Polygon) else one for one in shapes])
    return [one for one in lines if isinstance(one, LineString) and one.length > _GRID]


def ring_of(shape: BaseGeometry) -> list[Polygon]:
    """What a polygon or a closed line encloses, without holes. One that crosses itself falls into several."""
    corners = shapely.get_coordinates(shape.exterior if isinstance(shape, Polygon) else shape)
    if len(corners) < 4 or math.dist(corners[0], corners[-1]) > _SLIP:
        return []
    whole = shapely.make_valid(Polygon(corners))
    return [Polygon(one.exterior) for one in parts(whole) if isinstance(one, Polygon)]


def faces(lines: Sequence[LineString], gap: float) -> list[Polygon]:
    """Each area that the lines part off, with gaps up to `gap` closed."""
    found = shapely.polygonize(parts(shapely.union_all(joined(lines, gap), grid_size=_GRID)))
    return [Polygon(one.exterior) for one in parts(found) if isinstance(one, Polygon)]


def enclosed(lines: Sequence[LineString], gap: float) -> list[Polygon]:
    """The outer outlines of what loose lines enclose. Ridges and inner walls vanish."""
    whole = shapely.union_all(faces(lines, gap))
    return [Polygon(one.exterior) for one in parts(whole) if isinstance(one, Polygon)]


def joined(lines: Sequence[LineString], gap: float) -> list[LineString]:
    """Each loose end is led to the nearest other one within `gap`, or else to a line that it nearly meets."""
    if not lines:
        return []
    noded = as_lines([shapely.line_merge(shapely.union_all(lines, grid_size=_GRID))])
    ends = Counter(tuple(line.coords[index]) for line in noded for index in (0, -1))
    loose = [
        (number, Point(line.coords[index]))
        for number, line in enumerate(noded)
        for index in (0, -1)
        if ends[tuple(line.coords[index])] == 1
    ]
    if not loose:
        return noded
    points = np.array([point for _, point in loose])
    pairs = [(a, b) for a, b in shapely.STRtree(points).query(points, "dwithin", gap).T.tolist() if a < b]
    links, taken = [], set[int]()
    for a, b in sorted(pairs, key=lambda pair: points[pair[0]].distance(points[pair[1]])):
        doubles_back = loose[a][0] == loose[b][0] and noded[loose[a][0]].length < 2 * points[a].distance(
            points[b]
        )
        if not {a, b} & taken and not doubles_back:
            taken |= {a, b}
            links.append(LineString([points[a], points[b]]))
    tree = shapely.STRtree(noded)
    for index, (own, point) in enumerate(loose):
        near = [noded[one] for one in tree.query(point, "dwithin", min(gap, _THICKEST)) if one != own]
        if index not in taken and near:
            start, end = shapely.get_coordinates(shapely.shortest_line(point, min(near, key=point.distance)))
            beyond = end + (end - start) / max(math.dist(start, end), _GRID) * 2 * _GRID  # so that it crosses
            links.append(LineString([start, beyond]))
    return noded + links


def walls(lines: Sequence[LineString]) -> list[LineString]:
    """One line for each wall. Of a wall that is drawn as two, the longer face stays, and its piers go."""
    chains = as_lines([shapely.line_merge(shapely.union_all(lines, grid_size=_GRID))])
    pieces = [
        (chain.length, LineString(ends))
        for chain in chains
        for ends in pairwise(chain.simplify(TOLERANCE / 2).coords)
    ]
    segments = [
        one
        for _, one in sorted(
            pieces, key=lambda piece: (piece[1].length < _THICKEST * 1.5, -piece[0], -piece[1].length)
        )
    ]
    tree = shapely.STRtree(segments)
    kept: dict[int, list[LineString]] = {}
    for number, segment in enumerate(segments):
        near = [one for other in tree.query(segment, "dwithin", _THICKEST) for one in kept.get(other, [])]
        beside = [one.buffer(_THICKEST, cap_style="flat") for one in near if _parallel(one, segment)]
        around = shapely.union_all([one.buffer(_THICKEST * 1.01) for one in near])
        rest = as_lines([segment.difference(shapely.union_all(beside))] if beside else [segment])
        kept[number] = [one for one in rest if not around.covers(one)]
    whole = shapely.union_all(
        joined([one for some in kept.values() for one in some], 2.1 * _THICKEST), grid_size=_GRID
    )
    return as_lines([shapely.line_merge(shapely.MultiLineString(_without_spurs(whole)))])


def _without_spurs(whole: BaseGeometry) -> list[LineString]:
    """Where two faces overlap at a corner, a stub is left, which would part the wall there."""
    lines = as_lines([shapely.line_merge(whole)])
    ends = Counter(line.coords[index] for line in lines for index in (0, -1))
    return [
        line
        for line in lines
        if line.length > 2 * _THICKEST or (ends[line.coords[0]] == 1) == (ends[line.coords[-1]] == 1)
    ]


def _parallel(one: LineString, other: LineString) -> bool:
    (ax, ay), (bx, by) = (np.diff(line.coords, axis=0)[0] / line.length for line in (one, other))
    return bool(abs(ax * by - ay * bx) < _PARALLEL)


def clusters(shapes: Sequence[BaseGeometry], gap: float) -> list[list[int]]:
    """The numbers of the shapes that hang together. What lies inside another's outline belongs to it."""
    hulls = shapely.convex_hull(np.array(shapes, dtype=object))
    blobs = parts(shapely.union_all(shapely.buffer(hulls, gap / 2, quad_segs=2)))
    filled = parts(shapely.union_all([Polygon(one.exterior) for one in blobs if isinstance(one, Polygon)]))
    tree = shapely.STRtree(hulls)
    return sorted(sorted(tree.query(blob, "intersects").tolist()) for blob in filled)


def corners(shape: BaseGeometry, most: int) -> list[list[float]]:
    """At most so many. An outline does not repeat its first."""
    tolerance = TOLERANCE
    while len(points := rounded(shapely.simplify(shape, tolerance))) > most:
        tolerance *= 1.5
    return points


def rounded(shape: BaseGeometry) -> list[list[float]]:
    """To the centimetre, without corners that then fall together."""
    kept: list[list[float]] = []
    for point in (shapely.get_coordinates(shape).round(2) + 0.0).tolist():
        if not kept or math.dist(point, kept[-1]) > _APART:
            kept.append(point)
    return kept[:-1] if isinstance(shape, Polygon) and math.dist(kept[0], kept[-1]) <= _APART else kept


def simplified_together(
    lines: Sequence[BaseGeometry], tolerance: float, most: int
) -> tuple[list[BaseGeometry], float]:
    """Coarser and coarser down to `most` corners, and never across each other. With the tolerance it took."""
    whole = shapely.MultiLineString(as_lines(lines))
    while shapely.get_num_coordinates(simple := whole.simplify(tolerance)) > most and tolerance < _COARSEST:
        tolerance *= 1.5
    return parts(simple), tolerance
