"""T20 and T30 of a decay curve, and whether they can be trusted."""

import math

from lwcore.acoustics.reverberation.decays import (
    BENT,
    NEAR,
    OVERLOAD,
    QUIET,
    SHORT,
    STEP,
    TRUSTED,
    bandwidth,
    shortest,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.acoustics.reverberation.curves import Curve, Points

_FIRST = 5  # dB down, where every fit begins
_STEADY = -2  # dB: above this a noise may still be on
_DIRECT = 15  # dB: a curve that drops this far at once is mostly the sound that came straight from the source
# A curve is bent if its second 10 dB take 30 % more or less time than its first, or T30 is 10 % from T20.
_HALVES, _CURVATURE = 0.26, 0.1
# Chance adds to each. Two to three standard deviations, times the root of B T: impulse, then noise.
_HALVES_BY_CHANCE, _CURVATURE_BY_CHANCE = (5.5, 15), (2, 3.5)


class Fit:
    """One band of one decay. The times are seconds, or None where there is no figure."""

    def __init__(self, curve: "Curve", band: str, bands: str, overload: bool = False) -> None:
        self.t20: float | None = None
        self.t30: float | None = None
        self.doubt = QUIET
        line = _line(curve, _FIRST, 25)
        if line is None:
            if curve.reaches(25, 1) and curve.points:  # loud enough, but gone within a step or two
                self.doubt = NEAR if _lingers(curve) else SHORT
        elif curve.reaches(25, line.pace):
            self.t20 = line.seconds
            longer = _line(curve, _FIRST, 35)
            if longer and curve.reaches(35, longer.pace):
                self.t30 = longer.seconds
            if line.seconds < shortest(band, bands):
                self.doubt = SHORT
            elif line.highest < -_DIRECT:
                self.doubt = NEAR
            else:
                self.doubt = BENT if self._bent(curve, line.seconds, bandwidth(band, bands)) else TRUSTED
        if overload and self.doubt != QUIET:
            self.doubt = OVERLOAD

    def _bent(self, curve: "Curve", t20: float, hertz: float) -> bool:
        chance, kind = 1 / math.sqrt(hertz * t20), 0 if curve.impulse else 1
        if self.t30 and abs(math.log(self.t30 / t20)) > _CURVATURE + chance * _CURVATURE_BY_CHANCE[kind]:
            return True
        early, late = _line(curve, _FIRST, 15), _line(curve, 15, 25)
        if early and late:
            return abs(math.log(late.pace / early.pace)) > _HALVES + chance * _HALVES_BY_CHANCE[kind]
        return False


class _Line:
    """By least squares. Each point counts for the time that it stands for, since bins differ in length."""

    def __init__(self, points: "Points", first: int, last: int) -> None:
        self.span = first, last
        origin = points[first][0]
        weight = x = y = xx = xy = 0.0
        for n in range(first, last):
            step, level = points[n]
            step -= origin
            share = points[min(n + 1, len(points) - 1)][0] - points[max(n - 1, 0)][0]
            weight += share
            y += share * level
            share *= step
            x += share
            xx += share * step
            xy += share * level
        slope = (xy - x * y / weight) / (xx - x * x / weight)
        self.pace = -1 / slope if slope < 0 else 0.0  # steps a decibel
        self.seconds = 60 * self.pace * STEP
        self.zero = origin + (x + y * self.pace) / weight  # the step at which it is at 0 dB
        self.highest = (self.zero - origin) / self.pace if self.pace else 0.0


def _line(curve: "Curve", top: int, bottom: int) -> "_Line | None":
    """Through the curve from `top` to `bottom` dB down, if it gets that far and has points between."""
    points = curve.points
    last = _count_above(points, -bottom)
    first = last
    while first and points[first - 1][1] <= -top:
        first -= 1
    if last == len(points):
        return None
    earliest = 0
    if not curve.impulse:  # it is ragged, so it may cross either limit many times. Begin with too much.
        first, last = _count_above(points, -top), last + 1
        # The window after the last loud one may still hold some direct sound, which stops at once.
        earliest = max([n + 2 for n in range(first) if points[n][1] > _STEADY] or [0])
        first = max(first, earliest)
    line = None
    for _ in range(1 if curve.impulse else 3):
        if line:  # the line says where the limits are
            first = max(earliest, _count_before(points, line.zero + top * line.pace))
            last = _count_before(points, line.zero + bottom * line.pace)
            if (first, last) == line.span:
                break
        if last - first < 2:
            break
        line = _Line(points, first, last)
        if not line.pace:
            return None
    return line


def _count_above(points: "Points", level: int) -> int:
    """The points before the curve first stays under `level` for two in a row, or for its last."""
    for n, point in enumerate(points):
        if point[1] < level and (n + 1 == len(points) or points[n + 1][1] < level):
            return n
    return len(points)


def _count_before(points: "Points", step: float) -> int:
    count = 0
    while count < len(points) and points[count][0] < step:
        count += 1
    return count


def _lingers(curve: "Curve") -> bool:
    """Whether the room is still heard long after the curve has dropped."""
    return len(curve.points) - _count_above(curve.points, -25) > 8
