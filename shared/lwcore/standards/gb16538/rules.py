"""The kinds of requirement that only GB/T 16538 has. Levels are in dB, and lengths in metres."""

from lwcore.acoustics.bands import OCTAVES
from lwcore.acoustics.levels import as_octaves, millimetres, tenths
from lwcore.findings import INVALID, WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import EXTENT, SURFACE, Evidence, Requirement
from lwcore.judging.result import Result
from lwcore.judging.terms import UNBREAKABLE
from lwcore.rules.extent import extend, once_all_read
from lwcore.rules.tester import Asked
from lwcore.rules.weather import InWind, has_windscreen, needs_windscreen
from lwcore.surfaces import Box


class WindscreenInWind(InWind):
    name, unshown = "windscreen_in_wind", WARNING
    above: float  # m/s

    def examine(self, test: Evidence) -> Outcome:
        """Silence on it warns only if the job gives such a wind"""
        speed, outcome = test.job.get("environment.wind"), Outcome(self)
        if speed is None:
            return outcome.met() if has_windscreen(test.job) else outcome.wants("environment.wind")
        if tenths(speed) > tenths(self.above):
            return needs_windscreen(outcome, test.job, "windscreen", self.above)
        return outcome.met()


class ReflectingFaces(Asked):
    name = "reflecting_faces"
    under: float


class OnTop(Requirement):
    """Up to a height of so many measurement distances, and inside the surface."""

    name, topic, exceptions = "on_top", SURFACE, (INVALID,)
    times: float

    def allows(self, box: Box, distance: float) -> bool:
        return millimetres(box.height) <= millimetres(self.times * distance)

    def applies(self, test: Evidence) -> object:
        """With the reference source on top"""
        return test.plan.placing == "top"

    def examine(self, test: Evidence) -> Outcome:
        """Under a reflecting top it is outside the surface, which is invalid"""
        surface, outcome = test.plan.surface, Outcome(self)
        if "top" in surface.reflecting:
            outcome.breaks("reference-outside", severity=INVALID)
        most = self.times * (surface.distance or 0)
        return outcome.at_most("top-high", test.plan.machine.height, most, millimetres)


class Beside(Requirement):
    """At the height H, unless a ceiling is in the way."""

    name, topic = "beside", SURFACE

    def height(self, box: Box, distance: float) -> float:
        return (box.height + distance) / 2

    def applies(self, test: Evidence) -> object:
        """With the reference source beside the machine"""
        return test.plan.placing == "beside"

    def examine(self, test: Evidence) -> Outcome:
        height = self.height(test.plan.machine, test.plan.surface.distance or 0)
        return Outcome(self).at_least("reference-lowered", test.plan.placements[0].z, height, millimetres)


class Substitution(Requirement):
    name, topic, unshown = "substitution", SURFACE, WARNING
    under: float

    def allows(self, box: Box) -> bool:
        return box.largest < millimetres(self.under)

    def applies(self, test: Evidence) -> object:
        """With the reference source in the machine's place"""
        return test.plan.placing == "substitution"

    def examine(self, test: Evidence) -> Outcome:
        job, box, outcome = test.job, test.plan.machine, Outcome(self).met()
        if job.get("source.movable") is False:
            outcome.breaks("substitution-fixed")
        elif not (job.get("reference_source.placement") or job.get("source.movable")):
            outcome.lacks("substitution-assumed")
        return (
            outcome
            if self.allows(box)
            else outcome.breaks("substitution-large", box.largest / 1000, self.under)
        )


class BandSpread(Requirement):
    """As `SpreadByCount`, in each band."""

    name, topic, exceptions = "band_spread", EXTENT, (WARNING,)
    times: float

    def applies(self, test: Evidence) -> object:
        """Where LWA is summed from bands"""
        return test.result.from_bands and test.sums.of("source").count

    def examine(self, test: Evidence) -> Outcome:
        """With no more positions to add, it only warns"""
        plan, tally = test.plan, test.sums.of("source")
        rows = tally.highest, tally.lowest
        ends = [{band: row[plan.channels.index(band)] / 100 for band in plan.bands} for row in rows]
        # Of third-octaves, the sums of the extremes: no octave can have spread further.
        highest, lowest = (as_octaves(end) or end for end in ends)
        widest, limit = max(highest[band] - lowest[band] for band in highest), self.times * len(plan.numbers)
        return once_all_read(
            extend(Outcome(self), test, "more-positions-bands", widest, limit, plan.reach), test
        )


class Similar(Requirement):
    """The A-levels give LWA only if the two spectra are alike. Otherwise the bands do."""

    name, severity, unshown = "similar", UNBREAKABLE, WARNING
    within: float

    def differ(self, result: Result) -> bool:
        return tenths(_difference(result)[0]) > tenths(self.within)

    def examine(self, test: Evidence) -> Outcome:
        outcome, result = Outcome(self).met(), test.result
        difference, shown = _difference(result)
        if result.from_bands:
            told = "A" in result.levels and tenths(difference) > tenths(self.within)
            return outcome.notes("spectra-differ", difference, self.within) if told else outcome
        if test.plan.bands and not (test.sums.of("source").count and test.sums.readings.placements()):
            return outcome.met(False)
        if shown:
            return outcome.notes("spectra-similar", difference, self.within)
        return outcome.lacks("similarity-unverified")


def _difference(result: Result) -> tuple[float, bool]:
    """The most by which an octave differs once the spectra meet at 1 kHz, and whether all seven show it.

    A band that is too close to its background shows nothing.
    """
    machine, other, placements = {}, {}, result.sums.readings.placements()
    for band in result.plan.bands:
        level = result.levels[band]
        if level.source and level.reference is not None:
            means = [level.source] + [result.mean(band, "reference", n) for n in placements]
            if not any(x and x.margin is not None and result.rule.too_close(x.margin) for x in means):
                machine[band], other[band] = level.source.corrected, level.reference
    if result.plan.filters == "third" and len(machine) < len(result.plan.bands):
        machine["50"] = other["50"] = 0  # what is left must not be taken for octaves
    machine, other = as_octaves(machine), as_octaves(other)
    if "1000" not in machine:
        return 0, False
    shift = machine["1000"] - other["1000"]
    return max(abs(machine[band] - other[band] - shift) for band in machine), len(machine) == len(OCTAVES) - 1
