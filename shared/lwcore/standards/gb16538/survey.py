"""GB/T 16538's one method. Levels are in dB."""

from lwcore.acoustics.background import Table
from lwcore.acoustics.levels import energy_mean
from lwcore.findings import WARNING
from lwcore.judging.corrections import by_comparison, read_reference
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.spectrum import is_tonal, sum_up
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules import record
from lwcore.rules.background import Margin, MarginEach
from lwcore.rules.certificates import ReferenceCalibrated, Verified
from lwcore.rules.durations import Duration
from lwcore.rules.extent import SpreadByCount
from lwcore.rules.instruments import Calibrated, Drift, InRange, InstrumentClass
from lwcore.rules.omissions import NoOmission
from lwcore.rules.readings import BackgroundsRead, PositionsRead, ReferenceRead
from lwcore.rules.spectrum import Tones, WholeSpectrum
from lwcore.rules.surface import Distance
from lwcore.rules.tester import Calibrator, ReferenceStandard, Tester
from lwcore.rules.weather import Dry, Wind
from lwcore.standards.gb16538 import rules

STANDARD = "GB/T 16538-1996"
SIGMA_BROADBAND, SIGMA_TONAL = 4.0, 5.0  # 1.7
K1 = Table((3, 3.0), (4, 2.0), (6, 1.0), (9, 0.5), most=10)  # Table 1

# The positions and the calculation read these too.
DISTANCE = Distance("7.1", least=1)
ON_TOP = rules.OnTop("7.3.1", severity=WARNING, times=1.5)
BESIDE = rules.Beside("7.3.3.1", severity=WARNING)
SUBSTITUTION = rules.Substitution("7.3.4", severity=WARNING, under=2)
SIMILAR = rules.Similar("7.4", within=5)
DURATION = Duration(ADVICE, least=10)

REQUIREMENTS = (
    Tester("1.5", name="kind_of_noise"),
    WholeSpectrum("1.6"),
    Margin("4.2", least=K1.least),
    Wind("4.3", under=5),
    rules.WindscreenInWind("4.3", severity=WARNING, above=1),
    InstrumentClass("5.1", grade=2),
    InRange("5.1"),
    Tester("5.1", name="observer"),
    Calibrator("5.2", accuracy=0.5),
    Calibrated("5.2"),
    Verified("5.2", severity=WARNING, months=12),  # the period of JJG 176 and JJG 188
    ReferenceStandard("5.3"),
    Tester("6.1", name="source_defined"),
    Tester("6.2", name="typical_operation"),
    Tester("7.1", name="reference_box"),
    rules.ReflectingFaces("7.1", under=0.2),
    DISTANCE,
    PositionsRead("7.2"),
    NoOmission("7.2"),
    ON_TOP,
    BESIDE,
    SUBSTITUTION,
    ReferenceRead("7.3, 7.4 c"),
    SIMILAR,
    SpreadByCount("7.4", times=1.5),
    rules.BandSpread("7.4", times=1.5),
    BackgroundsRead("7.4 b"),
    MarginEach("7.5", severity=WARNING, least=K1.least),
    ReferenceCalibrated("8.2, 8.3"),
    record.MachineRecorded(
        "9.1", keys="source.description|source.name operating.description source.mounting"
    ),
    record.SiteRecorded("9.2", keys="environment.description environment.floor"),
    record.InstrumentsRecorded(
        "9.3", keys="calibration.method|measurement.guided calibrator.calibrated_by calibrator.calibrated_on"
    ),
    record.DataRecorded("9.4, 10"),
    record.PeopleRecorded("9.4", keys="test.laboratory test.impression"),
    Drift(ADVICE, most=1),
    DURATION,
    Dry(ADVICE),
    Tones(ADVICE),
    record.AllUsed(ADVICE, uses=(record.POWER_LIMITS,)),
)


def sound_power(reference_power: float, reference_mean: float, mean: float) -> float:
    """8.2, formula 2, and 8.3, formula 4: LW = LWR - LpR + Lp."""
    return reference_power - reference_mean + mean


def mean_of_placements(levels: list[float]) -> float:
    """Formulas 3 and 5. The minus signs make it the mean of the sound powers that the placements give."""
    return -energy_mean([-level for level in levels])


def calculate(plan: Plan, sums: Sums) -> Result:
    result = Result(plan, sums)  # 8.1, formula 1: the means
    read_reference(result, mean_of_placements)
    by_comparison(result, sound_power)
    uncalibrated = "A" in result.levels and result.levels["A"].calibrated is None
    sum_up(result, from_bands=bool(plan.bands) and (uncalibrated or SIMILAR.differ(result)))  # formula 6
    result.decimals = 0  # 9.4 e
    result.sigma = SIGMA_BROADBAND if is_tonal(result) is False else SIGMA_TONAL
    return result


METHOD = Method(STANDARD, REQUIREMENTS, K1, calculate)
