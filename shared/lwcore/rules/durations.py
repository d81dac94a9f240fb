"""How long each reading lasts, and how steady the noise is meanwhile. Times are in seconds."""

from lwcore.acoustics.levels import tenths
from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import READINGS, Evidence, Requirement
from lwcore.judging.tally import NEVER, UNTIMED
from lwcore.judging.terms import UNBREAKABLE
from lwcore.plans.plan import Plan


class Duration(Requirement):
    name, topic, unshown = "duration", READINGS, WARNING
    least: int

    def examine(self, test: Evidence) -> Outcome:
        return lasted(Outcome(self), test, self.least)


class LowBandDuration(Requirement):
    name, topic, unshown = "low_band_duration", READINGS, WARNING
    least: int
    highest: int  # Hz

    def applies(self, test: Evidence) -> object:
        """With those bands"""
        return self._bands(test.plan)

    def examine(self, test: Evidence) -> Outcome:
        """It voids those bands, and a level that is summed from them"""
        return lasted(Outcome(self), test, self.least, self._bands(test.plan))

    def least_for(self, plan: Plan) -> int:
        return self.least if self._bands(plan) else 0

    def _bands(self, plan: Plan) -> tuple[str, ...]:
        return tuple(band for band in plan.bands if int(band) <= self.highest)


class Steady(Requirement):
    """A level that swings by more needs an integrating meter. Every reading here is an Leq."""

    name, topic, severity = "steady", READINGS, UNBREAKABLE
    swing: float  # dB either way

    def examine(self, test: Evidence) -> Outcome:
        outcome, swings = Outcome(self).met(test.has_readings), test.sums.of("source").noted
        over = 10 * tenths(self.swing) + 5  # the least, in hundredths, that rounds to more
        if swings and max(swings) >= over:
            unsteady = [number for number, swing in enumerate(swings, 1) if swing >= over]
            outcome.notes("unsteady", max(swings) / 100, self.swing, positions=unsteady)
        return outcome


def lasted(outcome: Outcome, test: Evidence, least: float, channels: tuple[str, ...] = ("",)) -> Outcome:
    """Every reading lasted `least` seconds, or else `channels` fail."""
    for kind, tally in test.tallies():
        if tally.marked & UNTIMED and outcome.terms.demanded:
            outcome.lacks("duration-missing")
        shortest = min(tally.tenths) if tally.count else NEVER
        if shortest < tenths(least):
            short = [number for number, found in enumerate(tally.tenths, 1) if found < tenths(least)]
            for channel in channels:
                outcome.breaks(
                    "duration-short", shortest / 10, least, subject=kind, channel=channel, positions=short
                )
    return outcome.met(test.has_readings)
