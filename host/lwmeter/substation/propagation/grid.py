"""A tile of a map, from a coarse grid down to every point.

Far sources change little from one point to the next. So in each cell a source is interpolated if it is weak
there even unscreened, and alike at the four corners. All others are computed.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from lwmeter.substation.model.spectra import Array
from lwmeter.substation.propagation.records import PERIODS, Records

COARSEST = 4  # points from one of the first grid to the next

# As shares of the whole energy at the cell's quietest corner:
_WEAK = 0.1  # the most that the source could bring directly. A beam that no corner sees then costs 0.4 dB
_ALIKE = 0.015  # the greatest difference between its corners

Flags = NDArray[np.bool_]
# Takes places (n × 4), the sources to skip at each, and their energy by period. Gives n × sources × periods.
Compute = Callable[[Array, Flags, Array], Array]


def tile(places: Array, outdoors: Flags, sources: Records, compute: Compute) -> Array:
    """Rows × columns × periods: the A-weighted energy. Each side has a multiple of `COARSEST` cells."""
    step = COARSEST
    energies = np.zeros((*outdoors[::step, ::step].shape, len(sources), PERIODS))
    known = np.zeros(energies.shape[:-1], bool)
    new = np.ones(energies.shape[:2], bool)
    while True:
        chosen = new & outdoors[::step, ::step]
        guessed, skipped = energies[chosen], known[chosen]
        guessed *= skipped[..., None]
        guessed += compute(places[::step, ::step][chosen], skipped, np.einsum("nsp->np", guessed))
        energies[chosen] = guessed
        totals = np.einsum("yxsp->yxp", energies) * outdoors[::step, ::step, None]
        if step == 1:
            return totals
        known = _for_points(_is_smooth(energies, totals, places[::step, ::step], sources))
        energies, step = _halved(energies), step // 2
        new = np.ones(energies.shape[:2], bool)
        new[::2, ::2] = False


def _is_smooth(energies: Array, totals: Array, places: Array, sources: Records) -> Flags:
    """Cells × sources. With a corner indoors a cell's least total is 0, so nothing is."""
    least = _of_corners(np.minimum, totals)[:, :, None]
    alike = _of_corners(np.maximum, energies) - _of_corners(np.minimum, energies) <= _ALIKE * least
    middles, half = (
        (places[:-1, :-1] + places[1:, 1:]) / 2,
        np.hypot(*(places[1, 1, :2] - places[0, 0, :2])) / 2,
    )
    away = np.sqrt((middles[..., :1] - sources["x"]) ** 2 + (middles[..., 1:2] - sources["y"]) ** 2)
    away = np.maximum(away - half - np.hypot(*sources["size"][:, :2].T) / 2, 0.01)
    most = 2 * 10**-1.1 * sources["gain"][:, None] * sources["weights"].sum(axis=2)
    smooth = alike & (most <= _WEAK * least * away[..., None] ** 2)
    return smooth[..., 0] & smooth[..., 1]


def _of_corners(pick: np.ufunc, values: Array) -> Array:
    rows = pick(values[:-1], values[1:])
    return pick(rows[:, :-1], rows[:, 1:])


def _for_points(cells: Flags) -> Flags:
    """On the grid of half the step: where it holds for every cell that a point lies in or on."""
    around = np.pad(cells.repeat(2, axis=0).repeat(2, axis=1), ((1, 1), (1, 1), (0, 0)), mode="edge")
    rows = around[:-1] & around[1:]
    return rows[:, :-1] & rows[:, 1:]


def _halved(values: Array) -> Array:
    """On the grid of half the step."""
    finer = np.empty((2 * values.shape[0] - 1, 2 * values.shape[1] - 1, *values.shape[2:]))
    finer[::2, ::2] = values
    finer[::2, 1::2] = (values[:, :-1] + values[:, 1:]) / 2
    finer[1::2] = (finer[:-2:2] + finer[2::2]) / 2
    return finer
