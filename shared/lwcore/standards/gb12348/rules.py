"""The kinds of requirement that only a boundary survey has. Levels are in dB."""

from lwcore.acoustics.levels import tenths
from lwcore.findings import UPPER_BOUND, WARNING
from lwcore.inputs.readings import PERIODS, Reading
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import OMISSIONS, Evidence, Requirement
from lwcore.judging.tally import NEVER
from lwcore.judging.terms import UNBREAKABLE
from lwcore.rules.tester import Asked
from lwcore.standards.gb12348.points import OTHER_PERIOD, TONAL, each_point, whole


class BoundaryPosition(Asked):
    name = "boundary_position"
    outside: float  # m
    height: float


class EveryPoint(Requirement):
    """Each point is judged alone, so one that is left out voids no other."""

    name, topic = "every_point", OMISSIONS

    def examine(self, test: Evidence) -> Outcome:
        omitted = test.plan.omitted
        return Outcome(self).breaks("point-omitted", positions=omitted) if omitted else Outcome(self).met()


class ClassForQuiet(Requirement):
    name = "class_for_quiet"
    under: float
    grade: int

    def applies(self, test: Evidence) -> object:
        """With such a level"""
        tallies = [test.sums.of("source", 0, period) for period in PERIODS]
        return any(tally.count and tenths(tally.lowest[0] / 100) < tenths(self.under) for tally in tallies)

    def examine(self, test: Evidence) -> Outcome:
        declared, outcome = test.job.get("instrument.class"), Outcome(self)
        return outcome if declared is None else outcome.at_most("class-for-quiet", declared, self.grade)


class Periods(Requirement):
    """A session's clock can tell. A sheet's word is taken."""

    name = "periods"
    day: int  # the hour at which it begins
    night: int

    def belies(self, reading: Reading) -> bool:
        if not reading.time:
            return False
        return (f"{self.day:02}" <= reading.time[11:13] < f"{self.night:02}") != (reading.period == "day")

    def examine(self, test: Evidence) -> Outcome:
        outcome = Outcome(self).met(test.job.get("measurement.started"))
        for period in PERIODS:
            others = test.sums.of("source", 0, period).marked_with(OTHER_PERIOD)
            if others:
                outcome.breaks("period-mismatch", subject=period, positions=others)
        return outcome


class Backgrounds(Requirement):
    """A reading over its limit stands `least` above its background, or at most so far `over` the limit."""

    name, unshown = "backgrounds", UPPER_BOUND
    least: int
    over: int

    def examine(self, test: Evidence) -> Outcome:
        outcome = Outcome(self).met()
        for point in each_point(test.result):
            here = [point.position.number]
            if point.kind == "building" or not point.reads_over:
                continue
            if point.background is None:
                outcome.lacks("missing-reading", subject="background", positions=here)
                continue
            margin = point.measured - point.background
            if whole(margin) >= self.least:
                continue
            if whole(point.level - point.limit) > self.over:
                outcome.breaks("point-unjudged", margin, self.least, subject=point.period, positions=here)
            else:
                outcome.notes(
                    "point-near-background", margin, self.over, subject=point.period, positions=here
                )
        return outcome


class MaximaRead(Requirement):
    name, severity, unshown = "maxima_read", UNBREAKABLE, WARNING

    def applies(self, test: Evidence) -> object:
        """By night"""
        return test.sums.of("source", 0, "night").count

    def examine(self, test: Evidence) -> Outcome:
        tally = test.sums.of("source", 0, "night")
        lacking = [n for n, maximum in enumerate(tally.noted, 1) if tally.has(n) and maximum == -NEVER]
        return Outcome(self).lacks("maximum-missing", positions=lacking) if lacking else Outcome(self).met()


class Limits(Requirement):
    name = "limits"

    def examine(self, test: Evidence) -> Outcome:
        outcome = Outcome(self).met(test.result.has_figures)
        for point in each_point(test.result):
            if point.within is False:
                outcome.breaks("point-fails", subject=point.period, positions=[point.position.number])
            outcome.met(point.within is not None)
        return outcome


class TonesAtPoints(Requirement):
    """GB 12348 adds nothing for a tone, but it is what neighbours complain of."""

    def examine(self, test: Evidence) -> Outcome:
        outcome = Outcome(self)
        for period in PERIODS:
            tonal = test.sums.of("source", 0, period).marked_with(TONAL)
            if tonal:
                outcome.notes("tone-at-point", subject=period, positions=tonal)
        return outcome
