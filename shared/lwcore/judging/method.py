"""A method of a standard, and the examination of a test by its requirements."""

from lwcore.judging import advice
from lwcore.judging.requirement import ON_READINGS, ON_REPORT, ON_SET_UP, Evidence, Requirement
from lwcore.judging.sums import Sums, slow_swing
from lwcore.judging.verdict import conclude

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from lwcore.acoustics.background import K1Rule
    from lwcore.findings import Finding
    from lwcore.inputs.readings import Readings
    from lwcore.judging.outcome import Outcome
    from lwcore.judging.result import Result
    from lwcore.judging.sums import Note
    from lwcore.judging.tally import Tally
    from lwcore.plans.plan import Key, Plan

    Checklist = dict[int, Outcome | None]  # by place in the method's list; None for what does not apply

# What the set-up foretold, and the readings now tell.
_FORECASTS = ("k2-high", "k2-predicted", "reduction-unverified", "reduction-too-coarse", "reduction-shown")


class Method:
    """`requirements` stand in the standard's order, singly or in groups.

    `note` picks what the sums keep of each position.
    """

    def __init__(
        self,
        standard: str,
        requirements: "Iterable[Requirement | tuple[Requirement, ...]]",
        background: "K1Rule",
        calculate: "Callable[[Plan, Sums], Result]",
        note: "Note" = slow_swing,
    ) -> None:
        self.standard = standard
        self.requirements = [
            r for item in requirements for r in (item if isinstance(item, tuple) else (item,))
        ]
        self.background = background
        self._calculate = calculate
        self._note = note

    def sums(self, plan: "Plan", readings: "Readings", tallies: "dict[Key, Tally] | None" = None) -> Sums:
        return Sums(plan, readings, self.background, self._note, tallies)

    def examine_set_up(self, plan: "Plan", checklist: "Checklist | None" = None) -> None:
        self._examine(ON_SET_UP, Evidence(plan), checklist)

    def judge(
        self, sums: Sums, doubts: "Iterable[Finding]" = (), checklist: "Checklist | None" = None
    ) -> "Result":
        """Whatever can be computed, with its findings and verdict. `doubts` are about the readings' file.

        The result has a plan of its own, with the positions that the readings call for.
        """
        plan = sums.plan.copy()
        plan.findings = plan.findings.copy(_FORECASTS)
        for doubt in doubts:
            plan.findings.include(doubt)
        read = [len(sums.of(*series.key).marks) for series in plan.series if series.numbers is plan.numbers]
        plan.reach_to(1 + sum(end < max(read or (0,)) for end in plan.surface.ends))  # a tier that was begun
        result = self._calculate(plan, sums)
        self._examine(ON_READINGS, Evidence(plan, result), checklist)
        conclude(result)
        return result

    def examine_record(self, result: "Result", checklist: "Checklist") -> None:
        """It bears on no verdict, and completes the result's checklist."""
        self._examine(ON_REPORT, Evidence(result.plan, result), checklist)
        result.requirements = [outcome for line in sorted(checklist) if (outcome := checklist[line])]

    def _examine(self, topics: tuple[int, ...], test: Evidence, checklist: "Checklist | None" = None) -> None:
        """The findings, and the positions that are called for, go into the test's plan."""
        plan = test.plan
        due = [(topics.index(r.topic), n) for n, r in enumerate(self.requirements) if r.topic in topics]
        for _, line in sorted(due):
            requirement = self.requirements[line]
            outcome = requirement.examine(test) if requirement.applies(test) else None
            if outcome:
                plan.reach_to(outcome.tiers)
                outcome.findings = [plan.findings.include(advice.given(f, plan)) for f in outcome.findings]
            if checklist is not None and requirement.listed:
                checklist[line] = outcome
