"""What a test needs: its surface, its positions, and the series of readings to take there."""

from lwcore.acoustics.bands import covers_range
from lwcore.findings import Findings
from lwcore.inputs.readings import KINDS
from lwcore.shallow_copy import shallow_copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.surfaces import Box, Position, Surface

    Key = tuple[str, int, str]  # of a series: kind, placement and period
    Way = Literal["reference-source", "free-field", "absorption", "reverberation", "two-surface"]  # to K2

BY_ROOM: "tuple[Way, ...]" = ("absorption", "reverberation")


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

    correction: "Way | None" = None  # how K2 is found, in a method that has one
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
    countable = 0  # the highest position whose readings count
    instead = ""  # the method to suggest if this one fails
    adjustable = False  # whether the surface could be nearer to the machine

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

    @property
    def area(self) -> float:
        """In m², of a surface that envelops the machine."""
        assert self.surface.area is not None
        return self.surface.area

    @property
    def outer_area(self) -> float:
        assert self.outer and self.outer.area is not None
        return self.outer.area

    @property
    def machine(self) -> "Box":
        """The reference box, in a method that has one."""
        assert self.box
        return self.box

    @property
    def gives_a(self) -> bool:
        """Whether the A-level is a channel of the result, and not only a sum of its bands."""
        return self.reads_a or not self.bands

    @property
    def hears_all(self) -> bool:
        """Whether the readings' A-levels stand for the whole spectrum."""
        return self.reads_a or covers_range(self.channels[1:])

    @property
    def reading_count(self) -> int:
        return sum(len(series.numbers) for series in self.series)

    def known_faults(self) -> Findings:
        """Before any reading. Of a room that the meter is to measure, no data can be missing yet."""
        return self.findings.copy(("room-data-missing",) * self.job.measures_room)

    def copy(self) -> "Plan":
        other = shallow_copy(self)
        other.series = [shallow_copy(series) for series in self.series]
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
