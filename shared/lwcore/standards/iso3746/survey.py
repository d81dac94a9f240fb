"""ISO 3746: ISO 3744's requirements and formula, with wider limits. Levels are in dB."""

from lwcore.acoustics.background import Formula
from lwcore.findings import UPPER_BOUND
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.spectrum import is_tonal
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.background import Margin
from lwcore.rules.extent import SpreadByCount
from lwcore.rules.instruments import InstrumentClass
from lwcore.rules.room import Proportions
from lwcore.standards.iso3744 import engineering

STANDARD = "ISO 3746:2010"
SIGMA_BROADBAND, SIGMA_TONAL = 3.0, 4.0
K1 = Formula(least=3, most=10)

REQUIREMENTS = (
    Margin("4, 8", severity=UPPER_BOUND, least=K1.least),
    engineering.environment(most_k2=7),
    InstrumentClass("5", grade=2),
    engineering.MEASUREMENT,
    SpreadByCount("8", times=2),
    Proportions(ADVICE, under=3, ways=("absorption",)),
)


def calculate(plan: Plan, sums: Sums) -> Result:
    result = engineering.calculate(plan, sums)
    result.sigma = SIGMA_TONAL if is_tonal(result) else SIGMA_BROADBAND
    return result


METHOD = Method(STANDARD, REQUIREMENTS, K1, calculate)
