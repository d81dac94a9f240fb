"""The bands cover the range of interest, and what they show."""

from lwcore.acoustics.bands import covers_range
from lwcore.findings import WARNING
from lwcore.judging import spectrum
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import LEVELS, Evidence, Requirement
from lwcore.judging.terms import UNBREAKABLE


class WholeSpectrum(Requirement):
    """A sum of bands covers 125 to 8000 Hz, or the readings show that the rest is negligible."""

    name, topic, severity, unshown = "whole_spectrum", LEVELS, UNBREAKABLE, WARNING

    def applies(self, test: Evidence) -> object:
        """Where LWA is summed from bands"""
        return test.result.from_bands

    def examine(self, test: Evidence) -> Outcome:
        outcome, summed = Outcome(self), test.result.LWA is not None
        if test.result.least:
            return outcome.lacks("bands-incomplete")
        if summed and not covers_range(test.plan.bands):
            outcome.notes("bands-suffice", limit=spectrum.NEGLIGIBLE)
        return outcome.met(summed)


class Tones(Requirement):
    topic = LEVELS

    def examine(self, test: Evidence) -> Outcome:
        outcome = Outcome(self)
        for band, step in spectrum.tones(test.result):
            outcome.notes("tone", step, channel=band)
        return outcome
