"""What is known of a test under way. It all follows from the session, so a walk can be resumed."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.formats.session import Session
    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Reading
    from lwcore.judging.tally import Tally
    from lwcore.plans.plan import Key, Plan
    from lwcore.surfaces import Position

    Judged = tuple[dict[Key, Tally], Plan, list[Finding]]  # a walk's tallies, plan and news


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
    """`from_session.update` brings it abreast of its session: at first, and after each new record."""

    job: "Job"
    laid_out: "Plan"  # as the job alone has it
    revision = -1  # of the session, when that was laid out
    plan: "Plan"  # with the positions that the readings so far call for
    news: "list[Finding]"  # what is known to be wrong or to add positions, the gravest first
    tried: "tuple[Reading, Judged] | None" = None  # a reading that is not accepted yet, and what it would do

    def __init__(self, session: "Session") -> None:
        self.session = session
        self.tallies: dict[Key, Tally] = {}
        self.skipped: list[Key] = []  # or done with. This is not stored: a resumed walk asks again
        self.routes: dict[tuple[bool, int], list[int]] = {}

    @property
    def is_outdated(self) -> bool:
        """Whether the job has changed since it was laid out."""
        return self.session.revision != self.revision

    def adopt(self, stored: "Reading | None") -> bool:
        """If the new record is the reading that was `tried`, there is no need to judge it again."""
        tried, self.tried = self.tried, None
        if not tried or tried[0] is not stored or self.is_outdated:
            return False
        self.tallies, self.plan, self.news = tried[1]
        return True
