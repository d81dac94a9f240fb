"""GB/T 9068 in an essentially free field, clauses 7.1 and 8.1. Levels are in dB, and areas in m²."""

from lwcore.acoustics.levels import decibels
from lwcore.findings import WARNING
from lwcore.judging.corrections import find_k2, over_surface
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.certificates import ReferenceCalibrated
from lwcore.rules.extent import Spread, SpreadByCount
from lwcore.rules.free_field import FreeField, InverseSquare, WallsFurther
from lwcore.rules.k2 import K2, AllowedWay, K2Forecast, OuterArea
from lwcore.rules.omissions import NoOmission
from lwcore.rules.readings import OuterRead, PositionsRead, ReferenceRead
from lwcore.rules.record import POWER_LIMITS, PRESSURE_LIMITS, AllUsed
from lwcore.rules.room import DataAgree, Fits, Proportions, RoomData
from lwcore.rules.surface import Distance, Radius, RadiusRange, ReflectingPlane
from lwcore.rules.tester import PlaneExtends, ReferenceStandard, Tester
from lwcore.rules.weather import Dry, Wind, Windscreen
from lwcore.standards.gb9068 import common, rules
from lwcore.standards.gb9068.work_stations import StationMargin, StationsRead, UnitResult

MOST_K2 = 4  # A.1

DURATION = rules.DurationOver("7.1.5", over=30)  # the positions read this too

REQUIREMENTS = (
    common.ADVERSE_CONDITIONS,
    common.MARGIN,
    Tester("4.3.1", name="no_reflectors"),
    PlaneExtends("4.3.1", metres=0.5),
    rules.PlaneAbsorption("4.3.1", under=0.1),
    InverseSquare("4.3.2", anechoic=(1.5, 1, 1.5), hemi_anechoic=(2.5, 2, 3)),  # Table 2
    rules.SurfacesAgree("4.3.2", within=0.5),
    OuterRead("4.3.2"),
    common.INSTRUMENTS,
    ReferenceStandard("5.1"),
    common.UNIT,
    Tester("7.1.1", name="reference_box"),
    ReflectingPlane("7.1.1"),
    Radius("7.1.2", times=2),
    rules.HemisphereSource("7.1.2", most=1),
    Distance("7.1.2", least=0.25),
    PositionsRead("7.1.3"),
    NoOmission("7.1.3"),
    Spread("7.1.3.1", most=10),
    Tester("7.1.5", name="pointing"),
    DURATION,
    common.background_readings("7.1.5"),
    StationsRead("7.3", severity=WARNING),
    StationMargin("4.2, 7.3", severity=WARNING, least=common.K1.least),
    common.RECORD,
    AllowedWay("A.1", ways=("reference-source", "absorption", "reverberation", "free-field")),
    K2Forecast("A.1", most=MOST_K2),
    K2("A.1", most=MOST_K2),
    FreeField("A.1", most=MOST_K2),
    WallsFurther("A.1 a", severity=WARNING, times=10),
    ReferenceCalibrated("A.2.1"),
    ReferenceRead("A.2.2"),
    RoomData("A.3.1"),
    Proportions("A.3.2", under=3, ways=("absorption",)),
    RadiusRange(ADVICE, least=1, most=16),
    SpreadByCount(ADVICE, times=1),
    OuterArea(ADVICE, least=2),
    Fits(ADVICE, wall=0.5),
    DataAgree(ADVICE, within=1),
    Wind(ADVICE, under=5),
    Windscreen(ADVICE),
    Dry(ADVICE),
    AllUsed(ADVICE, uses=(POWER_LIMITS, PRESSURE_LIMITS, "work_station")),
)


def sound_power(mean: float, k2: float, area: float) -> float:
    """8.1.4, formula 8: LW = Lp + 10 lg(S / 1 m²), where formula 5's Lp is the mean less K1 and K2."""
    return mean - k2 + decibels(area)


def calculate(plan: Plan, sums: Sums) -> Result:
    result = UnitResult(plan, sums)  # 8.1.1 and 8.1.2: the means, less K1
    find_k2(result)  # 8.1.3 and Annex A
    over_surface(result, sound_power)
    return common.finish(result)


METHOD = Method(common.STANDARD, REQUIREMENTS, common.K1, calculate)
