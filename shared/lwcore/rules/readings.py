"""Every reading that the plan needs is there."""

from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import READINGS, Evidence, Requirement

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import ClassVar


class AllRead(Requirement):
    topic = READINGS
    kinds: "ClassVar[tuple[str, ...]]" = ("source",)  # of reading

    def examine(self, test: Evidence) -> Outcome:
        return self.complete(Outcome(self), test)

    def complete(self, outcome: Outcome, test: Evidence, severity: str = "") -> Outcome:
        for kind in self.kinds:
            for series in test.plan.series:
                if series.kind == kind and test.sums.of(*series.key).count < len(series.numbers):
                    missing = series.missing(test.sums.readings)
                    outcome.breaks("missing-reading", severity=severity, subject=kind, positions=missing)
        return outcome.met()


class PositionsRead(AllRead):
    name = "positions_read"

    def examine(self, test: Evidence) -> Outcome:
        outcome, sums = Outcome(self), test.sums
        planned = [series.key for series in test.plan.series]
        for key in sums.readings.series_keys():
            if key not in planned:
                outcome.says("readings-unused", WARNING, subject=key[0])
            elif sums.of(*key).strays:  # they point to a wrong box, or a wrong number
                outcome.breaks("unknown-position", subject=key[0], positions=sums.of(*key).strays)
        return self.complete(outcome, test)


class BackgroundsRead(AllRead):
    name, kinds = "backgrounds_read", ("background",)


class ReferenceRead(AllRead):
    name, kinds = "reference_read", ("reference",)

    def applies(self, test: Evidence) -> object:
        """With a reference source"""
        return any(series.kind == "reference" for series in test.plan.series)


class OuterRead(AllRead):
    name, kinds = "outer_read", ("outer-background", "outer")

    def applies(self, test: Evidence) -> object:
        """With a second surface"""
        return test.plan.outer
