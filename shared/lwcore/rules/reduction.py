"""Why positions were left out, and tests on fewer positions than the standard's own."""

from lwcore.acoustics.levels import tenths
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import Evidence
from lwcore.plans.plan import Plan

# A job gives its ground in the tester's own words.
_GROUNDS = (
    ("exhaust", ("exhaust", "排气")),
    ("symmetry", ("symmetr", "对称")),
    ("safety", ("safe", "danger", "安全", "危险")),
    ("no-access", ("access", "无法", "不能到达")),
)


def is_reduced(plan: Plan) -> bool:
    """Whether positions are left out for the symmetry of the sound field."""
    unsafe = plan.omissible.get("safety", ())
    return "symmetry" in plan.omissible and any(
        number not in unsafe or ground_of(reason) == "symmetry" for number, reason in plan.omitted.items()
    )


def fewer_suffice(outcome: Outcome, test: Evidence, limit: float, most_tenths: int) -> Outcome:
    """A full test of the same type has shown that fewer positions give the same level."""
    difference = test.job.get("surface.reduction_difference")
    if difference is None:
        return outcome.lacks("reduction-unverified", limit=limit).bars_pass("reduction-unverified")
    if tenths(abs(difference)) > most_tenths:
        return outcome.breaks("reduction-too-coarse", abs(difference), limit)
    return outcome.notes("reduction-shown", abs(difference), limit).met()


def ground_of(reason: str) -> str:
    return next((ground for ground, words in _GROUNDS if any(word in reason.lower() for word in words)), "")
