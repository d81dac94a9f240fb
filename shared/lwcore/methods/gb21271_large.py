"""GB/T 21271 8.3.3: the emission level of a pump over 7 m, on a contour. It gives no sound power."""

from lwcore.findings import UPPER_BOUND, WARNING
from lwcore.methods import gb21271
from lwcore.requirements import MET, TESTER, foresight, must, tester

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plan import Plan
    from lwcore.requirements import Requirement, Test
    from lwcore.result import Result
    from lwcore.sums import Sums

STANDARD = gb21271.STANDARD
LAYOUT = "gb21271_large"
BACKGROUND = gb21271.BACKGROUND


def requirements() -> "Iterator[Requirement]":
    yield from gb21271.weather_and_reflectors()
    yield foresight("room.forecast", "5.2, C.2", UPPER_BOUND, most=gb21271.MOST_K2)
    yield must("own.k2_found", "5.2, C.2", UPPER_BOUND, most=gb21271.MOST_K2)
    yield from gb21271.instruments_and_pump()
    yield must("surface.size_over", "8.3.3", WARNING, over=7)
    yield must("surface.distance_fixed", "8.3.3", metres=1)
    yield must("readings.positions_read", "8.3.3")
    yield must("omissions.no_omission", "8.3.3")
    yield tester("basic_standard", "8.3.3")
    yield must("own.a_level_whole", "8.3.3")
    yield from gb21271.record()
    yield must("room.cubic", "A.1", WARNING, under=3)
    yield from gb21271.measurement()


def calculate(plan: "Plan", sums: "Sums") -> "Result":
    """The mean less K1, with no K2 (9.3, Table C.2)."""
    from lwcore.power import covers_range

    result = gb21271.begin(plan, sums, with_a=True)
    for level in result.each_level():
        level.source = result.mean(level.channel)
        if level.source:
            level.pressure = level.source.corrected + (result.weather.total if result.weather else 0)
    result.LpA_emission = result.levels["A"].pressure
    result.least = not (plan.reads_a or covers_range(plan.channels[1:]))
    return result


def k2_found(test: "Test", *, most: float) -> str:
    """It is not subtracted, so over its limit the level is an upper bound."""
    if test.plan.predicted_k2 is not None:
        return test.at_most("k2-uncorrected", test.plan.predicted_k2, most)
    free = test.job.get("environment.correction") == "free-field" and not test.job.get("environment.room")
    return TESTER if free or test.job.get("room_test.room") else test.lacks("k2-unknown", limit=most)


def a_level_whole(test: "Test") -> str | None:
    if test.plan.reads_a:
        return None
    return test.lacks("bands-incomplete") if test.result.least else MET
