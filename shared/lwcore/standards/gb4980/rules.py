"""The kinds of requirement that only GB/T 4980 has."""

from lwcore.acoustics.bands import covers_range
from lwcore.acoustics.levels import energy_mean, hundredths, millimetres, tenths
from lwcore.findings import WARNING
from lwcore.inputs.room import absorption_area
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import (
    CERTIFICATES,
    LEVELS,
    OMISSIONS,
    POSITION_COUNT,
    RECORD,
    ROOM,
    Evidence,
    Requirement,
)  # fmt: skip
from lwcore.judging.terms import UNBREAKABLE
from lwcore.rules.extent import added_are_read
from lwcore.rules.omissions import Grounds
from lwcore.rules.readings import BackgroundsRead
from lwcore.rules.reduction import fewer_suffice
from lwcore.surfaces import Box

CORNERS = (6, 7, 8, 9)  # the positions that a test on five does without


class BandsRead(Requirement):
    """A band that is not read cannot be seen to fail."""

    name, topic, severity = "bands_read", LEVELS, UNBREAKABLE

    def applies(self, test: Evidence) -> object:
        """Where LWA is from the A-level"""
        return not test.result.from_bands

    def examine(self, test: Evidence) -> Outcome:
        return (
            Outcome(self).met() if covers_range(test.plan.bands) else Outcome(self).wants("measurement.bands")
        )


class BackgroundsBySize(BackgroundsRead):
    name = "backgrounds_by_size"
    under: float  # m

    def one_will_do(self, box: Box) -> bool:
        return box.largest < millimetres(self.under)


class ExhaustOmitted(Grounds):
    """Which positions lie near the exhaust pipe, only the tester can see."""

    name = "exhaust_omitted"


class FewOmitted(Requirement):
    """One pipe passes few positions."""

    topic = OMISSIONS
    most: int

    def examine(self, test: Evidence) -> Outcome:
        count = sum(number not in test.plan.spared for number in test.plan.omitted)
        return Outcome(self).at_most("omissions-many", count, self.most).bars_pass("omissions-many")


class LargeSource(Requirement):
    name, topic = "large_source", POSITION_COUNT
    over: float  # m

    def applies(self, test: Evidence) -> object:
        """To a machine of that size"""
        return test.plan.machine.largest > millimetres(self.over)

    def examine(self, test: Evidence) -> Outcome:
        outcome = (
            Outcome(self).notes("more-positions-size", test.plan.machine.largest / 1000, self.over).met()
        )
        outcome.tiers = 2
        return added_are_read(outcome, test, outcome.tiers) if test.measured else outcome


class FivePositions(Requirement):
    name, topic, unshown = "five_positions", POSITION_COUNT, WARNING
    under: float  # dB

    def applies(self, test: Evidence) -> object:
        """Without the upper corners"""
        return test.plan.spared or _too_few(test)

    def examine(self, test: Evidence) -> Outcome:
        outcome = Outcome(self)
        if _too_few(test):
            outcome.breaks("omission-not-allowed", positions=CORNERS)
        return (
            fewer_suffice(outcome, test, self.under, tenths(self.under) - 1) if test.plan.spared else outcome
        )


class OfferFive(Requirement):
    """A test on all nine positions is the evidence that `five` asks for."""

    topic = RECORD
    five: FivePositions

    def applies(self, test: Evidence) -> object:
        all_nine = test.plan.numbers == list(range(1, 10)) and len(test.result.readings.series("source")) == 9
        return all_nine and "A" in test.result.levels

    def examine(self, test: Evidence) -> Outcome:
        result, under = test.result, self.five.under
        taken = result.readings.series("source")
        levels = [taken[n].level("A") - (result.background_at(taken[n], "A")[1] or 0) for n in sorted(taken)]
        difference = abs(energy_mean(levels) - energy_mean(levels[:5]))
        if tenths(difference) < tenths(under):
            return Outcome(self).notes("five-positions-suffice", difference, under)
        return Outcome(self)


class FactoryTest(Requirement):
    name, topic, asks_tester = "factory_test", CERTIFICATES, True
    grade: int

    def applies(self, test: Evidence) -> object:
        """With such an instrument"""
        return test.job.get("instrument.class", self.grade) > self.grade

    def examine(self, test: Evidence) -> Outcome:
        """It warns until the tester has answered"""
        outcome = Outcome(self)
        if test.job.get("answers.factory_test") is None:
            outcome.says("class-for-factory", self.severity, test.job.get("instrument.class"), self.grade)
        return outcome.testers_word(test.job)


class AbsorptionRatio(Requirement):
    name, topic = "absorption_ratio", ROOM
    least: float  # A/S

    def applies(self, test: Evidence) -> object:
        """With K2 from the room's absorption"""
        return test.plan.correction == "absorption" and absorption_area(test.job, "A", by_time=False)

    def examine(self, test: Evidence) -> Outcome:
        ratio = (absorption_area(test.job, "A", by_time=False) or 0) / test.plan.area
        return Outcome(self).notes("k2-estimated").at_least("absorption-small", ratio, self.least, hundredths)


def _too_few(test: Evidence) -> bool:
    """Five do not do where seventeen are needed."""
    return test.plan.reach > 1 and all(test.plan.omitted.get(number) == "" for number in CORNERS)
