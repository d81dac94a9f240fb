"""Whether a place that is called a free field is one, so that K2 may be taken as 0."""

import math

from lwcore.acoustics.bands import OCTAVES, octave_of
from lwcore.acoustics.environment import k2_by_absorption
from lwcore.acoustics.levels import millimetres, tenths
from lwcore.findings import WARNING
from lwcore.inputs.room import absorption_areas, is_indoors, room_size
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import SITE, TEST_ROOM, Evidence, Requirement

_NEGLIGIBLE_K2 = 0.5  # dB: what GB/T 9068 and GB/T 21271 let a free field add


class FreeField(Requirement):
    """The job's own room may show that it is none, and even a K2 over `most`."""

    name, topic, exceptions, unshown, asks_tester = "free_field", SITE, (WARNING,), WARNING, True
    most: float  # dB

    def applies(self, test: Evidence) -> object:
        """Where K2 is taken as 0"""
        return test.plan.correction == "free-field"

    def examine(self, test: Evidence) -> Outcome:
        """A room that adds over 0.5 dB and keeps the limit only warns. So does the tester's no"""
        job, outcome = test.job, Outcome(self)
        built_for_it = job.get("room_test.room")
        absorption = min(absorption_areas(job, "A") or [0])
        # The formula is for a diffuse field, which a room with absorbent linings does not have.
        if absorption and not (built_for_it and absorption >= room_size(job)[1] / 2):
            k2 = k2_by_absorption(test.plan.area, absorption)
            if tenths(k2) > tenths(self.most):
                return outcome.breaks("room-not-free", k2, self.most)
            return outcome.at_most("room-not-free", k2, _NEGLIGIBLE_K2, severity=WARNING)
        if job.get("room_test.qualified") is False:
            return outcome.breaks("room-unqualified")
        if not (built_for_it or test.plan.outer):
            if is_indoors(job):
                return outcome.lacks("room-untested")
            if not job.get("environment.correction"):
                return outcome.lacks("free-field-assumed")
        return outcome.testers_word(job)


class _OpenSite(Requirement):
    topic = SITE

    def applies(self, test: Evidence) -> object:
        """On an open site where K2 is taken as 0"""
        job, plan = test.job, test.plan
        if plan.correction != "free-field" or job.get("room_test.room") or plan.outer:
            return False
        return job.get("environment.nearest_wall") is not None or not is_indoors(job)

    def clear_for(self, test: Evidence, metres: float) -> Outcome:
        """From any position."""
        nearest = test.job.get("environment.nearest_wall")
        if nearest is None:
            return Outcome(self).wants("environment.nearest_wall")
        return Outcome(self).at_least("wall-near", nearest, metres, millimetres)


class WallsBeyond(_OpenSite):
    name = "walls_beyond"
    metres: float

    def examine(self, test: Evidence) -> Outcome:
        return self.clear_for(test, self.metres)


class WallsFurther(_OpenSite):
    """So many `times` as far from the machine as the farthest position, or the farthest `lowest` one."""

    name = "walls_further"
    times: float
    lowest: bool = False

    def examine(self, test: Evidence) -> Outcome:
        surface = test.plan.surface
        basic = range(1, surface.ends[0] + 1)
        floor = min(millimetres(p.z) for p in map(surface.position, basic))
        counted = (p for p in map(surface.position, basic) if not self.lowest or millimetres(p.z) == floor)
        farthest = max(math.sqrt(p.x**2 + p.y**2 + p.z**2) for p in counted)
        return self.clear_for(test, (self.times - 1) * farthest)


class InverseSquare(Requirement):
    """Each limit is in dB: up to 630 Hz, from 800 to 5000 Hz, and from 6300 Hz. As advice, ISO 3745's."""

    name, topic, unshown = "inverse_square", TEST_ROOM, WARNING
    anechoic: tuple[float, float, float] = (1.5, 1, 1.5)
    hemi_anechoic: tuple[float, float, float] = (2.5, 2, 3)

    def applies(self, test: Evidence) -> object:
        """In an anechoic or hemi-anechoic room, unless a second surface qualifies it"""
        tested = test.job.get("room_test.deviation") or test.job.get("room_test.room")
        return test.plan.correction == "free-field" and tested and not test.plan.outer

    def examine(self, test: Evidence) -> Outcome:
        job, plan, outcome = test.job, test.plan, Outcome(self).met()
        deviations = job.get("room_test.deviation", {})
        limits = self.anechoic if job.need("room_test.room") == "anechoic" else self.hemi_anechoic
        for third in sorted(deviations, key=int):
            band = third if plan.filters == "third" else octave_of(third)
            found, limit = abs(deviations[third]), limits[(int(third) > 630) + (int(third) > 5000)]
            if band in plan.bands:
                outcome.at_most("room-test", found, limit, channel=band)
            elif not plan.bands or (plan.reads_a and int(octave_of(band)) >= 125):
                # Of a band that was not read, there is no telling what it does to the A-level.
                outcome.at_most("room-test", found, limit)
        tested = [octave_of(third) for third in deviations]
        if self.demanded and any(octave_of(band) not in tested for band in plan.bands or OCTAVES[1:]):
            outcome.lacks("room-untested")
        return outcome
