"""ISO 3746 (GB/T 3768): the survey method over reflecting planes."""

from lwcore.background import Formula
from lwcore.findings import UPPER_BOUND
from lwcore.methods import iso3744
from lwcore.requirements import advice, must

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = "ISO 3746:2010"
LAYOUT = "iso"
BACKGROUND = Formula(least=3, most=10)


def requirements() -> "Iterator[Requirement]":
    yield must("levels.margin", "4, 8", UPPER_BOUND, least=BACKGROUND.least)
    yield from iso3744.environment(most=7)
    yield from iso3744.measurement(grade=2)
    yield must("extent.spread_by_count", "8", times=2)
    yield advice("room.proportions", under=3, ways=("absorption",))


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    from lwcore.power import is_tonal

    result = iso3744.calculate(plan, sums)
    result.sigma = 4.0 if is_tonal(result) else 3.0
    return result
