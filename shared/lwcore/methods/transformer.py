"""A transformer's sound power on a contour, after GB/T 1094.10, for DL/T 1518 10.1.1."""

from lwcore.background import Formula
from lwcore.findings import INFO, UPPER_BOUND
from lwcore.requirements import advice, foresight, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = "DL/T 1518-2016"
LAYOUT = "transformer"
BACKGROUND = Formula(least=3, most=10)  # ISO 3746's, of which GB/T 1094.10 is an application

_CLAUSE = "10.1.1"


def requirements() -> "Iterator[Requirement]":
    yield must("readings.instrument_class", _CLAUSE, grade=1)
    yield must("readings.in_range", _CLAUSE)
    yield must("readings.drift", _CLAUSE, most=0.3)
    yield tester("contour_distance", _CLAUSE)
    yield must("readings.positions_read", _CLAUSE)
    yield must("omissions.no_omission", _CLAUSE)
    yield must("readings.some_backgrounds", _CLAUSE, UPPER_BOUND)
    yield must("levels.margin", _CLAUSE, UPPER_BOUND, least=BACKGROUND.least)
    yield must("room.way", _CLAUSE, ways=("free-field", "absorption", "reverberation"))
    yield must("site.free_field", _CLAUSE, most=7)
    yield must("room.room_data", _CLAUSE)
    yield foresight("room.forecast", _CLAUSE, most=7)
    yield must("levels.k2a", _CLAUSE, most=7)
    yield must("levels.whole_spectrum", _CLAUSE)
    yield advice("readings.duration", least=10)
    yield advice("equipment.verified", months=24)
    yield advice("site.walls_beyond", metres=3)
    yield advice("site.wind", under=5)
    yield advice("site.windscreen")
    yield advice("site.dry")
    yield advice("room.fits", wall=0.5)
    yield advice("room.data_agree", within=1)
    yield advice("room.enough_decays", least=3)
    yield advice("levels.tones")
    yield advice("record.all_used")


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    from lwcore import power
    from lwcore.result import Result

    result = Result(plan, sums)
    result.findings.add("no-conformity", INFO, _CLAUSE)
    power.over_surface(result)
    power.sum_up(result)
    result.sigma = 4.0  # ISO 3746's for a source with tones. GB/T 1094.10's own could not be checked
    return result
