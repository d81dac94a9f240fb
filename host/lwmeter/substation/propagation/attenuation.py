"""What arrives at many receivers from every source of a site, on all of the computer's cores."""

import itertools
import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import NamedTuple, NoReturn, TypeVar

import numpy as np

from lwmeter.errors import UserError
from lwmeter.substation.model.site import Site
from lwmeter.substation.model.spectra import Array, Indices, decibels
from lwmeter.substation.propagation import compiling, grid, images, scene
from lwmeter.substation.propagation.grid import Flags
from lwmeter.substation.propagation.records import BANDS, FACTORS, PERIODS, WORK, Records
from lwmeter.substation.propagation.walls import Walls

# In the order in which they are applied. The last is what reflections add, so it is 0 or less.
TERMS = ("Adiv", "Dc", "Aatm", "Agr", "Abar", "Amisc", "Arefl")

# The kernels count their steps, so a site is refused or not whatever the computer. See tools/bench_map.py.
MOST_EFFORT = 2.2e10
MOST_PAIRS = 2_000_000  # of a source and a receiver's point, whose octaves are all kept

_BATCH_EFFORT = 5e6  # a few hundredths of a second
_BATCH_PAIRS = 20_000
_TILE_EFFORT, _TILE_PAIRS = 1e8, 80_000
_MOST_THREADS = 16  # each has its own memory
_SAMPLE = 16  # points that are tried before the rest
_SURE = 0.05  # of the most effort: a sample that takes so much need not go on
# Three steps of 1 mm, of which one leads to each side of any edge. Their angles are those of no drawing.
_ASIDE = 1e-3 * np.exp(1j * (1 + np.arange(3) * math.tau / 3))

T = TypeVar("T")
Progress = Callable[[float], None]  # is told the share that is done


@dataclass(frozen=True)
class Arrival:
    """One source at one point, for a power of 1."""

    terms: dict[str, Array]  # by octave, in dB. Over a surface, a term is what it does to the sum
    reflections: list[tuple[tuple[str, ...], Array]]  # the surfaces in their order, and the energy by octave


class _Run(NamedTuple):
    sums: Array
    effort: float
    tied: Flags  # places × sources: a path meets an edge exactly


