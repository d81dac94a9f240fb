"""GB/T 9068 (draft): comparison with a reference source in a hard-walled room, clauses 4.3.3, 7.2 and 8.2."""

from lwcore.background import Formula
from lwcore.findings import INFO, UPPER_BOUND
from lwcore.methods import gb9068_common as common
from lwcore.requirements import must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = common.STANDARD
LAYOUT = "test_room"
BACKGROUND = Formula(least=6, most=15)  # 8.2.2


def requirements() -> "Iterator[Requirement]":
    yield tester("adverse_conditions", "4.1")
    yield must("levels.margin", "4.2", UPPER_BOUND, least=BACKGROUND.least, exempt=True)
    yield from common.background_readings("4.2 a")
    yield must("test_room.volume", "4.3.3", least=40, times=40)
    yield must("test_room.source_size", "4.3.3", small=1, large=2, above=100)
    yield must("test_room.hard_walls", "4.3.3", most=0.2)
    yield must("test_room.source_positions", "4.3.3", limits=(3, 2, 1.5, 1.5, 1.5, 1.5, 2.5))  # ISO 3743-1's
    yield from common.instruments_and_unit()
    yield from common.in_a_room()
    yield must("readings.reference_read", "7.2.2")
    yield tester("same_microphones", "7.2.2")
    yield must("equipment.reference_calibrated", "8.2.3")
    yield from common.record()


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    from lwcore import power
    from lwcore.result import Result

    result = Result(plan, sums, with_a=False)
    result.findings.add("draft-standard", INFO, "")
    power.by_comparison(result)  # formula 12
    power.sum_up(result)  # B.1
    result.sigma = common.SIGMA
    return result
