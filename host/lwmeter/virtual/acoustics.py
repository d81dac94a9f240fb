"""From a source's sound power to the pressure at a point, by geometrical acoustics.

Nothing here knows a measurement surface, a correction or any other part of a standard, so a method that is
tried in these fields shows its real errors. Metres; the floor is at z = 0 and reflects all sound.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import NDArray

from lwmeter.virtual.sound import HERTZ, Spectrum

Floats = NDArray[np.float64]
Point = tuple[float, float, float]

PICOWATT = 1e-12
SPEED = 343.2  # m/s, at 20 °C
IMPEDANCE = 413.3  # Pa s/m, at 20 °C and 101.325 kPa

# Paths are followed at these frequencies, and interpolated between them.
OCTAVES = 1000 * 2.0 ** np.arange(-5, 5)
# What a metre of air at 20 °C and 50 % takes of the energy, in nepers, from ISO 9613-1's dB/km.
_AIR = np.array([0.03, 0.12, 0.45, 1.32, 2.73, 4.66, 9.86, 29.4, 104, 360]) / 4343
_LOG_HERTZ = np.log2(np.maximum(HERTZ, 1))
_BEAMING = np.interp(np.log2(OCTAVES), np.log2([125, 4000]), [1, 2])  # the power of a panel's cosine

# A face's axis, and the way that it looks along it.
FACES = {"+x": (0, 1), "-x": (0, -1), "+y": (1, 1), "-y": (1, -1), "top": (2, 1)}

_SPECULAR_REACH = 4  # in cube roots of the volume: about 270 images
_FAINTEST_IMAGE = 1e-4
_PATCH = 0.25
_MOST_PATCHES = 12  # along one edge of a face
_NEAREST = 0.05  # no microphone gets nearer to a source than this


@dataclass(frozen=True)
class Room:
    """A box with a rigid floor. Walls and ceiling absorb the share `absorption`, but for the `rigid` ones.

    Early reflections are specular. Later ones have been scattered, and fill the room evenly.
    """

    low: tuple[float, ...]  # two opposite corners
    high: tuple[float, ...]
    absorption: tuple[float, ...]  # at each of OCTAVES
    rigid: tuple[str, ...] = ()

    @classmethod
    def outdoors(cls) -> Self:
        return cls((-500, -500, 0), (500, 500, 500), (1.0,) * len(OCTAVES))

    def with_wall(self, face: str, at: float) -> Self:
        """The room shifted, or its ceiling lowered, so that a rigid wall stands at the coordinate `at`."""
        axis, way = FACES[face]
        low, high = list(self.low), list(self.high)
        near, far = (high, low) if way > 0 else (low, high)
        if axis < 2 and not any(FACES[other][0] == axis for other in self.rigid):
            far[axis] += at - near[axis]
        near[axis] = at
        return replace(self, low=tuple(low), high=tuple(high), rigid=(*self.rigid, face))

    def with_mean_absorption(self, mean: Floats) -> Self:
        """`mean` is taken over all six surfaces."""
        boundary = 2 * sum(self.volume / side for side in self._sides)
        return replace(self, absorption=tuple(np.minimum(1, mean * boundary / self._soft_area)))

    def with_reverberation(self, seconds: Floats) -> Self:
        """Walls with which the late sound falls by 60 dB in `seconds`, as far as the air allows."""
        by_walls = np.maximum(0, math.log(1e6) / (SPEED * seconds) - _AIR)
        return replace(self, absorption=tuple(1 - np.exp(-by_walls * 4 * self.volume / self._soft_area)))

    @property
    def volume(self) -> float:
        return math.prod(self._sides)

    def images(self, point: Point) -> tuple[Floats, Floats]:
        """The point's mirror images, and the share of the energy that gets to each, by octave.

        The point itself comes first, then its image in the floor. Mirroring the microphone instead of the
        source keeps each ray's direction as it leaves the source.
        """
        rows = [np.array(list(self._row(axis, point[axis]))) for axis in range(3)]
        grid = np.stack(
            [row[index] for row, index in zip(rows, np.indices(list(map(len, rows))), strict=True)]
        )
        places, losses = grid[..., 0].reshape(3, -1).T, grid[..., 1].sum(axis=0).ravel()
        near = np.linalg.norm(places - point, axis=1) < self._reach
        near[:2] = True
        shares = (1 - np.array(self.absorption)) ** losses[near, None]
        heard = shares.max(axis=1) > _FAINTEST_IMAGE
        return places[near][heard], shares[heard]

    def late(self) -> Floats:
        """The intensities that a watt gives by all paths longer than those of `images`, summed.

        There is one image in each room's volume, so the shell at r sends dr/V, less what the way has taken.
        """
        return np.asarray(np.exp(-self._decay * self._reach) / (self._decay * self.volume))

    def reverberation(self) -> Floats:
        """The seconds in which the late sound falls by 60 dB."""
        return np.asarray(math.log(1e6) / (SPEED * self._decay))

    @property
    def _decay(self) -> Floats:
        """Nepers a metre."""
        reflected = np.maximum(1 - np.array(self.absorption), 1e-12)
        return np.asarray(_AIR - np.log(reflected) * self._soft_area / (4 * self.volume))

    @property
    def _sides(self) -> list[float]:
        return [high - low for low, high in zip(self.low, self.high, strict=True)]

    @property
    def _soft_area(self) -> float:
        return sum(
            self.volume / self._sides[axis] for face, (axis, _) in FACES.items() if face not in self.rigid
        )

    @property
    def _reach(self) -> float:
        return _SPECULAR_REACH * math.cbrt(self.volume)

    def _row(self, axis: int, at: float) -> Iterator[tuple[float, int]]:
        """The images along one axis, each with its number of reflections that absorb."""
        low, side = self.low[axis], self._sides[axis]
        soft = [way for face, (its, way) in FACES.items() if its == axis and face not in self.rigid]
        yield at, 0
        for order in range(1, math.ceil(self._reach / side) + 2):
            for way in (-1, 1):
                inside = side - (at - low) if order % 2 else at - low
                first, second = (order + 1) // 2, order // 2
                yield low + way * order * side + inside, first * (way in soft) + second * (-way in soft)


@dataclass(frozen=True)
class Panel:
    """A flat face that radiates noise from patches that are independent of one another.

    The intensity goes as the cosine of the angle from its normal, to a power that rises with frequency.
    """

    face: str
    low: Point  # the corners of the box whose face it is
    high: Point
    power: Spectrum  # watts

    def mean_square(self, room: Room, point: Point) -> Spectrum:
        axis, way = FACES[self.face]
        images, shares = room.images(point)
        patches = self._patches()
        in_front = way * (images[:, axis] - patches[0, axis]) > 0
        rays = images[in_front, None] - patches
        distances = np.maximum(np.linalg.norm(rays, axis=2, keepdims=True), _NEAREST)
        cosines = way * rays[..., axis, None] / distances
        spread = (_BEAMING + 1) * cosines**_BEAMING / (2 * np.pi * distances**2)
        early = ((spread * np.exp(-_AIR * distances)).mean(axis=1) * shares[in_front]).sum(axis=0)
        return IMPEDANCE * self.power * _smoothly(early + room.late())

    def _patches(self) -> Floats:
        axis, way = FACES[self.face]
        rows = []
        for low, high in zip(self.low, self.high, strict=True):
            count = min(_MOST_PATCHES, math.ceil((high - low) / _PATCH))
            rows.append(low + (high - low) * (np.arange(count) + 0.5) / count)
        rows[axis] = np.array([(self.high if way > 0 else self.low)[axis]])
        return np.array(list(itertools.product(*rows)))


@dataclass(frozen=True)
class Monopole:
    """A small source. Its sound interferes with the floor's reflection, so a tone has lobes and nulls."""

    at: Point
    power: Spectrum  # watts, as it radiates where it is

    def mean_square(self, room: Room, point: Point) -> Spectrum:
        images, shares = room.images(point)
        distances = np.maximum(np.linalg.norm(images - self.at, axis=1, keepdims=True), _NEAREST)
        paths = shares * np.exp(-_AIR * distances) / (4 * np.pi * distances**2)
        sounding = np.flatnonzero(self.power)  # of a tone, just one of all the frequencies
        wavenumber = 2 * np.pi * HERTZ[sounding] / SPEED
        direct, reflected = _smoothly(paths[0], sounding), _smoothly(paths[1], sounding)
        phase = wavenumber * (distances[1] - distances[0])
        pair = direct + reflected + 2 * np.sqrt(direct * reflected) * np.cos(phase)
        # The reflection also loads the source: by this factor the pair radiates more than two apart would.
        loading = 1 + np.sinc(2 * wavenumber * self.at[2] / np.pi)
        rest = _smoothly(paths[2:].sum(axis=0) + room.late(), sounding)
        heard = IMPEDANCE * self.power
        heard[sounding] *= pair / loading + rest
        return heard


Source = Sequence[Panel | Monopole]


def mean_square(source: Source, room: Room, point: Point) -> Spectrum:
    """Of the sound pressure at `point`, in Pa²."""
    return sum((part.mean_square(room, point) for part in source), np.zeros_like(HERTZ))


def _smoothly(by_octave: Floats, among: NDArray[np.intp] | slice = slice(None)) -> Spectrum:
    return np.asarray(np.interp(_LOG_HERTZ[among], np.log2(OCTAVES), by_octave))
