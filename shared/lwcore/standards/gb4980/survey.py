"""GB/T 4980 Annex A: the survey method, with Annex E's estimate of the room."""

from lwcore.acoustics.background import Table
from lwcore.findings import WARNING
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.background import MarginEach
from lwcore.rules.durations import Duration
from lwcore.rules.free_field import FreeField, WallsFurther
from lwcore.rules.instruments import Drift, InRange, InstrumentClass
from lwcore.rules.k2 import K2A, AllowedWay, K2Forecast
from lwcore.rules.room import DataAgree, RoomData
from lwcore.rules.spectrum import WholeSpectrum
from lwcore.rules.tester import Calibrator, Tester
from lwcore.rules.weather import Wind, Windscreen
from lwcore.standards.gb4980 import engineering, rules

MOST_K2 = 7  # A.3.1.2
SIGMA = 5.0  # of LWA, A.3.3
K1 = Table((3, 3.0), (4, 2.0), (6, 1.0), (9, 0.5), most=10)  # Table A.1

BACKGROUNDS = rules.BackgroundsBySize("A.6.1", under=3)  # the positions read this too

REQUIREMENTS = (
    InstrumentClass("A.2.1", grade=2),
    rules.FactoryTest("A.2.1", severity=WARNING, grade=1),
    InRange("A.2.1"),
    Calibrator("A.2.2", accuracy=0.5),
    Drift("A.2.2", most=1),
    Tester("A.3.1", name="plane_covers"),
    FreeField("A.3.1", most=MOST_K2),
    K2Forecast("A.3.1.2, A.7.2", most=MOST_K2),
    K2A("A.3.1.2, A.7.2", most=MOST_K2),
    WholeSpectrum("A.3.2"),
    engineering.SET_UP,  # A.4 and A.5
    BACKGROUNDS,
    MarginEach("A.6.1", least=K1.least),
    engineering.POSITIONS,  # A.6.2
    Tester("A.6.3", name="pointing"),
    AllowedWay("A.7.2", ways=("absorption", "reference-source", "free-field")),
    RoomData("E.3"),
    rules.AbsorptionRatio("E.2", least=1),
    engineering.REFERENCE_AND_RECORD,  # A.7.2 and A.8
    Duration(ADVICE, least=10),
    Wind(ADVICE, under=6),
    Windscreen(ADVICE),
    WallsFurther(ADVICE, times=3, lowest=True),
    DataAgree(ADVICE, within=1),
)


def calculate(plan: Plan, sums: Sums) -> Result:
    result = engineering.calculate_levels(plan, sums)  # A.7.1
    result.sigma = SIGMA
    return result


METHOD = Method(engineering.STANDARD, REQUIREMENTS, K1, calculate)
