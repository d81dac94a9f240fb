"""A standard's requirements, and how each comes to be met, broken, not shown or the tester's to answer.

A method lists them with `must` and `tester`. `must("readings.drift", "4.1.2", most=1)` names the function
`drift` of lwcore.checks.readings, its clause and its limits. It is named and not imported, so that the meter
loads a check only when its turn comes.
"""

import sys

from lwcore.findings import INFO, INVALID, WARNING
from lwcore.levels import tenths

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lwcore.findings import Finding
    from lwcore.methods import Method
    from lwcore.plan import Plan
    from lwcore.result import Result
    from lwcore.turns import Turn

    Requirement = tuple[str, str, str, bool, dict[str, Any]]  # check, clause, severity, listed, limits

MET = "met"
BROKEN = "broken"
NOT_SHOWN = "not-shown"  # the evidence is missing
TESTER = "tester"  # no reading can tell

# The modules of lwcore.checks, by when their evidence is there. "own" is the method's module.
SET_UP = ("equipment", "surface", "omissions", "position_count", "site", "room", "test_room", "tester")
# Those that add positions come before those that miss them.
MEASURED = ("extent", "position_count", "readings", "levels", "own")
PAPERWORK = ("record",)  # the meter has no use for these


def must(check: str, clause: str, severity: str = INVALID, **limits: "Any") -> "Requirement":
    """`severity` is what it means to break it."""
    return check, clause, severity, True, limits


def tester(name: str, clause: str, **limits: "Any") -> "Requirement":
    """`when` names the job key, or the part of the plan, without which it does not apply."""
    return "tester." + name, clause, WARNING, True, limits


def advice(check: str, **limits: "Any") -> "Requirement":
    """Good practice that the standard does not ask for. It can only warn, and is not on the checklist."""
    return check, "", WARNING, False, limits


def foresight(check: str, clause: str, severity: str = INVALID, **limits: "Any") -> "Requirement":
    """An early look at a requirement that is on the list in its own right."""
    return check, clause, severity, False, limits


class Outcome:
    """A line of the checklist."""

    answered = False  # by the tester

    def __init__(self, requirement: "Requirement", state: str, findings: "list[Finding]") -> None:
        self.name = requirement[0].split(".")[1]
        self.clause = requirement[1]
        self.limits = requirement[4]
        self.state = state
        self.findings = findings
        self.lacking: list[str] = []  # job keys that would show it


class Test:
    """What a check looks at, and where it reports. It returns its state, or None if it does not apply.

    Nothing is met by default. Whatever a check returns, `breaks` makes it broken and `lacks` not shown.
    """

    result: "Result"  # once there are readings to judge
    judged = False

    def __init__(self, plan: "Plan", clause: str, severity: str) -> None:
        self.plan = plan
        self.job = plan.job
        self.severity = severity
        self.state: str | None = None
        self.found: list[Finding] = []
        self.lacking: list[str] = []
        self.clause = clause

    def breaks(
        self,
        code: str,
        value: float | None = None,
        limit: float | None = None,
        severity: str = "",
        **where: "Any",
    ) -> "Finding":
        self.state = BROKEN
        return self.says(code, severity or self.severity, value, limit, **where)

    def lacks(
        self,
        code: str,
        value: float | None = None,
        limit: float | None = None,
        severity: str = WARNING,
        **where: "Any",
    ) -> str:
        """For evidence whose absence is a deviation in itself."""
        self.state = self.state or NOT_SHOWN
        self.says(code, severity, value, limit, **where)
        return NOT_SHOWN

    def wants(self, *keys: str) -> str:
        """For evidence whose absence shows on the checklist alone."""
        self.lacking.extend(keys)
        return NOT_SHOWN

    def notes(
        self, code: str, value: float | None = None, limit: float | None = None, **where: "Any"
    ) -> None:
        self.says(code, INFO, value, limit, **where)

    def says(
        self, code: str, severity: str, value: float | None, limit: float | None, **where: "Any"
    ) -> "Finding":
        if not self.clause and severity != INFO:
            severity = WARNING
        finding = self.plan.findings.add(code, severity, self.clause, value, limit, **where)
        if finding not in self.found:
            self.found.append(finding)
        return finding

    def at_most(
        self, code: str, value: float, limit: float, grain: "Callable[[float], int]" = tenths, **where: "Any"
    ) -> str:
        if grain(value) > grain(limit):
            self.breaks(code, value, limit, **where)
        return MET

    def at_least(
        self, code: str, value: float, limit: float, grain: "Callable[[float], int]" = tenths, **where: "Any"
    ) -> str:
        if grain(value) < grain(limit):
            self.breaks(code, value, limit, **where)
        return MET


def examine(
    method: "Method",
    topics: tuple[str, ...],
    plan: "Plan",
    turn: "Turn",
    result: "Result | None" = None,
    only: str = "",
) -> None:
    """Run the method's checks, or `only` one, a topic at a `turn`. What they find goes into the plan."""
    due = [line for line in enumerate(method.requirements()) if line[1][0].split(".")[0] in topics]
    for topic in topics:
        start = f"{topic}.{only}"
        lines = [line for line in due if line[1][0].startswith(start)]
        if lines:
            with turn():
                for order, requirement in lines:
                    _run(method, plan, result, order, requirement)


def _run(
    method: "Method", plan: "Plan", result: "Result | None", order: int, requirement: "Requirement"
) -> None:
    check, clause, severity, listed, limits = requirement
    topic, name = check.split(".")
    test = Test(plan, clause, severity)
    if result:
        test.result, test.judged = result, True
    if topic == "tester":
        state = TESTER if _applies(plan, limits.get("when")) else None
    else:
        state = getattr(method if topic == "own" else _checks(topic), name)(test, **limits)
    answer = plan.job.get("answers." + name) if state == TESTER and not test.state else None
    if answer is False:
        test.breaks("answered-no", severity=WARNING, subject=name).denied = limits
    state = test.state or (MET if answer else state)
    if listed and plan.outcomes is not None:
        plan.outcomes.pop(order, None)
        if state:
            outcome = plan.outcomes[order] = Outcome(requirement, state, test.found)
            outcome.answered, outcome.lacking = answer is not None, test.lacking


def _applies(plan: "Plan", when: str | None) -> bool:
    return not when or bool(plan.job.get(when) if "." in when else getattr(plan, when))


def _checks(topic: str) -> object:
    name = "lwcore.checks." + topic
    if name not in sys.modules:
        __import__(name)
    return sys.modules[name]
