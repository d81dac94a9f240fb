"""The instrument: its class, its state during the readings, and its calibration on the day."""

from lwcore.findings import INVALID, WARNING
from lwcore.inputs import flags
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import READINGS, Evidence, Requirement
from lwcore.judging.tally import EDITED
from lwcore.judging.terms import UNBREAKABLE

_FLAGS = (
    (flags.OVERLOAD, "overload", INVALID),
    (flags.GAP, "gap", INVALID),
    (flags.MICROPHONE_FAULT, "microphone-fault", INVALID),
    (flags.UNDER_RANGE, "under-range", WARNING),
    (flags.CLOCK, "clock", WARNING),
)


class InstrumentClass(Requirement):
    name, topic, unshown = "instrument_class", READINGS, WARNING
    grade: int

    def examine(self, test: Evidence) -> Outcome:
        declared = test.job.get("instrument.class")
        if declared is None:
            return Outcome(self).lacks("instrument-unverified", limit=self.grade)
        return Outcome(self).at_most("instrument-class", declared, self.grade)


class InRange(Requirement):
    name, topic, exceptions = "in_range", READINGS, (WARNING,)

    def examine(self, test: Evidence) -> Outcome:
        """Under-range, and a sample rate that is off, only warn"""
        outcome = Outcome(self).met(test.has_readings)
        for kind, tally in test.tallies():
            for flag, code, severity in _FLAGS:
                if tally.marked & flag:
                    outcome.breaks(code, severity=severity, subject=kind, positions=tally.marked_with(flag))
            if tally.marked & EDITED:
                outcome.notes("reading-edited", subject=kind, positions=tally.marked_with(EDITED))
        return outcome


class Calibrated(Requirement):
    name, topic, severity, unshown = "calibrated", READINGS, UNBREAKABLE, WARNING

    def examine(self, test: Evidence) -> Outcome:
        return _before_and_after(Outcome(self), test)


class Drift(Requirement):
    name, topic, unshown = "drift", READINGS, WARNING
    most: float  # dB

    def examine(self, test: Evidence) -> Outcome:
        outcome = self.between(test.job.get("calibration.before"), test.job.get("calibration.after"))
        return _before_and_after(outcome, test) if self.demanded else outcome

    def between(self, before: float | None, after: float | None) -> Outcome:
        if before is None or after is None:
            return Outcome(self)
        return Outcome(self).at_most("drift", abs(after - before), self.most)


def _before_and_after(outcome: Outcome, test: Evidence) -> Outcome:
    """A check vouches only for the readings before it: after a later one it is stale."""
    before, after, stale = (test.job.get("calibration." + key) for key in ("before", "after", "stale"))
    return outcome.lacks("calibration-missing") if before is None or after is None or stale else outcome.met()
