"""Noise at a site's boundary (GB 12348) and at sensitive buildings (GB 3096), for DL/T 1518 10.3.

HJ 706 governs the background correction. It rounds to whole decibels by GB/T 8170, a half to the even one.
"""

from lwcore import zones
from lwcore.background import Rule
from lwcore.findings import INFO, INVALID, UPPER_BOUND, WARNING
from lwcore.levels import tenths
from lwcore.requirements import MET, NOT_SHOWN, advice, must, tester
from lwcore.result import Result
from lwcore.tally import NEVER, OTHER_PERIOD, TONAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement, Test
    from lwcore.sums import Sums
    from lwcore.surfaces import Position

STANDARD = "GB 12348-2008"
LAYOUT = "gb12348"

_CLAUSE = "DL/T 1518 10.3"
_ALLOWANCE = {"frequent": 10, "occasional": 15}  # of the maximum level over the night's limit
_CLOSE_ENOUGH = 4  # dB over the limit, for a reading that cannot be corrected (HJ 706 6.2)


def requirements() -> "Iterator[Requirement]":
    yield must("readings.instrument_class", "GB 12348 5.1.1", grade=2)
    yield must("own.class_for_quiet", "GB 12348 5.1.1", under=35, grade=1)
    yield must("readings.in_range", "GB 12348 5.1.1")
    yield must("readings.drift", _CLAUSE, most=0.5)
    yield must("site.wind", _CLAUSE, under=5)
    yield must("site.dry", _CLAUSE)
    yield tester("boundary_position", _CLAUSE, outside=1, height=1.2)
    yield must("readings.positions_read", _CLAUSE)
    yield must("omissions.every_point", _CLAUSE, WARNING)
    yield must("own.periods", _CLAUSE, WARNING, day=6, night=22)
    yield tester("steady_noise", _CLAUSE)
    yield must("readings.duration", _CLAUSE, least=60)
    yield must("own.backgrounds", "HJ 706 5, 6", UPPER_BOUND, least=BACKGROUND.least, over=_CLOSE_ENOUGH)
    yield must("own.maxima_read", _CLAUSE)
    yield must("own.limits", _CLAUSE, WARNING)
    yield advice("own.tones")
    yield advice("equipment.verified", months=24)
    yield advice("site.windscreen")
    yield advice("record.all_used")


def whole(decibels: float) -> int:
    """To a whole decibel, a half to the even one. Readings are whole hundredths, so halves are exact."""
    units, rest = divmod(round(100 * decibels), 100)
    return units + (rest > 50 or (rest == 50 and units % 2 == 1))


class _WholeDecibels(Rule):
    def correction(self, margin: float) -> float:
        found = whole(margin)
        return 0 if found > 10 or found < 3 else 1 if found >= 6 else 2 if found >= 4 else 3


BACKGROUND = _WholeDecibels(least=3)


class Point:
    """One point in one period. What does not apply is None, and so is `passes` if it cannot be told."""

    background: float | None = None
    correction: float | None = None  # subtracted
    maximum: float | None = None  # LAFmax
    maximum_limit: float | None = None
    passes: bool | None = None
    within: bool | None = None  # its limits, whatever is wrong with the survey as a whole

    def __init__(self, position: "Position", zone: str, period: str, measured: float) -> None:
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


class Survey(Result):
    @property
    def has_figures(self) -> bool:
        return any(self.sums.of(*series.key).count for series in self.plan.series if series.kind == "source")

    def points(self) -> "Iterator[Point]":
        """By period, then by number. They are made as they are asked for, to spare the meter's heap."""
        for period in ("day", "night"):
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
            if whole(point.measured - point.background) >= BACKGROUND.least:
                point.correction = BACKGROUND.correction(point.measured - point.background)
                point.level = point.measured - point.correction
        over = whole(point.level - point.limit) if point.is_close else point.rounded - point.limit
        if over <= (_CLOSE_ENOUGH if point.is_close else 0):
            point.within = True
        elif point.kind == "building" or point.correction is not None:
            point.within = False
        if tally.extra[at] != -NEVER:
            point.maximum = tally.extra[at] / 100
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


def points_of(result: Result) -> list[Point]:
    """None in another method's result."""
    return list(result.points()) if isinstance(result, Survey) else []


def calculate(plan: "Plan", sums: "Sums") -> Result:
    result = Survey(plan, sums, with_a=False)
    result.channels, result.levels = (), {}
    result.findings.add("figures-unchecked", INFO, "")
    for series in plan.series:
        if series.last:  # a reading under the limit passes without a background
            taken, read = sums.of("source", 0, series.period), sums.of(*series.key)
            series.numbers = [
                number
                for number in series.numbers
                if read.has(number) or not taken.has(number) or _is_over(result.point(number, series.period))
            ]
    return result


def class_for_quiet(test: "Test", *, under: float, grade: int) -> str | None:
    if not any(tenths(point.measured) < tenths(under) for point in _points(test)):
        return None
    declared = test.job.get("instrument.class")
    return NOT_SHOWN if declared is None else test.at_most("class-for-quiet", declared, grade)


def periods(test: "Test", *, day: int, night: int) -> str:
    """A session's clock can tell. A sheet's word is taken."""
    for period in ("day", "night"):
        others = test.result.sums.of("source", 0, period).marked_with(OTHER_PERIOD)
        if others:
            test.breaks("period-mismatch", subject=period, positions=others)
    return MET if test.job.get("measurement.started") else test.wants()


def backgrounds(test: "Test", *, least: int, over: int) -> str:
    for point in _points(test):
        here = [point.position.number]
        if point.kind == "building" or not _is_over(point) or point.correction is not None:
            continue
        if point.background is None:
            test.lacks("missing-reading", severity=UPPER_BOUND, subject="background", positions=here)
        elif whole(point.level - point.limit) > over:
            test.breaks(
                "point-unjudged",
                point.measured - point.background,
                least,
                subject=point.period,
                positions=here,
            )
        else:
            test.notes(
                "point-near-background",
                point.measured - point.background,
                over,
                subject=point.period,
                positions=here,
            )
    return MET


def maxima_read(test: "Test") -> str | None:
    state = None
    for point in _points(test):
        if point.period == "night":
            state = MET
            if point.maximum is None:
                test.lacks("maximum-missing", positions=[point.position.number])
    return state


def limits(test: "Test") -> str:
    state = MET if test.result.has_figures else NOT_SHOWN
    for point in _points(test):
        if point.within is False:
            test.breaks("point-fails", subject=point.period, positions=[point.position.number])
        elif point.within is None:
            state = NOT_SHOWN
    return state


def tones(test: "Test") -> None:
    """GB 12348 adds nothing for a tone, but it is what neighbours complain of."""
    for period in ("day", "night"):
        tonal = test.result.sums.of("source", 0, period).marked_with(TONAL)
        if tonal:
            test.notes("tone-at-point", subject=period, positions=tonal)


def _is_over(point: Point) -> bool:
    return whole(point.measured) > point.limit


def _points(test: "Test") -> "Iterator[Point]":
    assert isinstance(test.result, Survey)
    return test.result.points()
