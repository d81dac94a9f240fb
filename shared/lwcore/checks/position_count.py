"""More positions round a large machine; fewer where a full test has shown that they are enough."""

from lwcore.levels import millimetres, tenths
from lwcore.requirements import MET

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test


def large_source(test: "Test", *, over: float) -> str | None:
    plan = test.plan
    if not plan.box or plan.box.largest <= millimetres(over):
        return None
    test.notes("more-positions-size", plan.box.largest / 1000, over)
    plan.reach_to(2)
    if test.judged:
        taken = test.result.sums.of("source")
        missing = [
            number for number in plan.numbers if number > plan.surface.ends[0] and not taken.has(number)
        ]
        if missing:
            test.breaks("missing-reading", subject="source", positions=missing)
    return MET


def five_positions(test: "Test", *, under: float) -> str | None:
    plan = test.plan
    if plan.reach > 1 and all(plan.omitted.get(number) == "" for number in (6, 7, 8, 9)):
        test.breaks(
            "omission-not-allowed", positions=(6, 7, 8, 9)
        )  # five do not do where seventeen are needed
    return _shown(test, under, tenths(under) - 1) if plan.spared else None


def fewer_positions(test: "Test", *, most: float) -> str | None:
    return _shown(test, most, tenths(most)) if test.plan.reduced else None


def _shown(test: "Test", limit: float, most_tenths: int) -> str:
    difference = test.job.get("surface.reduction_difference")
    if difference is None:
        test.plan.whole = test.plan.whole and not test.judged
        return test.lacks("reduction-unverified", limit=limit)
    if tenths(abs(difference)) > most_tenths:
        test.breaks("reduction-too-coarse", abs(difference), limit)
    else:
        test.notes("reduction-shown", abs(difference), limit)
    return MET
