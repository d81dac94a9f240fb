"""A room from whose size and absorption K2 is found."""

from lwcore.acoustics.environment import k2_by_absorption
from lwcore.acoustics.levels import millimetres
from lwcore.findings import INVALID, WARNING
from lwcore.inputs.room import absorption_area, absorption_areas
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import ROOM, Evidence, Requirement
from lwcore.judging.terms import UNBREAKABLE
from lwcore.plans.plan import BY_ROOM

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.plans.plan import Way


class RoomData(Requirement):
    name, topic, severity, unshown = "room_data", ROOM, UNBREAKABLE, INVALID

    def applies(self, test: Evidence) -> object:
        """With K2 from the room's data"""
        return test.plan.correction in BY_ROOM

    def examine(self, test: Evidence) -> Outcome:
        plan, outcome = test.plan, Outcome(self).met()
        for channel in ("A",) * plan.gives_a + plan.bands:
            if not absorption_area(test.job, channel, plan.correction == "reverberation"):
                outcome.lacks("room-data-missing", channel=channel)
        return outcome


class Proportions(Requirement):
    """The room's length and width are `under` so many times its height."""

    name, topic, unshown = "proportions", ROOM, WARNING
    under: float
    ways: "tuple[Way, ...]"

    def applies(self, test: Evidence) -> object:
        """With that way to K2"""
        return test.plan.correction in self.ways

    def examine(self, test: Evidence) -> Outcome:
        room = test.job.get("environment.room")
        if room is None:
            return Outcome(self).lacks("room-size-missing")
        if millimetres(max(room[:2])) >= self.under * millimetres(room[2]):
            return Outcome(self).breaks("room-flat", max(room[:2]) / room[2], self.under)
        return Outcome(self).met()


class DataAgree(Requirement):
    """Of absorption and reverberation time, the one that is not used must not belie the other."""

    topic = ROOM
    within: float  # dB of K2

    def applies(self, test: Evidence) -> object:
        return test.plan.correction in BY_ROOM and len(absorption_areas(test.job, "A")) == 2

    def examine(self, test: Evidence) -> Outcome:
        one, other = (k2_by_absorption(test.plan.area, area) for area in absorption_areas(test.job, "A"))
        return Outcome(self).at_most("room-data-differ", abs(one - other), self.within)


class EnoughDecays(Requirement):
    topic = ROOM
    least: int

    def applies(self, test: Evidence) -> object:
        return test.job.measures_room and test.job.get("measurement.decays")

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).at_least("decays-few", test.job.get("measurement.decays"), self.least)


class Fits(Requirement):
    """A surface that is larger than its room shows that one of the two was given wrongly.

    A position nearer to a `wall` than that hears its reflection, which K2 does not allow for.
    """

    topic = ROOM
    wall: float  # m

    def examine(self, test: Evidence) -> Outcome:
        outcome, surface = Outcome(self), test.plan.outer or test.plan.surface
        room, nearest = test.job.get("environment.room"), test.job.get("environment.nearest_wall")
        if room:
            x, y = (surface.high[axis] - surface.low[axis] for axis in (0, 1))
            for need, have in zip(sorted((x, y)) + [surface.high[2]], sorted(room[:2]) + [room[2]]):
                outcome.at_most("surface-outside-room", need, have, millimetres)
        if nearest is not None and not surface.reflecting:
            outcome.at_least("wall-near", nearest, self.wall, millimetres)
        return outcome
