"""The kinds of requirement that only GB/T 9068 has, apart from those of test rooms and work stations."""

from lwcore.acoustics.levels import decibels, millimetres
from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import READINGS, Evidence, Requirement
from lwcore.judging.tally import NEVER
from lwcore.rules.durations import lasted
from lwcore.rules.surface import OnHemisphere
from lwcore.rules.tester import Asked


class CalibratorClass(Asked):
    name = "calibrator_class"
    grade: int


class PlaneAbsorption(Asked):
    name = "plane_absorption"
    under: float


class DurationOver(Requirement):
    name, topic, unshown = "duration_over", READINGS, WARNING
    over: int  # s

    def examine(self, test: Evidence) -> Outcome:
        return lasted(Outcome(self), test, self.over + 0.1)


class SameDuration(Requirement):
    """The background is read for as long as the machine."""

    name, topic = "same_duration", READINGS
    percent: int

    def examine(self, test: Evidence) -> Outcome:
        machine, background = (test.sums.of(kind).tenths for kind in ("source", "background"))
        outcome, share = Outcome(self), 100 - self.percent
        if not all(any(0 < time < NEVER for time in times) for times in (machine, background)):
            return outcome
        for one, other in zip(machine, background):
            if one != other and 100 * min(one, other) < share * max(one, other) < share * NEVER:
                outcome.breaks("durations-differ", one / 10, other / 10)
        return outcome.met()


class HemisphereSource(OnHemisphere):
    name = "hemisphere_source"
    most: float  # m, of the characteristic dimension d0

    def examine(self, test: Evidence) -> Outcome:
        d0 = test.plan.machine.characteristic_dimension
        return Outcome(self).at_most("hemisphere-source-large", d0, self.most, millimetres)


class SurfacesAgree(Requirement):
    """In a free field both surfaces give the same sound power."""

    name = "surfaces_agree"
    within: float  # dB

    def applies(self, test: Evidence) -> object:
        """Where a second surface qualifies the room"""
        return test.plan.correction == "free-field" and test.plan.outer

    def examine(self, test: Evidence) -> Outcome:
        outcome, spreading = Outcome(self).met(), decibels(test.plan.outer_area / test.plan.area)
        for level in test.result.each_level():
            if not (level.source and level.outer):
                return outcome.met(False)
            difference = level.source.corrected - level.outer.corrected - spreading
            outcome.at_most("room-test", abs(difference), self.within, channel=level.channel)
        return outcome
