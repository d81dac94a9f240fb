"""What either engine makes of a recording."""

from dataclasses import dataclass, field, replace
from typing import Self

from lwcore.acoustics.percentiles import PERCENTS, percentiles

Level = float | None  # None is digital silence
CLASS = 0.01  # dB: finer than the meter's, since the full scale is added afterwards
SILENT = -200.0  # dB re full scale


@dataclass(frozen=True)
class Remark:
    """A warning about a file. It becomes the finding with this code, in a terminal or in a job's result."""

    code: str
    value: float
    limit: float | None = None


@dataclass(frozen=True)
class Levels:
    """The channels are "A", "C", "Z" and the bands' nominal frequencies. The fast levels are A-weighted."""

    seconds: float
    leq: dict[str, Level]
    slow_max: dict[str, Level]
    slow_min: dict[str, Level]
    fast_max: Level
    fast_min: Level
    c_peak: Level
    overload: bool
    percentiles: dict[str, Level] = field(default_factory=dict)  # of LAF, by "L10" and the like
    remarks: tuple[Remark, ...] = ()

    def shifted(self, decibels: float) -> Self:
        def shift(level: Level) -> Level:
            return None if level is None else level + decibels

        def shift_all(levels: dict[str, Level]) -> dict[str, Level]:
            return {channel: shift(level) for channel, level in levels.items()}

        return replace(
            self,
            leq=shift_all(self.leq),
            slow_max=shift_all(self.slow_max),
            slow_min=shift_all(self.slow_min),
            fast_max=shift(self.fast_max),
            fast_min=shift(self.fast_min),
            c_peak=shift(self.c_peak),
            percentiles=shift_all(self.percentiles),
        )


def exceeded(counts: dict[int, int]) -> dict[str, Level]:
    """L10, L50 and L90, from how often LAF fell in each class of `CLASS` dB."""
    if not counts:
        return {}
    first = min(counts)
    row = [counts.get(number, 0) for number in range(first, max(counts) + 1)]
    # lwcore's classes are tenths, and its answers hundredths: ten times the number of a class.
    levels = [hundredths / 10 * CLASS for hundredths in percentiles(row, first) or ()]
    return {
        f"L{percent}": level if level > SILENT else None
        for percent, level in zip(PERCENTS, levels, strict=True)
    }
