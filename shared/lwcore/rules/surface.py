"""The measurement surface. Lengths are in metres."""

from lwcore.acoustics.levels import millimetres
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import SURFACE, Evidence, Requirement


class DistanceFixed(Requirement):
    name, topic = "distance_fixed", SURFACE
    metres: float

    def examine(self, test: Evidence) -> Outcome:
        found = test.plan.surface.distance or 0
        if millimetres(found) == millimetres(self.metres):
            return Outcome(self).met()
        return Outcome(self).breaks("distance-fixed", found, self.metres)


class Distance(Requirement):
    name, topic = "distance", SURFACE
    least: float

    def applies(self, test: Evidence) -> object:
        """Except on a hemisphere"""
        return test.plan.surface.distance is not None

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).at_least(
            "distance-small", test.plan.surface.distance or 0, self.least, millimetres
        )


class OnHemisphere(Requirement):
    topic = SURFACE

    def applies(self, test: Evidence) -> object:
        """On a hemisphere"""
        return test.plan.surface.shape == "hemisphere"


class Radius(OnHemisphere):
    name = "radius"
    times: float  # the characteristic dimension d0

    def examine(self, test: Evidence) -> Outcome:
        least = self.times * test.plan.machine.characteristic_dimension
        return Outcome(self).at_least("radius-small", test.plan.surface.radius or 0, least, millimetres)


class RadiusRange(OnHemisphere):
    name = "radius_range"
    least: float
    most: float

    def examine(self, test: Evidence) -> Outcome:
        radius = test.plan.surface.radius or 0
        outcome = Outcome(self).at_least("radius-small", radius, self.least, millimetres)
        return outcome.at_most("radius-large", radius, self.most, millimetres)


class ReflectingPlane(Requirement):
    """The surface ends on a floor. In a fully anechoic room half the sound would pass under it."""

    name, topic, asks_tester = "reflecting_plane", SURFACE, True

    def applies(self, test: Evidence) -> object:
        """In an anechoic room"""
        return test.job.get("room_test.room") == "anechoic"

    def examine(self, test: Evidence) -> Outcome:
        """It counts as broken until the tester confirms the plane"""
        if test.job.get("answers.reflecting_plane"):
            return Outcome(self).testers_word(test.job)
        return Outcome(self).breaks("no-reflecting-plane")
