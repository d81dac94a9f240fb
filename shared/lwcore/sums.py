"""From readings to running sums. One more reading costs the same however many came before it.

Meter and laptop both judge a test from these sums alone. A sum cannot forget, so a series is summed afresh
when one of its readings is replaced, or when a background that corrects each position comes after it.
"""

from array import array

from lwcore import pulse
from lwcore.flags import UNDER_RANGE
from lwcore.levels import decibels, tenths
from lwcore.readings import background_of
from lwcore.tally import CLOSE_A, CLOSE_IN_BANDS, EDITED, NEVER, OTHER_PERIOD, READ, UNTIMED, Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lwcore.background import Rule
    from lwcore.plan import Key, Plan
    from lwcore.readings import Reading, Readings


class Sums:
    def __init__(
        self, plan: "Plan", readings: "Readings", rule: "Rule", tallies: "dict[Key, Tally] | None" = None
    ) -> None:
        """`tallies` are from earlier sums of the same readings. Those that it lacks are made when needed."""
        self.readings = readings
        self.rule = rule
        self.tallies = {} if tallies is None else tallies
        self._plan = plan
        self._planned = {series.key: series for series in plan.series}

    def of(self, kind: str, placement: int = 0, period: str = "") -> Tally:
        key = kind, placement, period
        if key in self.tallies:
            return self.tallies[key]
        tally, series = Tally(len(self._plan.channels)), self.readings.series(*key)
        for number in sorted(series):
            pulse.beat()
            self._count(tally, series[number])
        if series:
            self.tallies[key] = tally
        return tally

    def add(self, reading: "Reading") -> None:
        """It has just been added to the readings."""
        key = reading.key[:3]
        if key not in self.tallies and len(self.readings.series(*key)) == 1:
            self.tallies[key] = Tally(len(self._plan.channels))
        if key in self.tallies and not self.tallies[key].has(reading.position):
            self._count(self.tallies[key], reading)
        else:
            self.tallies.pop(key, None)
        if self.rule.per_position:
            for other in list(self.tallies):
                if other != key and background_of(other[0]) == reading.kind:
                    del self.tallies[other]

    def plus(self, reading: "Reading") -> "Sums":
        """The sums as they would be with one more reading. Only its series is copied."""
        tallies, key = self.tallies.copy(), reading.key[:3]
        if key in tallies:
            tallies[key] = tallies[key].copy()
        more = Sums(self._plan, self.readings.plus(reading), self.rule, tallies)
        more.add(reading)
        return more

    def counts(self, reading: "Reading") -> bool:
        """Whether the plan has a use for it."""
        series, number = self._planned.get(reading.key[:3]), reading.position
        if series is None or series.anywhere:
            return series is not None
        if reading.kind.startswith("station"):
            return 0 < number <= series.surface.count
        if series.last:  # it is laid out with every position at which it may be needed
            return number in series.numbers
        return 0 < number <= self._plan.countable and number not in self._plan.omitted

    def backgrounds(self, reading: "Reading") -> "Sequence[float] | None":
        """By channel: the position's own background, or else the mean of those that there are."""
        kind = background_of(reading.kind)
        tally = self.of(kind, 0, reading.period)
        if tally.has(reading.position):
            return self._hundredths(self.readings.series(kind, 0, reading.period)[reading.position])
        return [100 * decibels(total / tally.count) for total in tally.energy] if tally.count else None

    def _hundredths(self, reading: "Reading") -> "Sequence[float]":
        leq, read, wanted = reading.leq, reading.channels, self._plan.channels
        first = leq[read.index("A")] if "A" in read else 100 * reading.level("A")
        if read[len(read) + 1 - len(wanted) :] == wanted[1:]:  # as the meter stores them: no search
            return [first] + list(leq[len(read) + 1 - len(wanted) :])
        return [first] + [leq[read.index(band)] for band in wanted[1:]]

    def _count(self, tally: Tally, reading: "Reading") -> None:
        number, is_background = reading.position, "background" in reading.kind
        if not self.counts(reading):
            if not is_background and number not in self._plan.omitted and number not in tally.strays:
                tally.strays.append(number)
            return
        levels = self._hundredths(reading)
        energies, highest, lowest = tally.energy, tally.highest, tally.lowest
        for index, level in enumerate(levels):
            energies[index] += 10 ** (level / 1000)
            if level > highest[index]:
                highest[index] = round(level)
            if level < lowest[index]:
                lowest[index] = round(level)
        # The microphone's own noise is a part of the background, and is corrected with it.
        marks = READ | (reading.flags & ~UNDER_RANGE if is_background else reading.flags)
        if self.rule.per_position and not is_background:
            marks |= self._correct(tally, levels, self.backgrounds(reading))
        _note(tally, reading, round(levels[0]), marks)

    def _correct(self, tally: Tally, levels: "Sequence[float]", backgrounds: "Sequence[float] | None") -> int:
        """Add each level less its own K1. Returns the marks that its margins earn."""
        rule, marks = self.rule, 0
        for index, level in enumerate(levels):
            if backgrounds:
                margin = level - backgrounds[index]
                if margin < tally.closest[index]:
                    tally.closest[index] = int((margin + 0.02) // 1)  # with the slack that `tenths` has
                if margin < 100 * rule.most + 100:  # most readings are far above it, and need no more
                    level -= 100 * rule.correction(margin / 100)
                    if rule.too_close(margin / 100) and (
                        not index or self._plan.channels[index] in self._plan.bands
                    ):
                        marks |= CLOSE_IN_BANDS if index else CLOSE_A
            tally.corrected[index] += 10 ** (level / 1000)
        return marks


def _note(tally: Tally, reading: "Reading", level: int, marks: int) -> None:
    """What is kept by position."""
    at = reading.position - 1
    for row, nothing in ((tally.marks, 0), (tally.levels, 0), (tally.tenths, NEVER), (tally.extra, -NEVER)):
        row.extend(array("h", [nothing] * (at + 1 - len(row))))
    if reading.seconds is None:
        marks |= UNTIMED
    else:
        tally.tenths[at] = min(tenths(reading.seconds), NEVER - 1)
        tally.longest = max(tally.longest, tally.tenths[at])
    if reading.period:
        if reading.maximum is not None:
            tally.extra[at] = reading.maximum
        if reading.time and ("06" <= reading.time[11:13] < "22") != (reading.period == "day"):
            marks |= OTHER_PERIOD
    elif reading.high and reading.low:
        tally.extra[at] = (reading.high[0] - reading.low[0]) // 2
    if reading.pauses or reading.erased:
        marks |= EDITED
    tally.marks[at], tally.levels[at] = marks, level
    tally.marked |= marks
    tally.count += 1
