"""What arrives at many receivers from every source of a site, on all of the computer's cores."""

import os
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from queue import SimpleQueue
from typing import NoReturn

import numpy as np

from lwmeter.errors import UserError
from lwmeter.substation.model.site import Site
from lwmeter.substation.model.spectra import Array, decibels
from lwmeter.substation.propagation import compiling, images, scene
from lwmeter.substation.propagation.records import BANDS, FACTORS, PERIODS, WORK, Records
from lwmeter.substation.propagation.walls import Walls

# In the order in which they are applied. The last is what reflections add, so it is 0 or less.
TERMS = ("Adiv", "Dc", "Aatm", "Agr", "Abar", "Amisc", "Arefl")

# The kernels count their steps, so a site is refused or not whatever the computer. See tools/bench_map.py.
MOST_EFFORT = 4e10
MOST_PAIRS = 2_000_000  # of a source and a receiver's point, whose octaves are all kept

_BATCH_EFFORT = 5e6  # a few hundredths of a second
_BATCH_PAIRS = 20_000
_SAMPLE = 16  # points that are tried before the rest
_SURE = 0.05  # of the most effort: a sample that takes so much need not go on

Progress = Callable[[float], None]  # is told the share that is done


@dataclass(frozen=True)
class Arrival:
    """One source at one point, for a power of 1."""

    terms: dict[str, Array]  # by octave, in dB. Over a surface, a term is what it does to the sum
    reflections: list[tuple[tuple[str, ...], Array]]  # the surfaces in their order, and the energy by octave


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
        arriving = np.empty((points.shape[1], len(self._site.sources), BANDS))
        self._compute(points, False, arriving, lambda sums: sums, progress)
        return arriving.transpose(1, 2, 0)

    def energies(self, points: Array, progress: Progress | None = None) -> Array:
        """Periods × points: the A-weighted energy of all sources. It spends less on what matters less."""
        weights = self._scene.sources["weights"].transpose(1, 0, 2).reshape(PERIODS, -1)
        totals = np.empty((points.shape[1], PERIODS))
        self._compute(
            points,
            True,
            totals,
            lambda sums: np.einsum("pk,tk->pt", sums.reshape(len(sums), -1), weights),
            progress,
        )
        return totals.T

    def arrivals(self, point: Array) -> list[Arrival]:
        """For each source."""
        count, each = len(self._site.sources), self._images.copy()
        place, reflected = self._places(point.reshape(3, 1)), each["order"] > 0
        each["slot"][reflected] = np.arange(reflected.sum())
        direct = self._run(each[~reflected], place, False, (count, FACTORS))[0][0]
        each = each[reflected]
        mirrored = self._run(each, place, False, (len(each), 1))[0][0, :, 0]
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

    def _compute(
        self,
        points: Array,
        thrifty: bool,
        out: Array,
        reduced: Callable[[Array], Array],
        progress: Progress | None,
    ) -> None:
        places, count = self._places(points), points.shape[1]

        def batch(chosen: np.ndarray) -> float:
            sums, effort = self._run(self._images, places[chosen], thrifty, (len(self._site.sources), 1))
            out[chosen] = reduced(sums[:, :, 0])
            return effort

        sample, efforts = _spread(count), []
        for point in sample:
            efforts.append(batch(np.array([point])))
            if sum(efforts) > _SURE * MOST_EFFORT:
                break
        rest = np.delete(np.arange(count), sample[: len(efforts)])
        usual = max(float(np.mean(efforts)), 1) if count else 1
        self._check_effort(usual * count, count)
        size = int(max(1, min(_BATCH_EFFORT / usual, _BATCH_PAIRS / len(self._site.sources))))
        batches = [rest[first : first + size] for first in range(0, len(rest), size)]
        for done, _ in enumerate(_on_all_cores(batch, batches), 1):
            if progress and done < len(batches):
                progress(done / len(batches))
        if progress:
            progress(1)

    def _places(self, points: Array) -> Array:
        x, y, heights = points
        ground = self._site.terrain.level(x, y)
        return np.column_stack([x - self._origin[0], y - self._origin[1], ground + heights, ground])

    def _run(
        self, some: Records, places: Array, thrifty: bool, slots: tuple[int, int]
    ) -> tuple[Array, float]:
        """The sums, and the effort that they took."""
        work = np.zeros(1, WORK) if self._idle.empty() else self._idle.get()
        sums = np.zeros((len(places), *slots, BANDS))
        work["effort"] = 0
        compiling.run([*self._scene, work, some, places, sums], thrifty)
        effort = float(work["effort"][0])
        if work["overflowed"][0]:
            self._refuse("has a path that crosses too many walls or contours")
        self._idle.put(work)
        return sums, effort

    def _check_effort(self, effort: float, points: int) -> None:
        if effort > MOST_EFFORT:
            fewer = int(points * MOST_EFFORT / effort)
            self._refuse(
                f"needs {effort / MOST_EFFORT:.1f} times the work that one calculation may take, "
                f"about two minutes. Of its {points:,} points it could do {fewer:,}"
            )

    def _refuse(self, cause: str) -> NoReturn:
        fewer = "Lower `reflections` under [site], or take" if self._site.method.reflections else "Take"
        raise UserError(
            f"{self._site.path}: {cause}. {fewer} fewer sources, obstacles, contours or points "
            "(for a map, --points; for a prediction, --receiver)."
        )


def _spread(count: int) -> np.ndarray:
    """A few of so many points, of which the first few are also spread evenly."""
    golden = (np.arange(_SAMPLE) * (5**0.5 - 1) / 2 + 0.5) % 1
    return np.array(list(dict.fromkeys((golden * count).astype(int))) if count else [], dtype=int)


def _on_all_cores(batch: Callable[[np.ndarray], float], batches: list[np.ndarray]) -> Iterator[float]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(cores or 1)
    try:
        yield from pool.map(batch, batches)
    finally:
        pool.shutdown(cancel_futures=True)
