"""Where GB 12348 puts the microphones of a boundary."""

import math

import numpy as np
import shapely

from lwmeter.substation.model.obstacles import Barrier
from lwmeter.substation.model.shapes import XY
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.model.terrain import Terrain

LOWEST = 1.2  # m over the ground

_OUTSIDE = 1.0  # m from the boundary
_ABOVE_WALL = 0.5  # m
_STEP, _MOST_STEPS = 1.0, 400  # m; on one side
_ALONG = 3.0  # m; a wall this near to a side, and nearly parallel to it, runs along it
_PARALLEL = math.cos(math.radians(40))


def along(start: XY, end: XY, ground: shapely.Polygon) -> tuple[Array, Array]:
    """2 × n each: the microphones outside one side of `ground`, and the points of the side next to them."""
    length = math.dist(start, end)
    right = np.array([end[1] - start[1], start[0] - end[0]]) / length
    on_side = np.linspace(start, end, min(math.ceil(round(length / _STEP, 4)), _MOST_STEPS) + 1)
    places = on_side + right * (_OUTSIDE if ground.exterior.is_ccw else -_OUTSIDE)
    # At an inner corner the last points would stand on or behind the next side.
    clear = shapely.distance(ground, shapely.points(places)) > _OUTSIDE / 2
    chosen = clear if clear.any() else ~clear
    return places[chosen].T, on_side[chosen].T


def over_walls(places: Array, on_side: Array, run: Array, pieces: Array, terrain: Terrain) -> Array:
    """The height of each microphone, so that no wall along a side of direction `run` hides the noise."""
    runs = pieces[:, 1, :2] - pieces[:, 0, :2]
    lengths = np.hypot(*runs.T)
    parallel = np.abs(runs @ run) > _PARALLEL * lengths * np.hypot(*run)
    pieces, runs, lengths = pieces[parallel], runs[parallel], lengths[parallel]
    tree = shapely.STRtree(shapely.linestrings(pieces[..., :2]))
    point, piece = tree.query(shapely.points(on_side.T), "dwithin", _ALONG + 1e-4)
    way = np.sum((on_side.T[point] - pieces[piece, 0, :2]) * runs[piece], axis=1) / lengths[piece] ** 2
    first, second = pieces[piece, :, 3].T
    tops = first + np.clip(way, 0, 1) * (second - first)
    # Only the wall abreast of a point counts, or the end of one that stops short of the side's corner.
    abreast = np.abs(way - 0.5) * lengths[piece] <= lengths[piece] / 2 + 1e-4
    faced = np.isin(point, point[abreast])
    heights = np.full(places.shape[1], LOWEST)
    wanted = tops + _ABOVE_WALL - terrain.level(*places)[point]
    np.maximum.at(heights, point[abreast | ~faced], wanted[abreast | ~faced])
    return heights.round(6)


def pieces_of(barriers: list[Barrier], terrain: Terrain) -> Array:
    return np.concatenate([np.empty((0, 2, 4)), *(one.pieces(terrain) for one in barriers if one.height)])
