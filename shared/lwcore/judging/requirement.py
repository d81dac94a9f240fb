"""A requirement looks at a test and returns its outcome. It changes nothing.

    class Calm(Requirement):
        name, topic = "calm", SITE
        most: float  # m/s

        def examine(self, test: Evidence) -> Outcome:
            return Outcome(self).at_most("wind", test.job.get("environment.wind"), self.most)

A standard lists it as `Calm("5.1 d", severity=WARNING, most=3)`. `Terms` has what else it may declare.
The manual's tables quote the docstring of `applies`, and that of `examine` as a note.
"""

from lwcore.judging.outcome import Outcome
from lwcore.judging.result import Result
from lwcore.judging.tally import Tally
from lwcore.judging.terms import Terms
from lwcore.plans.plan import Plan

# What a requirement is about. The topics are examined, and findings of one severity told, in this order.
CERTIFICATES, SURFACE, OMISSIONS, POSITION_COUNT, SITE, ROOM, TEST_ROOM, TESTERS = range(8)
EXTENT, READINGS, LEVELS, RESULT, RECORD = 8, 9, 10, 11, 12

# The topics by when their evidence is there. Those that add positions come before those that miss them.
ON_SET_UP = (CERTIFICATES, SURFACE, OMISSIONS, POSITION_COUNT, SITE, ROOM, TEST_ROOM, TESTERS)
ON_READINGS = (EXTENT, POSITION_COUNT, READINGS, LEVELS, RESULT)
ON_REPORT = (RECORD,)


class Evidence:
    """The test as a requirement sees it. It has a `result` and `sums` once it is `measured`."""

    def __init__(self, plan: Plan, result: Result | None = None) -> None:
        self.job = plan.job
        self.plan = plan
        self.measured = result is not None
        if result:
            self.result = result
            self.sums = result.sums

    @property
    def has_readings(self) -> bool:
        return any(tally.count for _, tally in self.tallies())

    def tallies(self) -> list[tuple[str, Tally]]:
        """Of each series in the plan, with its kind."""
        return [(series.kind, self.sums.of(*series.key)) for series in self.plan.series]


class Requirement(Terms):
    topic = RESULT

    def applies(self, test: Evidence) -> object:
        """Always"""
        return True

    def examine(self, test: Evidence) -> Outcome:
        raise NotImplementedError
