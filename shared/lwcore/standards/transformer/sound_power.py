"""GB/T 1094.10 is an application of ISO 3746, whose limits stand in for its own. Levels are in dB."""

from lwcore.acoustics.background import Formula
from lwcore.acoustics.levels import decibels
from lwcore.findings import INFO, UPPER_BOUND, WARNING
from lwcore.judging.corrections import find_k2, over_surface
from lwcore.judging.method import Method
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import Evidence
from lwcore.judging.result import Result
from lwcore.judging.spectrum import sum_up
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.background import Margin
from lwcore.rules.certificates import Verified
from lwcore.rules.durations import Duration
from lwcore.rules.free_field import FreeField, WallsBeyond
from lwcore.rules.instruments import Drift, InRange, InstrumentClass
from lwcore.rules.k2 import K2A, AllowedWay, K2Forecast
from lwcore.rules.omissions import NoOmission
from lwcore.rules.readings import BackgroundsRead, PositionsRead
from lwcore.rules.record import POWER_LIMITS, PRESSURE_LIMITS, AllUsed
from lwcore.rules.room import DataAgree, EnoughDecays, Fits, RoomData
from lwcore.rules.spectrum import Tones, WholeSpectrum
from lwcore.rules.tester import Tester
from lwcore.rules.weather import Dry, Wind, Windscreen


class SomeBackgrounds(BackgroundsRead):
    """With none at all, nothing is subtracted."""

    name, exceptions = "some_backgrounds", (WARNING,)

    def examine(self, test: Evidence) -> Outcome:
        """Too few only warn"""
        return self.complete(
            Outcome(self), test, WARNING if test.sums.of("background").count else self.severity
        )


STANDARD = "DL/T 1518-2016"
CLAUSE = "10.1.1"
MOST_K2 = 7
SIGMA = 4.0  # for a source with tones
K1 = Formula(least=3, most=10)

# The positions read these two too.
WAYS = AllowedWay(CLAUSE, ways=("free-field", "absorption", "reverberation"))
DURATION = Duration(ADVICE, least=10)

REQUIREMENTS = (
    InstrumentClass(CLAUSE, grade=1),
    InRange(CLAUSE),
    Drift(CLAUSE, most=0.3),
    Tester(CLAUSE, name="contour_distance"),
    PositionsRead(CLAUSE),
    NoOmission(CLAUSE),
    SomeBackgrounds(CLAUSE, severity=UPPER_BOUND),
    Margin(CLAUSE, severity=UPPER_BOUND, least=K1.least),
    WAYS,
    FreeField(CLAUSE, most=MOST_K2),
    RoomData(CLAUSE),
    K2Forecast(CLAUSE, most=MOST_K2),
    K2A(CLAUSE, most=MOST_K2),
    WholeSpectrum(CLAUSE),
    DURATION,
    Verified(ADVICE, months=24),
    WallsBeyond(ADVICE, metres=3),
    Wind(ADVICE, under=5),
    Windscreen(ADVICE),
    Dry(ADVICE),
    Fits(ADVICE, wall=0.5),
    DataAgree(ADVICE, within=1),
    EnoughDecays(ADVICE, least=3),
    Tones(ADVICE),
    AllUsed(ADVICE, uses=(POWER_LIMITS, PRESSURE_LIMITS, "surface.contour_length")),
)


def sound_power(mean: float, k2: float, area: float) -> float:
    """LWA = (LpA - K) + 10 lg(S / 1 m²), with the contour's area. `mean` is already less the background."""
    return mean - k2 + decibels(area)


def calculate(plan: Plan, sums: Sums) -> Result:
    result = Result(plan, sums)
    result.findings.add("no-conformity", INFO, CLAUSE)
    find_k2(result)
    over_surface(result, sound_power)
    sum_up(result)
    result.sigma = SIGMA
    return result


METHOD = Method(STANDARD, REQUIREMENTS, K1, calculate)
