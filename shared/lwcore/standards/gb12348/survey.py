"""The requirements of a boundary survey."""

from lwcore.acoustics.tones import prominent
from lwcore.findings import INFO, UPPER_BOUND, WARNING
from lwcore.inputs.readings import Reading
from lwcore.judging.method import Method
from lwcore.judging.result import Result
from lwcore.judging.sums import Sums
from lwcore.judging.tally import NEVER
from lwcore.judging.terms import ADVICE
from lwcore.plans.plan import Plan
from lwcore.rules.certificates import Verified
from lwcore.rules.durations import Duration
from lwcore.rules.instruments import Drift, InRange, InstrumentClass
from lwcore.rules.readings import PositionsRead
from lwcore.rules.record import AllUsed
from lwcore.rules.tester import Tester
from lwcore.rules.weather import Dry, Wind, Windscreen
from lwcore.standards.gb12348 import rules
from lwcore.standards.gb12348.points import CLOSE_ENOUGH, K1, OTHER_PERIOD, TONAL, Survey

STANDARD = "GB 12348-2008"
CLAUSE = "DL/T 1518 10.3"

# The positions and the sums read these too.
POSITION = rules.BoundaryPosition(CLAUSE, outside=1, height=1.2)
PERIODS = rules.Periods(CLAUSE, severity=WARNING, day=6, night=22)
DURATION = Duration(CLAUSE, least=60)

REQUIREMENTS = (
    InstrumentClass("GB 12348 5.1.1", grade=2),
    rules.ClassForQuiet("GB 12348 5.1.1", under=35, grade=1),
    InRange("GB 12348 5.1.1"),
    Drift(CLAUSE, most=0.5),
    Wind(CLAUSE, under=5),
    Dry(CLAUSE),
    POSITION,
    PositionsRead(CLAUSE),
    rules.EveryPoint(CLAUSE, severity=WARNING),
    PERIODS,
    Tester(CLAUSE, name="steady_noise"),
    DURATION,
    rules.Backgrounds("HJ 706 5, 6", severity=UPPER_BOUND, least=K1.least, over=CLOSE_ENOUGH),
    rules.MaximaRead(CLAUSE),
    rules.Limits(CLAUSE, severity=WARNING),
    rules.TonesAtPoints(ADVICE),
    Verified(ADVICE, months=24),
    Windscreen(ADVICE),
    AllUsed(ADVICE, uses=("point site",)),
)


def note(reading: Reading) -> tuple[int, int]:
    """Its LAFmax, and its marks."""
    tonal = prominent({channel: level / 100 for channel, level in zip(reading.channels, reading.leq)})
    marks = OTHER_PERIOD * PERIODS.belies(reading) | TONAL * bool(tonal)
    return -NEVER if reading.maximum is None else reading.maximum, marks


def calculate(plan: Plan, sums: Sums) -> Result:
    result = Survey(plan, sums, with_a=False)
    result.findings.add("figures-unchecked", INFO, "")
    for series in plan.series:
        if series.last:  # a reading under the limit passes without a background
            taken, read = sums.of("source", 0, series.period), sums.of(*series.key)
            series.numbers = [
                number
                for number in series.numbers
                if read.has(number) or not taken.has(number) or result.point(number, series.period).reads_over
            ]
    return result


METHOD = Method(STANDARD, REQUIREMENTS, K1, calculate, note)
