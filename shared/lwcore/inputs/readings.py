"""What was measured: one reading, and all the readings of a test."""

from array import array

from lwcore.acoustics.bands import OCTAVES, THIRDS
from lwcore.acoustics.levels import a_weighted

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import Any

KINDS = ("background", "outer-background", "station-background", "source", "outer", "station", "reference")
PERIODS = ("day", "night")

# The meter's channels, by the filters in use.
CHANNELS = {"octave": ("A", "C", "Z") + OCTAVES, "third": ("A", "C", "Z") + THIRDS}


def background_of(kind: str) -> str:
    """The kind of reading that holds the background for `kind`."""
    return kind + "-background" if kind in ("outer", "station") else "background"


class Reading:
    """The levels at one position, in whole hundredths of a decibel and in the order of `channels`."""

    placement = 0  # of the reference source, from 1
    period = ""  # "day" or "night" in a boundary survey
    seconds: float | None = None
    flags = 0
    high: "array[int] | None" = None  # slow-weighted maxima
    low: "array[int] | None" = None  # slow-weighted minima
    maximum: int | None = None  # LAFmax
    peak: int | None = None  # LCpeak
    percentiles: "Sequence[int] | None" = None  # L10, L50 and L90 of LAF
    pauses = 0  # how often the technician paused it
    erased: float = 0  # seconds that the technician took out of it
    time: str | None = None  # YYYY-MM-DDTHH:MM:SS, if the clock was set
    stored_at: int | None = None  # where its line starts in the meter's file

    def __init__(
        self,
        kind: str,
        position: int,
        channels: tuple[str, ...],
        leq: "Iterable[int]",
        placement: int = 0,
        period: str = "",
    ) -> None:
        self.kind = kind
        self.position = position
        self.channels = channels
        self.leq = array("h", leq)
        if kind == "reference":
            self.placement = placement or 1
        if period:
            self.period = period

    @property
    def series(self) -> tuple[str, int, str]:
        return self.kind, self.placement, self.period

    @property
    def key(self) -> tuple[str, int, str, int]:
        """A later reading with the same key replaces an earlier one."""
        return self.kind, self.placement, self.period, self.position

    def level(self, channel: str) -> float:
        """Leq in dB. A reading with bands alone gets its A-level from them."""
        if channel == "A" and channel not in self.channels:
            return a_weighted({band: self.level(band) for band in self.channels})
        return self.leq[self.channels.index(channel)] / 100

    def hundredths(self, wanted: tuple[str, ...]) -> "Sequence[float]":
        """Its levels in the channels `wanted`, of which the first is A."""
        leq, read = self.leq, self.channels
        first = leq[read.index("A")] if "A" in read else 100 * self.level("A")
        if read[len(read) + 1 - len(wanted) :] == wanted[1:]:  # as the meter stores them: no search
            return [first] + list(leq[len(read) + 1 - len(wanted) :])
        return [first] + [leq[read.index(band)] for band in wanted[1:]]


class Readings:
    """The readings of a test, sorted into series: one kind, placement and period, by position.

    A series is a dict, or whatever `new_series` makes, such as the meter's `StoredSeries`.
    """

    def __init__(self, readings: "Iterable[Reading]" = (), new_series: "Callable[[], Any]" = dict) -> None:
        self._series: dict[tuple[str, int, str], Any] = {}
        self._new_series = new_series
        for reading in readings:
            self.add(reading)

    def __iter__(self) -> "Iterator[Reading]":
        for key in self.series_keys():
            series = self._series[key]
            for position in sorted(series):
                yield series[position]

    def __len__(self) -> int:
        return sum(len(series) for series in self._series.values())

    def add(self, reading: Reading) -> bool:
        """Returns whether it replaces another."""
        key = reading.series
        if key not in self._series:
            self._series[key] = self._new_series()
        replaces = reading.position in self._series[key]
        self._series[key][reading.position] = reading
        return replaces

    def plus(self, reading: Reading) -> "Readings":
        """These and one more. Only its series is copied."""
        more = Readings((), self._new_series)
        for key, series in self._series.items():
            more._series[key] = series.copy() if key == reading.series else series
        more.add(reading)
        return more

    def series_keys(self) -> list[tuple[str, int, str]]:
        return sorted(self._series, key=lambda key: (key[2], KINDS.index(key[0]), key[1]))

    def series(self, kind: str, placement: int = 0, period: str = "") -> dict[int, Reading]:
        """The rules only count, list, test and index it, so that it may lie on flash."""
        series: dict[int, Reading] = self._series.get((kind, placement, period), {})
        return series

    def placements(self) -> list[int]:
        return sorted(key[1] for key in self._series if key[0] == "reference")

    def highest_position(self) -> int:
        return max(self.series("source") or (0,))

    def channels(self) -> list[str]:
        """Those that every reading has."""
        sets = {reading.channels for reading in self}
        return [name for name in CHANNELS["third"] if sets and all(name in channels for channels in sets)]
