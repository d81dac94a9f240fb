"""The environmental correction K2: the way to it, and its limit. Levels are in dB."""

from lwcore.acoustics.levels import a_weighted, hundredths, tenths
from lwcore.findings import INFO, WARNING
from lwcore.judging.corrections import is_diffuse
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import LEVELS, ROOM, Evidence, Requirement
from lwcore.plans.plan import BY_ROOM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.plans.plan import Way

_SUSPECT = -2  # no room takes more away, so a K2 under this points to a wrong certificate


class AllowedWay(Requirement):
    name, topic = "way", ROOM
    ways: "tuple[Way, ...]"

    def examine(self, test: Evidence) -> Outcome:
        if test.plan.correction in self.ways:
            return Outcome(self).met()
        return Outcome(self).breaks("correction-not-allowed", subject=test.plan.correction or "")


class K2Forecast(Requirement):
    """K2A by the room's data: the figure itself where K2 goes that way, else a warning before the trip."""

    topic, exceptions = ROOM, (WARNING,)
    most: float

    def examine(self, test: Evidence) -> Outcome:
        k2, way = test.plan.predicted_k2, test.plan.correction
        if k2 is None or way == "free-field":
            return Outcome(self)
        if way in BY_ROOM or not way:
            return Outcome(self).at_most("k2-high", k2, self.most, channel="A")
        return Outcome(self).at_most("k2-predicted", k2, self.most, severity=WARNING)


class K2(Requirement):
    """In the A-level, and in each band."""

    name, topic = "k2", LEVELS
    most: float

    def applies(self, test: Evidence) -> object:
        """Unless the site is a free field"""
        return test.plan.correction != "free-field"

    def examine(self, test: Evidence) -> Outcome:
        result = test.result
        outcome = Outcome(self).met(_all_found(test))
        for level in result.each_level():
            if is_diffuse(result, level):
                outcome.breaks("outer-diffuse", channel=level.channel)
            elif level.k2_found is not None:
                outcome.at_most("k2-high", level.k2_found, self.most, channel=level.channel)
                if tenths(level.k2_found) < 0:  # it is kept as measured
                    severity = WARNING if tenths(level.k2_found) < tenths(_SUSPECT) else INFO
                    outcome.says("k2-negative", severity, level.k2_found, 0, channel=level.channel)
        return outcome


class K2A(K2):
    """The limit is on the A-level's K2. Of a sum of bands, that is what their corrections take off it."""

    name = "k2a"

    def examine(self, test: Evidence) -> Outcome:
        outcome, result = super().examine(test), test.result
        if _all_found(test) and result.from_bands and result.surface_LpA is not None:
            for finding in outcome.findings:
                finding.alone = finding.code == "k2-high"
            bands = [level for level in result.each_level() if level.channel != "A"]
            before = a_weighted({level.channel: level.source.corrected for level in bands if level.source})
            outcome.at_most("k2-high", before - result.surface_LpA, self.most)
        return outcome


class OuterArea(Requirement):
    """S2/S, of the second surface to the first."""

    name, topic = "outer_area", ROOM
    least: float

    def applies(self, test: Evidence) -> object:
        """With a second surface"""
        return test.plan.outer

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).at_least(
            "outer-small", test.plan.outer_area / test.plan.area, self.least, hundredths
        )


def _all_found(test: Evidence) -> bool:
    return all(level.k2 is not None for level in test.result.each_level())
