"""GB/T 9068 7.2: where the unit and the microphones stand in a test room. Lengths are in metres."""

from lwcore.acoustics.bands import octave_of
from lwcore.acoustics.levels import millimetres
from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import TEST_ROOM, Evidence, Requirement
from lwcore.plans.plan import Plan
from lwcore.rules.omissions import NoOmission
from lwcore.rules.readings import PositionsRead
from lwcore.rules.tester import Tester
from lwcore.standards.gb9068.room_geometry import Room
from lwcore.standards.gb9068.rules import DurationOver

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.surfaces import Point


class EnoughPositions(Requirement):
    """`usual` are needed where the room has space for them."""

    name, topic, exceptions = "enough_positions", TEST_ROOM, (WARNING,)
    least: int
    usual: int

    def best_in(self, room: Room) -> "list[Point]":
        return room.best(self.least, self.usual)

    def examine(self, test: Evidence) -> Outcome:
        """Fewer than the usual number, in a room with space for them, only warn"""
        count = len(test.plan.numbers)
        if self.least <= count < self.usual == len(self.best_in(room_of(test.plan))):
            return Outcome(self).breaks("room-has-more-positions", count, self.usual, WARNING)
        return Outcome(self).at_least("too-few-positions", count, self.least)


class _Gap(Requirement):
    """Each position keeps a least distance from something."""

    topic, unshown = TEST_ROOM, WARNING

    def examine(self, test: Evidence) -> Outcome:
        if test.plan.surface.guessed:
            return Outcome(self).lacks("positions-unrecorded")
        outcome, room = Outcome(self).met(), room_of(test.plan)
        before: list[Point] = []
        for position in test.plan.positions:
            point = position.x, position.y, position.z
            code, found, least = self.gap(room, point, before)
            outcome.at_least(code, found, least, millimetres, positions=[position.number])
            before.append(point)
        return outcome

    def gap(self, room: Room, point: "Point", before: "list[Point]") -> tuple[str, float, float]:
        raise NotImplementedError


class FromSource(_Gap):
    name = "from_source"

    def gap(self, room: Room, point: "Point", before: "list[Point]") -> tuple[str, float, float]:
        return "position-near-source", room.from_source(point), room.source_gap


class Apart(_Gap):
    name = "apart"

    def gap(self, room: Room, point: "Point", before: "list[Point]") -> tuple[str, float, float]:
        return "positions-close", room.from_others(point, before), room.spacing


class FromWalls(_Gap):
    name = "from_walls"
    least: float

    def gap(self, room: Room, point: "Point", before: "list[Point]") -> tuple[str, float, float]:
        return "position-near-wall", room.from_walls(point), self.least

    def examine(self, test: Evidence) -> Outcome:
        stated = test.job.get("environment.nearest_wall", self.least)
        return super().examine(test).at_least("wall-near", stated, self.least, millimetres)


class SourceClear(Requirement):
    """From the reference box to walls and ceiling, at the box's most favourable angle."""

    name, topic = "source_clear", TEST_ROOM
    least: float

    def examine(self, test: Evidence) -> Outcome:
        room, box = room_of(test.plan), test.plan.machine
        nearest_wall = min(-room.low[0], -room.low[1], room.high[0], room.high[1])
        gap = min(nearest_wall - min(box.length, box.width) / 2, room.high[2] - box.height)
        outcome = Outcome(self).at_least("source-near-wall", gap, self.least, millimetres)
        return outcome if test.job.get("environment.source_at") else outcome.wants("environment.source_at")


# The positions read these three too.
ENOUGH = EnoughPositions("7.2.1", least=3, usual=5)
FROM_WALLS = FromWalls("7.2.1", least=0.5)
DURATION = DurationOver("7.2.2", over=30)

REQUIREMENTS = (
    ENOUGH,
    PositionsRead("7.2.1"),
    NoOmission("7.2.1"),
    FromSource("7.2.1"),
    FROM_WALLS,
    Apart("7.2.1"),
    DURATION,
    SourceClear("7.2.2", least=1),
    Tester("7.2.2", name="askew"),
)


def room_of(plan: Plan) -> Room:
    return Room(plan.job, plan.machine, int(octave_of(plan.bands[0])), FROM_WALLS.least)
