"""Positions that are left out. Only a ground that this very standard gives will do."""

from lwcore.acoustics.levels import tenths
from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import OMISSIONS, Evidence, Requirement
from lwcore.plans.plan import Plan

# A job gives its ground in the tester's own words.
_GROUNDS = (
    ("exhaust", ("exhaust", "排气")),
    ("symmetry", ("symmetr", "对称")),
    ("safety", ("safe", "danger", "安全", "危险")),
    ("no-access", ("access", "无法", "不能到达")),
)


class Grounds(Requirement):
    """Those that the standard's positions name as `Plan.omissible`."""

    name, topic, unshown = "grounds", OMISSIONS, WARNING

    def examine(self, test: Evidence) -> Outcome:
        plan, outcome = test.plan, Outcome(self).met()
        compared = test.job.get("surface.reduction_difference") is not None
        for number in sorted(plan.omitted):
            reason, here = plan.omitted[number], [number]
            allowed = [ground for ground, numbers in plan.omissible.items() if number in numbers]
            if number > plan.surface.count:
                outcome.says("unknown-position", WARNING, subject="omit", positions=here)
            elif number in plan.spared and not reason:
                continue  # that is the standard's reduced test
            elif _ground(reason) in allowed or (compared and "symmetry" in allowed):
                outcome.notes("positions-omitted", positions=here)
            elif reason or not allowed:
                outcome.breaks("omission-not-allowed", positions=here)
            else:
                outcome.lacks("omission-unexplained", positions=here).bars_pass("omission-unexplained")
        return outcome


class NoOmission(Grounds):
    name, unshown = "no_omission", ""


class EnoughLeft(Requirement):
    name, topic = "enough_left", OMISSIONS
    least: int

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).at_least("too-few-positions", len(test.plan.numbers), self.least)


def is_reduced(plan: Plan) -> bool:
    """Whether positions are left out for the symmetry of the sound field."""
    unsafe = plan.omissible.get("safety", ())
    return "symmetry" in plan.omissible and any(
        number not in unsafe or _ground(reason) == "symmetry" for number, reason in plan.omitted.items()
    )


def fewer_suffice(outcome: Outcome, test: Evidence, limit: float, most_tenths: int) -> Outcome:
    """A full test of the same type has shown that fewer positions give the same level."""
    difference = test.job.get("surface.reduction_difference")
    if difference is None:
        return outcome.lacks("reduction-unverified", limit=limit).bars_pass("reduction-unverified")
    if tenths(abs(difference)) > most_tenths:
        return outcome.breaks("reduction-too-coarse", abs(difference), limit)
    return outcome.notes("reduction-shown", abs(difference), limit).met()


def _ground(reason: str) -> str:
    return next((ground for ground, words in _GROUNDS if any(word in reason.lower() for word in words)), "")
