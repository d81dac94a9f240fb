"""The kinds of requirement that only GB/T 21271 has. Lengths are in metres, and temperatures in °C."""

from lwcore.acoustics.levels import millimetres, tenths
from lwcore.findings import WARNING
from lwcore.inputs import climate
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import POSITION_COUNT, ROOM, SITE, SURFACE, Evidence, Requirement
from lwcore.judging.terms import UNBREAKABLE
from lwcore.plans.plan import BY_ROOM
from lwcore.rules.reduction import fewer_suffice, is_reduced
from lwcore.rules.tester import Asked, ReferenceStandard
from lwcore.rules.weather import InWind
from lwcore.surfaces import Box


class Climate(Requirement):
    name, topic = "climate", SITE
    altitude: float
    coldest: float
    hottest: float

    def examine(self, test: Evidence) -> Outcome:
        outcome = Outcome(self)
        if climate.is_beyond(test.job, self.altitude, self.coldest, self.hottest):
            outcome.breaks("weather-outside")
        return outcome.met() if climate.is_recorded(test.job) else outcome.wants(*climate.KEYS)


class Calm(InWind):
    name = "calm"
    most: float  # m/s

    def examine(self, test: Evidence) -> Outcome:
        speed, outcome = test.job.get("environment.wind"), Outcome(self)
        return (
            outcome.wants("environment.wind") if speed is None else outcome.at_most("wind", speed, self.most)
        )


class WeatherEffects(Asked):
    name = "weather_effects"

    def applies(self, test: Evidence) -> object:
        """In wind"""
        return test.job.get("environment.wind")


class ReferenceInPlace(ReferenceStandard):
    name = "reference_in_place"


class SameSetUp(Asked):
    name = "same_set_up"

    def applies(self, test: Evidence) -> object:
        """Where a declaration is verified"""
        return test.job.get("declared.LWA")


class SizeAtMost(Requirement):
    name, topic = "size_at_most", SURFACE
    most: float

    def allows(self, box: Box) -> bool:
        return box.largest <= millimetres(self.most)

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).at_most(
            "source-too-large", test.plan.machine.largest / 1000, self.most, millimetres
        )


class SizeOver(Requirement):
    name, topic = "size_over", SURFACE
    over: float

    def allows(self, box: Box) -> bool:
        return box.largest > millimetres(self.over)

    def examine(self, test: Evidence) -> Outcome:
        box, outcome = test.plan.machine, Outcome(self)
        return (
            outcome.met()
            if self.allows(box)
            else outcome.breaks("source-not-large", box.largest / 1000, self.over)
        )


class DistanceListed(Requirement):
    name, topic = "distance_listed", SURFACE
    distances: tuple[float, ...]

    def examine(self, test: Evidence) -> Outcome:
        found = test.plan.surface.distance or 0
        if millimetres(found) in [millimetres(metres) for metres in self.distances]:
            return Outcome(self).met()
        return Outcome(self).breaks("distance-unlisted", found)


class Clearance(Requirement):
    name, topic = "clearance", SURFACE
    least: float

    def applies(self, test: Evidence) -> object:
        """On the full box"""
        return test.plan.surface.shape == "full-box"

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).at_least("clearance-small", test.plan.surface.low[2], self.least, millimetres)


class FewerPositions(Requirement):
    name, topic, unshown = "fewer_positions", POSITION_COUNT, WARNING
    most: float  # dB

    def applies(self, test: Evidence) -> object:
        """Where positions are left out for symmetry"""
        return is_reduced(test.plan)

    def examine(self, test: Evidence) -> Outcome:
        return fewer_suffice(Outcome(self), test, self.most, tenths(self.most))


class Cubic(Requirement):
    """No side of the room is so many times another."""

    name, topic = "cubic", ROOM
    under: float

    def applies(self, test: Evidence) -> object:
        """With K2 from the room's data"""
        way = test.plan.correction
        return test.plan.predicted_k2 is not None and (way in BY_ROOM or not way)

    def examine(self, test: Evidence) -> Outcome:
        room = test.job.need("environment.room")
        if millimetres(max(room)) >= self.under * millimetres(min(room)):
            return Outcome(self).breaks("room-not-cubic", max(room) / min(room), self.under)
        return Outcome(self).met()


class _BySabine(Requirement):
    topic = ROOM

    def applies(self, test: Evidence) -> object:
        """With K2 from the reverberation time"""
        return test.plan.correction == "reverberation"


class SabineTemperature(_BySabine):
    name = "sabine_temperature"
    coldest: float
    hottest: float

    def examine(self, test: Evidence) -> Outcome:
        temperature = test.job.get("environment.temperature")
        if temperature is None:
            return Outcome(self).wants("environment.temperature")
        if tenths(self.coldest) <= tenths(temperature) <= tenths(self.hottest):
            return Outcome(self).met()
        return Outcome(self).breaks("sabine-temperature", temperature)


class SabineRoom(_BySabine):
    """The reverberation time gives no K2 outdoors, or in a room with strongly absorbent linings."""

    name, asks_tester = "sabine_room", True

    def examine(self, test: Evidence) -> Outcome:
        if test.job.get("room_test.room") or test.job.get("environment.outdoors"):
            return Outcome(self).breaks("sabine-room")
        return Outcome(self).testers_word(test.job)


class K2Found(Requirement):
    """Round a large pump it is not subtracted, so over its limit the level is an upper bound."""

    name, unshown, asks_tester = "k2_found", WARNING, True
    most: float  # dB

    def examine(self, test: Evidence) -> Outcome:
        """The tester's no only warns"""
        job, outcome = test.job, Outcome(self)
        if test.plan.predicted_k2 is not None:
            return outcome.at_most("k2-uncorrected", test.plan.predicted_k2, self.most)
        free = job.get("environment.correction") == "free-field" and not job.get("environment.room")
        if free or job.get("room_test.room"):
            return outcome.testers_word(job)
        return outcome.lacks("k2-unknown", limit=self.most)


class ALevelWhole(Requirement):
    name, severity, unshown = "a_level_whole", UNBREAKABLE, WARNING

    def applies(self, test: Evidence) -> object:
        """Where the A-level is summed from bands"""
        return not test.plan.reads_a

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).lacks("bands-incomplete") if test.result.least else Outcome(self).met()
