"""Positions that are left out. Only a ground that this very standard gives will do."""

from lwcore.findings import WARNING
from lwcore.requirements import MET

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test

# A job gives its ground in the tester's own words.
_GROUNDS = (
    ("exhaust", ("exhaust", "排气")),
    ("symmetry", ("symmetr", "对称")),
    ("safety", ("safe", "danger", "安全", "危险")),
    ("no-access", ("access", "无法", "不能到达")),
)


def no_omission(test: "Test") -> str:
    return grounds(test)


def exhaust_omitted(test: "Test", *, metres: float) -> str:
    """Which positions lie within so many `metres` of the exhaust pipe, only the tester can see."""
    return grounds(test)


def grounds(test: "Test") -> str:
    plan = test.plan
    shown = test.job.get("surface.reduction_difference") is not None
    for number in sorted(plan.omitted):
        reason, here = plan.omitted[number], [number]
        allowed = [ground for ground, numbers in plan.omissible.items() if number in numbers]
        if number > plan.surface.count:
            test.says("unknown-position", WARNING, None, None, subject="omit", positions=here)
        elif number in plan.spared and not reason:
            continue  # that is the standard's reduced test
        elif _ground(reason) in allowed or (shown and "symmetry" in allowed):
            test.notes("positions-omitted", positions=here)
        elif reason or not allowed:
            test.breaks("omission-not-allowed", positions=here)
        else:
            test.lacks("omission-unexplained", positions=here)
            plan.whole = False
    unsafe = plan.omissible.get("safety", ())
    plan.reduced = "symmetry" in plan.omissible and any(
        number not in unsafe or _ground(reason) == "symmetry" for number, reason in plan.omitted.items()
    )
    return MET


def enough_left(test: "Test", *, least: int) -> str:
    return test.at_least("too-few-positions", len(test.plan.numbers), least)


def few_omitted(test: "Test", *, most: int) -> None:
    """One pipe passes few positions."""
    count = sum(number not in test.plan.spared for number in test.plan.omitted)
    if count > most:
        test.breaks("omissions-many", count, most)
        test.plan.whole = False


def every_point(test: "Test") -> str:
    """Each point of a survey is judged alone, so one that is left out voids no other."""
    if test.plan.omitted:
        test.breaks("point-omitted", positions=test.plan.omitted)
    return MET


def _ground(reason: str) -> str:
    return next((ground for ground, words in _GROUNDS if any(word in reason.lower() for word in words)), "")
