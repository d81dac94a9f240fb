"""GB/T 21271: sound power by Annex B, and the level at the work station. Levels are in dB, areas in m²."""

from lwcore.acoustics.levels import decibels, tenths
from lwcore.findings import UPPER_BOUND, WARNING
from lwcore.judging.corrections import find_k2, is_diffuse, over_surface
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.spectrum import sum_up
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.certificates import ReferenceCalibrated
from lwcore.rules.free_field import FreeField, InverseSquare, WallsFurther
from lwcore.rules.k2 import K2, K2Forecast, OuterArea
from lwcore.rules.omissions import EnoughLeft, Grounds
from lwcore.rules.readings import OuterRead, PositionsRead, ReferenceRead
from lwcore.rules.record import POWER_LIMITS, PRESSURE_LIMITS, AllUsed
from lwcore.rules.room import DataAgree, Proportions, RoomData
from lwcore.rules.spectrum import WholeSpectrum
from lwcore.rules.surface import Distance
from lwcore.rules.tester import ReferenceStandard, Tester
from lwcore.standards.gb21271 import common, rules
from lwcore.standards.gb21271.common import MOST_K2

# The positions read these two too.
SIZE = rules.SizeAtMost("8.3.3", most=common.LARGE)
CLEARANCE = rules.Clearance("B.1.3", least=0.5)

REQUIREMENTS = (
    FreeField("5.1, 5.2", severity=UPPER_BOUND, most=MOST_K2),
    common.WEATHER_AND_REFLECTORS,
    K2Forecast("5.2, B.2.3", severity=UPPER_BOUND, most=MOST_K2),
    K2("5.2, B.2.3", severity=UPPER_BOUND, most=MOST_K2),
    common.INSTRUMENTS_AND_PUMP,
    WholeSpectrum("8.1"),
    Tester("8.3.2, B.1.1", name="pump_box"),
    SIZE,
    common.RECORD,
    Tester("A.1", name="outside_near_field"),
    WallsFurther("A.1", severity=WARNING, times=3, lowest=True),
    common.CUBIC,
    Tester("A.2.1.1", name="plane_quiet"),
    Tester("A.2.1.2", name="plane_half_wave"),
    rules.WeatherEffects("A.2.2"),
    ReferenceStandard("6.1, A.3.1"),
    ReferenceCalibrated("A.3.1"),
    ReferenceRead("A.3.2"),
    rules.ReferenceInPlace("A.3.2"),
    RoomData("A.4.1"),
    rules.SabineTemperature("A.4.3", severity=WARNING, coldest=15, hottest=30),
    rules.SabineRoom("A.4.3", severity=WARNING),
    Proportions("A.4.4", under=3, ways=("two-surface",)),
    OuterArea("A.4.4", least=2),
    OuterRead("A.4.4"),
    Distance("B.1.2", least=0.25),
    rules.DistanceListed("B.1.2", severity=WARNING, distances=(0.25, 0.5, 1, 2, 4, 8)),
    CLEARANCE,
    PositionsRead("B.1.2, B.1.3, B.1.4"),
    Grounds("B.1.5"),
    rules.FewerPositions("B.1.5", most=0.5),
    EnoughLeft("B.1.5", least=2),
    common.MEASUREMENT,
    DataAgree(ADVICE, within=1),
    InverseSquare(ADVICE),
    AllUsed(ADVICE, uses=(POWER_LIMITS, PRESSURE_LIMITS)),
)


def sound_power(mean: float, k2: float, area: float) -> float:
    """Formulas B.7 and B.8: LWA = (L'pA - K1A - K2A) + 10 lg(Sm / 1 m²). `mean` is already less K1A."""
    return mean - k2 + decibels(area)


def emission_level(power: float, area: float) -> float:
    """9.2, formula 2: LpWSA = LWA - 10 lg(SWS / 1 m²), with the surface at 1 m."""
    return power - decibels(area)


def calculate(plan: Plan, sums: Sums) -> Result:
    result = common.begin(plan, sums)
    find_k2(result)  # Annex A
    for level in result.each_level():  # B.2.3: no more than the limit is subtracted
        if is_diffuse(result, level) or tenths(level.k2 or 0) > tenths(MOST_K2):
            level.k2 = MOST_K2
    over_surface(result, sound_power)
    sum_up(result)
    if result.LWA is not None and plan.emission_area:
        result.LpA_emission = emission_level(result.LWA, plan.emission_area)
    return result


METHOD = Method(common.STANDARD, REQUIREMENTS, common.K1, calculate)
