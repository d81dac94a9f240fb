"""GB/T 21271 8.3.3: the emission level of a large pump, on a contour. It gives no sound power."""

from lwcore.findings import UPPER_BOUND, WARNING
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.sums import Sums
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.k2 import K2Forecast
from lwcore.rules.omissions import NoOmission
from lwcore.rules.readings import PositionsRead
from lwcore.rules.record import PRESSURE_LIMITS, AllUsed
from lwcore.rules.surface import DistanceFixed
from lwcore.rules.tester import Tester
from lwcore.standards.gb21271 import common, rules

# The positions read these two too.
SIZE = rules.SizeOver("8.3.3", severity=WARNING, over=common.LARGE)
DISTANCE = DistanceFixed("8.3.3", metres=1)

REQUIREMENTS = (
    common.WEATHER_AND_REFLECTORS,
    K2Forecast("5.2, C.2", severity=UPPER_BOUND, most=common.MOST_K2),
    rules.K2Found("5.2, C.2", severity=UPPER_BOUND, most=common.MOST_K2),
    common.INSTRUMENTS_AND_PUMP,
    SIZE,
    DISTANCE,
    PositionsRead("8.3.3"),
    NoOmission("8.3.3"),
    Tester("8.3.3", name="basic_standard"),
    rules.ALevelWhole("8.3.3"),
    common.RECORD,
    common.CUBIC,
    common.MEASUREMENT,
    AllUsed(ADVICE, uses=(PRESSURE_LIMITS, "environment.correction")),
)


def calculate(plan: Plan, sums: Sums) -> Result:
    """9.3 and Table C.2: the mean less K1, with no K2."""
    result = common.begin(plan, sums, with_a=True)
    for level in result.each_level():
        if level.source:
            level.pressure = level.source.corrected + result.normalisation
    result.LpA_emission = result.levels["A"].pressure
    result.least = not plan.hears_all
    return result


METHOD = Method(common.STANDARD, REQUIREMENTS, common.K1, calculate)
