"""What a test needs: its surface, its positions, and the series of readings to take there."""

from lwcore.copying import copied
from lwcore.findings import Findings
from lwcore.readings import KINDS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.job import Job
    from lwcore.readings import Readings
    from lwcore.requirements import Outcome
    from lwcore.surfaces import Box, Position, Surface

    Key = tuple[str, int, str]  # of a series: kind, placement and period


class Series:
    """Readings of one kind that a test needs."""

    placement = 0
    period = ""
    anywhere = False  # as many readings at other positions do as well
    optional = False  # the test can be valid without it
    last = False  # the other series show how much of it is needed

    def __init__(self, kind: str, surface: "Surface", numbers: list[int]) -> None:
        self.kind = kind
        self.surface = surface
        self.numbers = numbers

    @property
    def key(self) -> "Key":
        return self.kind, self.placement, self.period

    @property
    def positions(self) -> "list[Position]":
        return self.surface.at(self.numbers)

    def missing(self, readings: "Readings") -> list[int]:
        taken = readings.series(*self.key)
        missing = [number for number in self.numbers if number not in taken]
        return missing[: max(0, len(self.numbers) - len(taken))] if self.anywhere else missing


class Plan:
    """A layout fills this in from the job. Judging adds, in a copy, what the readings call for."""

    correction = ""  # how K2 is found, in a method that has one
    predicted_k2: float | None = None  # A-weighted, from the room's data
    placing = ""  # where the reference source stands: substitution, top or beside
    outer: "Surface | None" = None  # the second surface
    emission_surface: "Surface | None" = None  # LpA = LWA - 10 lg(emission_area), on or within this surface
    emission_area: float | None = None
    seconds = 10  # how long the meter takes for a reading
    filters = "octave"
    bands: tuple[str, ...] = ()  # those that the result gives
    channels: tuple[str, ...] = ("A",)  # those that are summed: A, and every band that was read
    reads_a = True  # whether the A-level was read, and not summed from the bands
    reach = 1  # the tiers of positions that are needed
    spared: tuple[int, ...] = ()  # basic positions that a reduced test does without
    reduced = False  # positions are left out for the symmetry of the sound field
    countable = 0  # the highest position whose readings count
    whole = True  # False if a part of the evidence is left out, so that the result can pass no limit
    outcomes: "dict[int, Outcome] | None" = None  # the checklist so far, by line. The meter keeps none

    def __init__(self, job: "Job", box: "Box | None", surface: "Surface") -> None:
        self.job = job
        self.box = box  # None in a boundary survey
        self.surface = surface
        self.numbers: list[int] = []  # of the positions that are needed
        self.omitted: dict[int, str] = {}  # position: the reason, where one was recorded
        self.omissible: dict[str, list[int]] = {}  # ground that the standard gives: its positions
        self.placements: list[Position] = []
        self.series: list[Series] = []
        self.findings = Findings()

    @property
    def positions(self) -> "list[Position]":
        return self.surface.at(self.numbers)

    @property
    def stations(self) -> "list[Position]":
        return next((series.positions for series in self.series if series.kind == "station"), [])

    def copy(self) -> "Plan":
        other = copied(self, Plan(self.job, self.box, self.surface))
        other.series = [copied(series, Series("", self.surface, [])) for series in self.series]
        return other

    def within(self, tiers: int) -> list[int]:
        """The positions of the first `tiers` that are not omitted."""
        return [number for number in range(1, self.surface.ends[tiers - 1] + 1) if number not in self.omitted]

    def reach_to(self, tiers: int) -> None:
        """Need the positions of so many tiers, in each series that covers the whole surface."""
        if tiers > self.reach:
            before, self.reach, self.spared = self.numbers, tiers, ()
            self.numbers = self.within(tiers)
            for series in self.series:
                if series.numbers is before:
                    series.numbers = self.numbers

    def in_order(self) -> list[Series]:
        """The series as they are walked: the machine is started once, and moved once."""
        return sorted(self.series, key=lambda s: (s.period, s.last, KINDS.index(s.kind), s.placement))
