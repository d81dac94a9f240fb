"""What was measured: one reading, and all the readings of a test."""

from array import array

from lwcore.levels import OCTAVES, THIRDS, a_weighted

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

    # Here and throughout lwcore, defaults stand on the class, where they cost an instance no heap.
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
    def key(self) -> tuple[str, int, str, int]:
        """A later reading with the same key replaces an earlier one."""
        return self.kind, self.placement, self.period, self.position

    def level(self, channel: str) -> float:
        """Leq in dB. A reading with bands alone gets its A-level from them."""
        if channel == "A" and channel not in self.channels:
            return a_weighted({band: self.level(band) for band in self.channels})
        return self.leq[self.channels.index(channel)] / 100


class Readings:
    """The readings of a test, sorted into series: one kind, placement and period, by position.

    With `packing`, such as `PackedSeries`, a series is made by that and not as a dict.
    """

    def __init__(
        self, readings: "Iterable[Reading]" = (), packing: "Callable[[Reading], Any] | None" = None
    ) -> None:
        self._series: dict[tuple[str, int, str], Any] = {}
        self.packing = packing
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
        key = reading.key[:3]
        series = self._series.get(key)
        if series is None:  # a boundary survey's rules read more of a reading than is packed
            series = self.packing(reading) if self.packing and not reading.period else {}
        replaces = reading.position in series
        series[reading.position] = reading
        self._series[key] = series
        return replaces

    def plus(self, reading: Reading) -> "Readings":
        """These and one more. Only its series is copied."""
        more = Readings(packing=self.packing)
        for key, series in self._series.items():
            more._series[key] = series.copy() if key == reading.key[:3] else series
        more.add(reading)
        return more

    def only(self, wanted: "Callable[[tuple[str, int, str], int], bool]") -> "Readings":
        """Those whose series and position are wanted. A series that stays whole is not copied."""
        kept = Readings(packing=self.packing)
        for key in self.series_keys():
            series = self._series[key]
            positions = [position for position in series if wanted(key, position)]
            if len(positions) == len(series):
                kept._series[key] = series
            else:
                for position in positions:
                    kept.add(series[position])
        return kept

    def series_keys(self) -> list[tuple[str, int, str]]:
        return sorted(self._series, key=lambda key: (key[2], KINDS.index(key[0]), key[1]))

    def series(self, kind: str, placement: int = 0, period: str = "") -> dict[int, Reading]:
        """The rules only count, list, test and index it, so that it may be a packed one."""
        series: dict[int, Reading] = self._series.get((kind, placement, period), {})
        return series

    def levels(self, channel: str, kind: str, placement: int = 0, period: str = "") -> dict[int, float]:
        """A series' Leq in one channel, by position."""
        series = self._series.get((kind, placement, period), {})
        if isinstance(series, dict):
            return {position: reading.level(channel) for position, reading in series.items()}
        levels: dict[int, float] = series.levels(channel)
        return levels

    def placements(self) -> list[int]:
        return sorted(key[1] for key in self._series if key[0] == "reference")

    def highest_position(self) -> int:
        return max(self.series("source") or (0,))

    def channels(self) -> list[str]:
        """Those that every reading has."""
        sets: set[tuple[str, ...]] = set()
        for series in self._series.values():
            sets.update(
                [r.channels for r in series.values()] if isinstance(series, dict) else [series.channels]
            )
        return [name for name in CHANNELS["third"] if sets and all(name in channels for channels in sets)]
