"""A survey's result: each point in each period, corrected for its background and held against its limit.

HJ 706 rounds to whole decibels by GB/T 8170, a half to the even one.
"""

from lwcore.acoustics.background import K1Rule
from lwcore.acoustics.levels import tenths
from lwcore.findings import INVALID
from lwcore.inputs.readings import PERIODS
from lwcore.judging.result import Result
from lwcore.judging.tally import NEVER, OWN_MARK
from lwcore.standards.gb12348 import zones
from lwcore.surfaces import Position

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

CLOSE_ENOUGH = 4  # dB over the limit, for a reading that cannot be corrected (HJ 706 6.2)
_ALLOWANCE = {"frequent": 10, "occasional": 15}  # dB, of the maximum level over the night's limit

# Marks of a reading of the site's noise.
OTHER_PERIOD = OWN_MARK  # by the meter's clock
TONAL = OWN_MARK << 1


def whole(decibels: float) -> int:
    """To a whole decibel, a half to the even one. Readings are whole hundredths, so halves are exact."""
    units, rest = divmod(round(100 * decibels), 100)
    return units + (rest > 50 or (rest == 50 and units % 2 == 1))


class _WholeDecibels(K1Rule):
    def correction(self, margin: float) -> float:
        found = whole(margin)
        return 0 if found > self.most or found < self.least else 1 if found >= 6 else 2 if found >= 4 else 3


K1 = _WholeDecibels(least=3, most=10)  # HJ 706 5


class Point:
    """One point in one period. What does not apply is None, and so is `passes` if it cannot be told."""

    background: float | None = None
    correction: float | None = None  # subtracted
    maximum: float | None = None  # LAFmax
    maximum_limit: float | None = None
    passes: bool | None = None
    within: bool | None = None  # its limits, whatever is wrong with the survey as a whole

    def __init__(self, position: Position, zone: str, period: str, measured: float) -> None:
        self.position = position
        self.kind = position.role  # boundary or building
        self.zone = zone
        self.period = period
        self.limit = zones.limit(zone, period)
        self.measured = self.level = measured

    @property
    def rounded(self) -> int:
        """The level as it meets the limit (HJ 706 5.4)."""
        return whole(self.level)

    @property
    def is_close(self) -> bool:
        """Too close to its background to be corrected."""
        return self.background is not None and self.correction is None

    @property
    def reads_over(self) -> bool:
        """Before any correction."""
        return whole(self.measured) > self.limit


class Survey(Result):
    @property
    def has_figures(self) -> bool:
        return any(self.sums.of(*series.key).count for series in self.plan.series if series.kind == "source")

    def points(self) -> "Iterator[Point]":
        """By period, then by number."""
        for period in PERIODS:
            tally = self.sums.of("source", 0, period)
            for number in range(1, len(tally.marks) + 1):
                if tally.has(number):
                    yield self.point(number, period)

    def point(self, number: int, period: str) -> Point:
        """A boundary is judged on the site's own noise, a building on all that reaches it."""
        job, at = self.job, number - 1
        tally, noise = self.sums.of("source", 0, period), self.sums.of("background", 0, period)
        zone = job.get(f"point.{at}.zone") or job.get("site.zone")
        point = Point(self.plan.surface.position(number), zone, period, tally.levels[at] / 100)
        if noise.has(number):
            point.background = noise.levels[at] / 100
            if whole(point.measured - point.background) >= K1.least:
                point.correction = K1.correction(point.measured - point.background)
                point.level = point.measured - point.correction
        over = whole(point.level - point.limit) if point.is_close else point.rounded - point.limit
        if over <= (CLOSE_ENOUGH if point.is_close else 0):
            point.within = True
        elif point.kind == "building" or point.correction is not None:
            point.within = False
        if tally.noted[at] != -NEVER:
            point.maximum = tally.noted[at] / 100
        if period == "night":
            noise_kind = job.get("site.noise", "frequent") if point.kind == "boundary" else "occasional"
            point.maximum_limit = point.limit + _ALLOWANCE[noise_kind]
            if tenths(point.maximum or 0) > 10 * point.maximum_limit:
                point.within = False
            elif point.maximum is None and job.get("site.noise") and point.within:
                point.within = None  # the job says that there are events, and their maxima are not known
        elif tally.marks[at] & OTHER_PERIOD and point.within and point.rounded > zones.limit(zone, "night"):
            point.within = None  # by the meter's clock it is the night's limit that holds
        if point.within is not None and self.earned(under=True) is not None:
            point.passes = point.within
        elif point.within is False and self.verdict != INVALID:
            point.passes = False
        return point


def each_point(result: Result) -> "Iterator[Point]":
    """One at a time. Another method's result has none."""
    return result.points() if isinstance(result, Survey) else iter(())


def points_of(result: Result) -> list[Point]:
    return list(each_point(result))
