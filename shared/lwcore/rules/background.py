"""The levels stand far enough above the background."""

from lwcore.acoustics.bands import THIRDS, covers_range, thirds_of
from lwcore.acoustics.levels import a_weighted, energy_sum, tenths
from lwcore.findings import INVALID, UPPER_BOUND
from lwcore.inputs.readings import background_of
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import LEVELS, Evidence, Requirement
from lwcore.judging.spectrum import NEGLIGIBLE
from lwcore.judging.tally import CLOSE_A, CLOSE_IN_BANDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.plans.plan import Series

    Close = Iterator[tuple[str, float, list[int]]]  # each channel, its margin, and the positions


_OVER_BACKGROUND = ("source", "reference", "outer")


class Margin(Requirement):
    """On the means.

    A standard that gives `quiet` lets off a room with no more background than that in any third-octave, and
    bands that add nothing to the sum.
    """

    name, topic, exceptions = "margin", LEVELS, (INVALID,)
    least: float  # dB
    quiet: tuple[int, ...] = ()  # dB, from 50 Hz

    def examine(self, test: Evidence) -> Outcome:
        """Too close at a reference source or a second surface is never a mere upper bound"""
        outcome = Outcome(self).met(test.sums.of("source").count and test.sums.of("background").count)
        excused = self._excused(outcome, test) if self.quiet else ()
        for series in test.plan.series:
            kind = series.kind
            # Background that is left in the readings of a reference source or a second surface lowers the
            # sound power, so that the result is no upper bound.
            severity = INVALID if self.severity == UPPER_BOUND and kind != "source" else self.severity
            for channel, margin, at in self._close(test, series) if kind in _OVER_BACKGROUND else ():
                if kind != "source" or channel not in excused:
                    outcome.breaks(
                        "background-close", margin, self.least, severity,
                        subject=kind, channel=channel, positions=at,
                    )  # fmt: skip
        return _negligible(outcome, test) if self.quiet else outcome

    def _close(self, test: Evidence, series: "Series") -> "Close":
        tally, noise = test.sums.of(*series.key), test.sums.of(background_of(series.kind))
        for channel in test.result.channels if tally.count and noise.count else ():
            index = test.plan.channels.index(channel)
            if tally.lowest[index] - noise.highest[index] < 100 * self.least:  # or the means are as far apart
                mean = test.result.mean(channel, series.kind, series.placement)
                if mean and mean.margin is not None and tenths(mean.margin) < tenths(self.least):
                    yield channel, mean.margin, []

    def _excused(self, outcome: Outcome, test: Evidence) -> tuple[str, ...]:
        """The bands if the room is quiet in all of them, and A too if they cover it."""
        plan, close = test.plan, False
        for band in plan.bands:
            source = test.result.levels[band].source
            thirds = thirds_of(band) if plan.filters == "octave" else (band,)
            most = energy_sum(self.quiet[THIRDS.index(third)] for third in thirds)
            if source is None or source.background is None or tenths(source.background) > tenths(most):
                return ()
            close = close or tenths(source.measured - source.background) < tenths(self.least)
        if close:
            outcome.notes("background-quiet")
        return plan.bands + ("A",) * covers_range(plan.bands)


class MarginEach(Margin):
    """At each position. Those that it names are the ones that the method's K1 cannot correct."""

    name = "margin_each"

    def _close(self, test: Evidence, series: "Series") -> "Close":
        tally = test.sums.of(*series.key)
        for channel in test.result.channels if tally.count else ():
            margin = tally.closest[test.plan.channels.index(channel)] / 100
            if tenths(margin) < tenths(self.least):
                yield channel, margin, tally.marked_with(CLOSE_A if channel == "A" else CLOSE_IN_BANDS)


def _negligible(outcome: Outcome, test: Evidence) -> Outcome:
    """Bands that are too close to the background, and add nothing to LWA, are marked alone."""
    result = test.result
    close = [finding for finding in outcome.findings if finding.bands and finding.severity == UPPER_BOUND]
    if close and result.from_bands and result.LWA is not None:
        clear = {band: level for band, level in result.band_powers().items() if band not in close[0].bands}
        if clear and tenths(result.LWA - a_weighted(clear)) < tenths(NEGLIGIBLE):
            close[0].alone = True
            outcome.notes("background-negligible", result.LWA - a_weighted(clear), NEGLIGIBLE)
    return outcome
