"""What GB/T 9068 asks of all its three methods."""

from lwcore.acoustics.background import Formula
from lwcore.findings import INFO, UPPER_BOUND, WARNING
from lwcore.judging.requirement import Requirement
from lwcore.judging.result import Result
from lwcore.judging.spectrum import sum_up
from lwcore.judging.terms import ADVICE
from lwcore.rules import record
from lwcore.rules.background import Margin
from lwcore.rules.certificates import Verified
from lwcore.rules.instruments import Drift, InRange, InstrumentClass
from lwcore.rules.readings import BackgroundsRead
from lwcore.rules.room import EnoughDecays
from lwcore.rules.spectrum import Tones, WholeSpectrum
from lwcore.rules.tester import Filters, Tester
from lwcore.standards.gb9068 import rules
from lwcore.standards.gb9068.tables import QUIET

STANDARD = "GB/T 9068-202X"
SIGMA = 1.5  # the draft states none; this is its parent's, ISO 3744
K1 = Formula(least=6, most=15)  # 8.1.2, formula 6, and 8.2.2

ADVERSE_CONDITIONS = Tester("4.1", name="adverse_conditions")
MARGIN = Margin("4.2", severity=UPPER_BOUND, least=K1.least, quiet=QUIET)
INSTRUMENTS = (
    InstrumentClass("5.1", grade=1),
    InRange("5.1"),
    rules.CalibratorClass("5.1", grade=1),
    Drift("5.1", most=0.5),
    Filters("5.1"),
)
UNIT = (
    Tester("5.2", name="other_instruments"),
    Tester("6.1", name="mounting"),
    Tester("6.1", name="resilient_mounts"),
    Tester("6.2.1", name="nominal_conditions"),
    Tester("6.2.2", name="typical_operation"),
)
RECORD = (
    record.MachineRecorded(
        "9.2",
        keys="source.maker source.model source.serial source.made source.description source.auxiliary "
        "source.mounting source.location operating.description",
    ),
    record.SiteRecorded(
        "9.3", keys="environment.description environment.floor environment.pressure environment.temperature"
    ),
    record.InstrumentsRecorded(
        "9.4",
        keys="calibration.method|measurement.guided calibrator.calibrated_by calibrator.calibrated_on "
        "instrument.windscreen",
    ),
    record.DataRecorded("9.5"),
    WholeSpectrum("B.1"),
    Verified(ADVICE, months=24),
    EnoughDecays(ADVICE, least=3),
    Tones(ADVICE),
)


def background_readings(clause: str) -> tuple[Requirement, ...]:
    return BackgroundsRead(clause), rules.SameDuration(clause, severity=WARNING, percent=10)


def finish(result: Result) -> Result:
    """Once each level has its sound power."""
    sum_up(result)  # B.1
    result.sigma = SIGMA
    result.findings.add("draft-standard", INFO, "")
    return result
