"""GB/T 4980 Annex A: the survey method, with Annex E's estimate of the room."""

from lwcore.background import Table
from lwcore.findings import WARNING
from lwcore.methods import gb4980
from lwcore.requirements import advice, foresight, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = gb4980.STANDARD
LAYOUT = "gb4980"
BACKGROUND = Table(least=3)  # Table A.1

offer_five = gb4980.offer_five


def requirements() -> "Iterator[Requirement]":
    yield must("readings.instrument_class", "A.2.1", grade=2)
    yield must("equipment.factory_test", "A.2.1", WARNING, grade=1)
    yield must("readings.in_range", "A.2.1")
    yield tester("calibrator", "A.2.2", accuracy=0.5)
    yield must("readings.drift", "A.2.2", most=1)
    yield tester("plane_covers", "A.3.1")
    yield must("site.free_field", "A.3.1", most=7)
    yield foresight("room.forecast", "A.3.1.2, A.7.2", most=7)
    yield must("levels.k2a", "A.3.1.2, A.7.2", most=7)
    yield must("levels.whole_spectrum", "A.3.2")
    yield from gb4980.set_up()  # A.4 and A.5
    yield must("readings.backgrounds_by_size", "A.6.1", under=3)
    yield must("levels.margin_each", "A.6.1", least=BACKGROUND.least)
    yield from gb4980.positions()  # A.6.2
    yield tester("pointing", "A.6.3")
    yield must("room.way", "A.7.2", ways=("absorption", "reference-source", "free-field"))
    yield must("room.room_data", "E.3")
    yield must("room.absorption_ratio", "E.2", least=1)
    yield from gb4980.reference_and_record()  # A.7.2 and A.8
    yield advice("readings.duration", least=10)
    yield advice("site.wind", under=6)
    yield advice("site.windscreen")
    yield advice("site.walls_further", times=3, lowest=True)
    yield advice("room.data_agree", within=1)


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    result = gb4980.calculate(plan, sums)  # A.7.1
    result.sigma = 5.0  # A.3.3
    for level in result.each_level():
        level.sigma = None
    return result
