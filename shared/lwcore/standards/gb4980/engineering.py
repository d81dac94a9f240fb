"""GB/T 4980's engineering method, clauses 4 to 7. Levels are in dB, lengths in metres and areas in m²."""

from lwcore.acoustics.background import Table
from lwcore.acoustics.bands import octave_of
from lwcore.acoustics.levels import decibels
from lwcore.findings import WARNING
from lwcore.judging.corrections import find_k2, over_surface
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.spectrum import sum_up
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules import record
from lwcore.rules.background import MarginEach
from lwcore.rules.certificates import ReferenceCalibrated, Verified
from lwcore.rules.durations import Duration, LowBandDuration, Steady
from lwcore.rules.extent import Spread
from lwcore.rules.free_field import FreeField, InverseSquare, WallsBeyond
from lwcore.rules.instruments import Drift, InRange, InstrumentClass
from lwcore.rules.k2 import K2, AllowedWay, K2Forecast
from lwcore.rules.omissions import EnoughLeft
from lwcore.rules.readings import PositionsRead, ReferenceRead
from lwcore.rules.room import Fits
from lwcore.rules.spectrum import Tones, WholeSpectrum
from lwcore.rules.surface import DistanceFixed, ReflectingPlane
from lwcore.rules.tester import Calibrator, Filters, PlaneExtends, Tester
from lwcore.rules.weather import Dry, Wind, Windscreen
from lwcore.standards.gb4980 import rules

STANDARD = "GB/T 4980-2003"
MOST_K2 = 2  # 4.2.1 c
SIGMA = 2.0  # of LWA, 4.2.3
BAND_SIGMA = {
    "125": 3.0,
    "250": 2.0,
    "500": 2.0,
    "1000": 1.5,
    "2000": 1.5,
    "4000": 1.5,
    "8000": 2.5,
}  # Table 1
K1 = Table((6, 1.0), (9, 0.5), most=10)  # Table 2

# The positions read these too.
DISTANCE = DistanceFixed("4.4.2", metres=1)
BACKGROUNDS = rules.BackgroundsBySize("5.1.1", under=3)
DURATION = Duration("5.1.4", least=10)
LOW_BANDS = LowBandDuration("5.1.4", least=30, highest=160)

# The survey method refers to these three groups.
SET_UP = (
    Tester("4.3.1.1", name="mounting"),
    Tester("4.3.1.2", name="other_equipment"),
    Tester("4.3.2", name="rated_conditions"),
    Tester("4.4.1", name="reference_box"),
    DISTANCE,
)
_FIVE = rules.FivePositions("5.1.3.4", under=1)
POSITIONS = (
    PositionsRead("5.1.3.1"),
    rules.ExhaustOmitted("5.1.3.2"),
    Spread("5.1.3.3", most=9),
    rules.LargeSource("5.1.3.3", over=2),
    _FIVE,
    EnoughLeft("5.1.3.4", least=5),
    rules.OfferFive("5.1.3.4", five=_FIVE),
    rules.FewOmitted(ADVICE, most=3),
)
REFERENCE_AND_RECORD = (
    ReferenceRead("5.3.2.2"),
    ReferenceCalibrated("5.3.2.3"),
    record.MachineRecorded(
        "6.1, 7",
        keys="source.name source.model source.maker source.serial "
        "driver.name driver.model driver.speed driver.power "
        "rated.speed rated.suction_pressure rated.discharge_pressure rated.flow "
        "operating.speed operating.suction_pressure operating.discharge_pressure operating.flow",
    ),
    record.SiteRecorded(
        "6.2, 6.5",
        keys="environment.floor environment.room|environment.wind "
        "environment.pressure environment.temperature environment.humidity",
    ),
    record.InstrumentsRecorded("6.3"),
    record.DataRecorded("6.4, 7"),
    record.PeopleRecorded("6.6"),
    Verified(ADVICE, months=24),
    Fits(ADVICE, wall=0.5),
    InverseSquare(ADVICE),
    ReflectingPlane(ADVICE),
    Dry(ADVICE),
    Tones(ADVICE),
    record.AllUsed(ADVICE, uses=(record.POWER_LIMITS, record.PRESSURE_LIMITS)),
)

REQUIREMENTS = (
    InstrumentClass("4.1.1", grade=1),
    InRange("4.1.1"),
    Filters("4.1.1"),
    Calibrator("4.1.2", accuracy=0.5),
    Drift("4.1.2", most=1),
    Tester("4.2.1", name="hard_plane"),
    FreeField("4.2.1", most=MOST_K2),
    WallsBeyond("4.2.1 b", severity=WARNING, metres=10),
    PlaneExtends("4.2.1 b", metres=2),
    K2Forecast("4.2.1 c, 5.3.1", most=MOST_K2),
    K2("4.2.1 c, 5.3.1", most=MOST_K2),
    WholeSpectrum("4.2.2 a"),
    rules.BandsRead("4.2.2 b"),
    SET_UP,
    BACKGROUNDS,
    MarginEach("5.1.1", least=K1.least),
    Windscreen("5.1.2", severity=WARNING),
    Wind("5.1.2", under=6),
    POSITIONS,
    Tester("5.1.4", name="pointing"),
    DURATION,
    LOW_BANDS,
    Steady("5.1.4", swing=3),
    AllowedWay("5.1.5, 5.3.1", ways=("reference-source", "free-field")),
    REFERENCE_AND_RECORD,
)


def sound_power(mean: float, k: float, area: float) -> float:
    """5.2.2, formula 3: LW = (Lp - K) + 10 lg(S / 1 m²)."""
    return mean - k + decibels(area)


def emission_level(power: float, area: float) -> float:
    """Formula B.1: LpA = LWA - 10 lg(S / 1 m²), with the conformal surface's area."""
    return power - decibels(area)


def calculate_levels(plan: Plan, sums: Sums) -> Result:
    result = Result(plan, sums)  # 5.2.1, formula 2: the means
    find_k2(result)  # 5.3.2.3, formula 4
    over_surface(result, sound_power)
    sum_up(result)
    if result.LWA is not None and plan.emission_area:
        result.LpA_emission = emission_level(result.LWA, plan.emission_area)
    return result


def calculate(plan: Plan, sums: Sums) -> Result:
    result = calculate_levels(plan, sums)
    result.sigma = SIGMA
    for band in plan.bands:
        result.levels[band].sigma = BAND_SIGMA[octave_of(band)]
    return result


METHOD = Method(STANDARD, REQUIREMENTS, K1, calculate)
