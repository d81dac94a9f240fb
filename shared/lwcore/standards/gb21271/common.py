"""What GB/T 21271 asks of pumps of any size. Levels are in dB."""

from lwcore.acoustics.background import Formula
from lwcore.acoustics.bands import octave_of
from lwcore.findings import UPPER_BOUND, WARNING
from lwcore.judging.result import Result
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules import record
from lwcore.rules.background import Margin
from lwcore.rules.certificates import Verified
from lwcore.rules.climate import Normalised
from lwcore.rules.durations import Duration, LowBandDuration, Steady
from lwcore.rules.instruments import Calibrated, Drift, InRange, InstrumentClass
from lwcore.rules.readings import BackgroundsRead
from lwcore.rules.room import EnoughDecays, Fits
from lwcore.rules.spectrum import Tones
from lwcore.rules.tester import Calibrator, Filters, Tester
from lwcore.rules.weather import Dry, Windscreen
from lwcore.standards.gb21271 import rules

STANDARD = "GB/T 21271-2026"
MOST_K2 = 2  # 5.2
LARGE = 7  # m, 8.3.3
K1 = Formula(least=6, most=10)  # B.2.2, formula B.6
SIGMA = 1.5  # of the A-level, Table 2
BAND_SIGMA = {
    "63": 5.0, "125": 3.0, "250": 2.0, "500": 1.5, "1000": 1.5, "2000": 1.5, "4000": 1.5, "8000": 2.5,
}  # fmt: skip

_CLIMATE = rules.Climate("5.1 d", severity=WARNING, altitude=500, coldest=-20, hottest=40)
_NORMALISED = Normalised(
    "5.1 d", altitude=_CLIMATE.altitude, coldest=_CLIMATE.coldest, hottest=_CLIMATE.hottest
)
# The positions read these two too.
DURATION = Duration("B.1.6.2", least=10)
LOW_BANDS = LowBandDuration("B.1.6.2", least=30, highest=160)

WEATHER_AND_REFLECTORS = (
    _CLIMATE,
    Dry("5.1 d", severity=WARNING),
    rules.Calm("5.1 d", severity=WARNING, most=3),
    _NORMALISED,
    Tester("5.2", name="no_reflectors"),
)
INSTRUMENTS_AND_PUMP = (
    Margin("5.3, B.2.2", severity=UPPER_BOUND, least=K1.least),
    InstrumentClass("6.1", grade=1),
    InRange("6.1"),
    Filters("6.1"),
    Calibrator("6.2", accuracy=0.3),
    Calibrated("6.2"),
    Verified("6.2", severity=WARNING, months=12),
    Tester("7.1", name="pump_warm"),
    Tester("7.2", name="pump_mounting"),
    Tester("7.3", name="pump_load"),
    Tester("7.3", name="other_equipment"),
    Tester("8.3.1", name="pump_set"),
)
RECORD = (
    record.MachineRecorded(
        "10",
        keys="source.model source.maker source.serial operating.load operating.speed|operating.description",
    ),
    record.SiteRecorded(
        "10",
        keys="environment.description|environment.floor environment.altitude|environment.pressure "
        "environment.temperature",
    ),
    record.InstrumentsRecorded("10"),
    record.DataRecorded("10"),
    rules.SameSetUp("11"),
)
CUBIC = rules.Cubic("A.1", severity=WARNING, under=3)
MEASUREMENT = (
    Tester("B.1.6.1", name="adverse_conditions"),
    Tester("B.1.6.2", name="typical_cycle"),
    Tester("B.1.6.2", name="pointing"),
    Steady("B.1.6.2", swing=1),
    BackgroundsRead("B.1.6.2"),
    DURATION,
    LOW_BANDS,
    Drift(ADVICE, most=0.5),
    Windscreen(ADVICE),
    Fits(ADVICE, wall=0.5),
    EnoughDecays(ADVICE, least=3),
    Tones(ADVICE),
)


def begin(plan: Plan, sums: Sums, with_a: bool | None = None) -> Result:
    """The means of formulas B.4 and B.5 less K1, the weather of 5.1 d, and the uncertainty of Table 2."""
    result = Result(plan, sums, with_a)
    result.weather = _NORMALISED.weather_for(plan.job)
    result.sigma = SIGMA
    for band in plan.bands:
        result.levels[band].sigma = BAND_SIGMA[octave_of(band)]
    return result
