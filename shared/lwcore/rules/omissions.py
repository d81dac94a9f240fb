"""Positions that are left out. Only a ground that this very standard gives will do."""

from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import OMISSIONS, Evidence, Requirement
from lwcore.rules.reduction import ground_of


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
            elif ground_of(reason) in allowed or (compared and "symmetry" in allowed):
                outcome.notes("positions-omitted", positions=here)
            elif reason or not allowed:
                outcome.breaks("omission-not-allowed", positions=here)
            else:
                outcome.lacks("omission-unexplained", positions=here).bars_pass("omission-unexplained")
        return outcome


class NoOmission(Grounds):
    name = "no_omission"
    unshown = ""


class EnoughLeft(Requirement):
    name, topic = "enough_left", OMISSIONS
    least: int

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).at_least("too-few-positions", len(test.plan.numbers), self.least)