class Propagation:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._origin = np.array(site.sources[0].shape.centre[:2])
        self._walls = Walls.of(site, self._origin)
        self._scene = scene.build(site, self._walls, self._origin)
        try:
            found = images.of(site.sources, self._scene.sources, self._walls.mirrors, site.method.reflections)
        except images.TooManyImagesError:
            self._refuse(f"has more than {images.MOST_IMAGES:,} ways for sound to be reflected")
        # The loudest come first, so that a map soon knows what it can neglect.
        powers = self._scene.sources["weights"].sum(axis=(1, 2))
        self._images = found[np.lexsort((-powers[found["source"]], found["order"]))]
        self._idle: SimpleQueue[Records] = SimpleQueue()

    def transfers(self, points: Array, progress: Progress | None = None) -> Array:
        """Sources × octaves × points (3 × n): the energy that arrives, for a power of 1 in each octave."""
        pairs = len(self._site.sources) * points.shape[1]
        if pairs > MOST_PAIRS:
            self._refuse(f"has {pairs:,} pairs of a source and a point, and the limit is {MOST_PAIRS:,}")
        places, sources = self._places(points), len(self._site.sources)
        arriving = np.empty((len(places), sources, BANDS))

        def batch(chosen: slice) -> None:
            sums, _, tied = self._run(self._images, places[chosen], (sources, 1))
            for place, source in np.argwhere(tied):
                sums[place, source, 0] = self._louder_side(places[chosen][place], source)[1]
            arriving[chosen] = sums[:, :, 0]

        usual = self._usual_effort(places[_spread(len(places))], len(places), for_a_map=False)
        size = int(max(1, min(_BATCH_EFFORT / usual, _BATCH_PAIRS / sources)))
        _on_all_cores(batch, [slice(first, first + size) for first in range(0, len(places), size)], progress)
        return arriving.transpose(1, 2, 0)

    def on_grid(
        self,
        x: Array,
        y: Array,
        height: float,
        outdoors: Flags,
        progress: Progress | None = None,
    ) -> Array:
        """Periods × y × x: the A-weighted energy of all sources. It spends less on what matters less."""
        shape, sources = (len(y), len(x)), self._scene.sources
        x, y = map(_whole_cells, (x, y))
        outdoors = np.pad(outdoors, ((0, len(y) - shape[0]), (0, len(x) - shape[1])), mode="edge")
        totals = np.zeros((len(y), len(x), PERIODS))

        def places_of(x: Array, y: Array) -> Array:
            return self._places(np.array([x.ravel(), y.ravel(), np.full(x.size, height)]))

        def compute(places: Array, skipped: Flags, theirs: Array) -> Array:
            sums = self._run(self._images, places, (len(sources), 1), (skipped, theirs)).sums
            return np.matmul(sums[:, :, 0].transpose(1, 0, 2), weights).transpose(1, 0, 2)

        def batch(part: tuple[slice, slice]) -> None:
            xs, ys = np.meshgrid(x[part[1]], y[part[0]])
            found = grid.tile(places_of(xs, ys).reshape(*xs.shape, -1), outdoors[part], sources, compute)
            # Tiles share their edges. Each gives the first row and column only if there is no tile before it.
            rows, columns = (int(one.start > 0) for one in part)
            totals[part][rows:, columns:] = found[rows:, columns:]

        weights = np.ascontiguousarray(sources["weights"].transpose(0, 2, 1))
        rows, columns = np.divmod(_spread(len(y) * len(x)), len(x))
        usual = self._usual_effort(places_of(x[columns], y[rows]), math.prod(shape), for_a_map=True)
        points = min(_TILE_EFFORT / usual, _TILE_PAIRS / len(sources), math.prod(shape) / 4)
        side = grid.COARSEST * max(2, round(math.sqrt(points) / grid.COARSEST))
        down, across = (
            [slice(first, first + side + 1) for first in range(0, len(axis) - 1, side)] for axis in (y, x)
        )
        _on_all_cores(batch, list(itertools.product(down, across)), progress)
        return totals[: shape[0], : shape[1]].transpose(2, 0, 1)

    def arrivals(self, point: Array) -> list[Arrival]:
        """For each source."""
        count, each = len(self._site.sources), self._images.copy()
        place, reflected = self._places(point.reshape(3, 1)), each["order"] > 0
        each["slot"][reflected] = np.arange(reflected.sum())
        unreflected, each = each[~reflected], each[reflected]
        (direct,), _, tied = self._run(unreflected, place, (count, FACTORS))
        sums, _, tied_by_a_mirror = self._run(each, place, (len(each), 1))
        mirrored = sums[0, :, 0]
        for source in np.flatnonzero(tied | tied_by_a_mirror).tolist():
            beside, its = self._louder_side(place[0], source)[0][None], each["source"] == source
            itself = unreflected[unreflected["source"] == source]
            direct[source] = self._run(itself, beside, (count, FACTORS)).sums[0, source]
            mirrored[its] = self._run(each[its], beside, (len(each), 1)).sums[0, its, 0]
        reflections: list[list[tuple[tuple[str, ...], Array]]] = [[] for _ in range(count)]
        total = direct[:, -1].copy()
        np.add.at(total, each["source"], mirrored)
        for index in np.flatnonzero(mirrored.any(axis=1)):
            image = each[index]
            names = tuple(self._walls.names[mirror] for mirror in image["mirrors"][: image["order"]])
            reflections[image["source"]].append((names, mirrored[index]))
        losses = -np.diff(decibels(np.concatenate([direct, total[:, None]], axis=1)), axis=1, prepend=0)
        losses[:, TERMS.index("Dc")] *= -1
        return [
            Arrival(dict(zip(TERMS, terms, strict=True)), ways)
            for terms, ways in zip(losses.round(9) + 0.0, reflections, strict=True)
        ]

    def _louder_side(self, place: Array, source: int) -> tuple[Array, Array]:
        """For a tied source: the place beside this one where it is loudest, and what arrives there.

        All of its paths move together, so two that exclude each other are never both counted.
        """
        record, its = self._scene.sources[source], self._images[self._images["source"] == source]
        its["slot"] = 0
        steps = _ASIDE * np.exp(1j * math.atan2(place[1] - record["y"], place[0] - record["x"]))
        places = np.tile(place, (len(steps), 1))
        places[:, :2] += np.column_stack([steps.real, steps.imag])
        arriving = self._run(its, places, (1, 1)).sums[:, 0, 0]
        loudest = np.argmax(arriving @ record["weights"].sum(axis=0))
        return places[loudest], arriving[loudest]

    def _usual_effort(self, sample: Array, count: int, for_a_map: bool) -> float:
        """Of one place, of a sample. Refuses if `count` of them would be too much."""
        sources, efforts = len(self._site.sources), []
        nothing_known = (np.zeros((1, sources), bool), np.zeros((1, PERIODS))) if for_a_map else None
        for place in sample:
            efforts.append(self._run(self._images, place[None], (sources, 1), nothing_known).effort)
            if sum(efforts) > _SURE * MOST_EFFORT:
                break
        usual = float(np.mean(efforts))
        if usual * count > MOST_EFFORT:
            self._refuse(
                f"needs {usual * count / MOST_EFFORT:.1f} times the work that one calculation may take, "
                f"about two minutes. Of its {count:,} points it could do {int(MOST_EFFORT / usual):,}"
            )
        return usual

    def _places(self, points: Array) -> Array:
        x, y, heights = points
        ground = self._site.terrain.level(x, y)
        return np.column_stack([x - self._origin[0], y - self._origin[1], ground + heights, ground])

    def _run(
        self, some: Records, places: Array, slots: tuple[int, int], known: tuple[Flags, Array] | None = None
    ) -> _Run:
        """For a map, what is `known` of the places is given."""
        try:
            work = self._idle.get_nowait()
        except Empty:
            work = np.zeros(1, WORK)
        sums = np.zeros((len(places), *slots, BANDS))
        tied = np.zeros((len(places), len(self._site.sources)), bool)
        work["effort"] = 0
        given = known or (np.empty((0, 0), bool), np.empty((0, PERIODS)))
        compiling.run([*self._scene, work, some, *map(np.ascontiguousarray, (places, *given)), sums, tied])
        effort = float(work["effort"][0])
        if work["overflowed"][0]:
            self._refuse("has a path that crosses too many walls or contours")
        self._idle.put(work)
        return _Run(sums, effort, tied)

    def _refuse(self, cause: str) -> NoReturn:
        fewer = "Lower `reflections` under [site], or take" if self._site.method.reflections else "Take"
        raise UserError(
            f"{self._site.path}: {cause}. {fewer} fewer sources, obstacles, contours or points "
            "(for a map, --points; for a prediction, --receiver)."
        )


def _spread(count: int) -> Indices:
    """A few of so many points, of which the first few are also spread evenly."""
    golden = (np.arange(min(count // _SAMPLE + 1, _SAMPLE)) * (5**0.5 - 1) / 2 + 0.5) % 1
    return (golden * count).astype(np.intp)


def _whole_cells(axis: Array) -> Array:
    """Continued to the next point of the coarsest grid."""
    more = np.arange(1, -(len(axis) - 1) % grid.COARSEST + 1)
    return np.r_[axis, axis[-1] + more * (axis[1] - axis[0])]


def _on_all_cores(batch: Callable[[T], None], parts: list[T], progress: Progress | None) -> None:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(min(cores or 1, _MOST_THREADS))
    try:
        for done, _ in enumerate(pool.map(batch, parts), 1):
            if progress:
                progress(done / len(parts))
    finally:
        pool.shutdown(cancel_futures=True)
