"""A test under way: its plan, its running sums, and what is known to be wrong.

On the meter this stays in the heap from one reading to the next. What lays out and judges (lwcore.outlook) is
imported for a `turn` and let go again, and so is what leads from step to step (lwcore.itinerary).
"""

from lwcore.job import MEASURE_ROOM
from lwcore.turns import Stay

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lwcore.findings import Finding
    from lwcore.job import Job
    from lwcore.outlook import Judged
    from lwcore.plan import Key, Plan
    from lwcore.readings import Reading
    from lwcore.result import Result
    from lwcore.session import Session
    from lwcore.surfaces import Position
    from lwcore.tally import Tally
    from lwcore.turns import Turn


class Step:
    """One thing to do. `kind` is "room", "calibration", "check", or a kind of reading."""

    position: "Position | None" = None
    placement = 0
    period = ""
    index = 1  # it is number `index` of `count` in its series
    count = 1
    optional = True  # a test can be valid without it

    def __init__(self, kind: str, done: bool) -> None:
        self.kind = kind
        self.done = done

    @property
    def series(self) -> "Key":
        return self.kind, self.placement, self.period


class Walk:
    """The state is all in the session, so a walk can be resumed. Call `update` after each new record."""

    job: "Job"
    laid_out: "Plan"  # as the job alone has it
    revision = -1  # of the session, when that was laid out
    plan: "Plan"  # with the positions that the readings so far call for
    news: "list[Finding]"  # what is known to be wrong or to add positions, the gravest first

    def __init__(self, session: "Session", turn: "Turn" = Stay) -> None:
        self.session = session
        self.turn = turn
        self.tallies: dict[Key, Tally] = {}
        self.skipped: list[Key] = []  # or done with. This is not stored: a resumed walk asks again
        self.routes: dict[tuple[bool, int], list[int]] = {}
        self._tried: tuple[Reading, Judged] | None = None
        self.update()

    def take_up(self, session: "Session", replay: "Iterable[Reading | None]") -> None:
        """Sum a stored session as `replay` reads it, in place of one that had only its job. Then `update`."""
        from lwcore.outlook import add_up

        self.session, self.tallies = session, {}
        add_up(self, replay)

    @property
    def measures_room(self) -> bool:
        return bool(self.job.get("environment.correction") == MEASURE_ROOM)

    def outlook(self, reading: "Reading") -> "list[Finding]":
        """What `news` would be, once `reading` is accepted."""
        self._tried = None
        with self.turn():
            from lwcore.outlook import judged

            self._tried = reading, judged(self, reading)
        return self._tried[1][2]

    def update(self, reading: "Reading | None" = None) -> None:
        """`reading` is the one that was stored, if that is what the record was."""
        tried, self._tried = self._tried, None
        if tried and tried[0] is reading and self.session.revision == self.revision:
            self.tallies, self.plan, self.news = tried[1]
            return
        with self.turn():
            from lwcore.outlook import catch_up

            catch_up(self, reading)

    def drift(self, level: float) -> "list[Finding]":
        """What a closing check at this level would show."""
        with self.turn():
            from lwcore.outlook import drift

            return drift(self, level)

    def result(self) -> "Result":
        """Take a turn round this, for as long as the result is in use."""
        from lwcore.outlook import result_of

        return result_of(self)
