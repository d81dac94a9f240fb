"""The running sums of a test's series. One more reading costs the same however many came before it.

Meter and laptop both judge a test from these sums alone. A sum cannot forget, so a series is summed afresh
when one of its readings is replaced, or when a background that corrects each position comes after it.
"""

from lwcore import heartbeat
from lwcore.acoustics.levels import decibels, tenths
from lwcore.inputs.flags import UNDER_RANGE
from lwcore.inputs.readings import Reading, Readings, background_of
from lwcore.judging.tally import CLOSE_A, CLOSE_IN_BANDS, EDITED, NEVER, UNTIMED, Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lwcore.acoustics.background import K1Rule
    from lwcore.plans.plan import Key, Plan

    Note = Callable[[Reading], tuple[int, int]]  # of a reading of the machine: a figure to keep, and marks


def slow_swing(reading: Reading) -> tuple[int, int]:
    """What most methods note: half the way from the lowest LAS to the highest."""
    return (reading.high[0] - reading.low[0]) // 2 if reading.high and reading.low else -NEVER, 0


class Sums:
    def __init__(
        self,
        plan: "Plan",
        readings: Readings,
        rule: "K1Rule",
        note: "Note",
        tallies: "dict[Key, Tally] | None" = None,
    ) -> None:
        """`tallies` are from earlier sums of the same readings. Those that it lacks are made when needed."""
        self.plan = plan
        self.readings = readings
        self.rule = rule
        self.tallies = {} if tallies is None else tallies
        self._note = note
        self._nothing = Tally(0)
        self._planned = {series.key: series for series in plan.series}

    def of(self, kind: str, placement: int = 0, period: str = "") -> Tally:
        key = kind, placement, period
        if key in self.tallies:
            return self.tallies[key]
        series = self.readings.series(*key)
        if not series:
            return self._nothing
        tally = self._new_tally(kind)
        for number in sorted(series):
            heartbeat.beat()
            self._count(tally, series[number])
        self.tallies[key] = tally
        return tally

    def add(self, reading: Reading) -> None:
        """It has just been added to the readings."""
        key = reading.series
        tally = self.tallies.get(key)
        if not tally and len(self.readings.series(*key)) == 1:
            tally = self.tallies[key] = self._new_tally(reading.kind)
        if tally and not tally.has(reading.position):
            self._count(tally, reading)
            self._forget_corrected(reading.kind)
        else:
            self.forget(reading)

    def forget(self, reading: Reading) -> None:
        """Drop the sums that it has a part in."""
        self.tallies.pop(reading.series, None)
        self._forget_corrected(reading.kind)

    def plus(self, reading: Reading) -> "Sums":
        """The sums as they would be with one more reading. Only its series is copied."""
        tallies, key = self.tallies.copy(), reading.series
        if key in tallies:
            tallies[key] = tallies[key].copy()
        more = Sums(self.plan, self.readings.plus(reading), self.rule, self._note, tallies)
        more.add(reading)
        return more

    def counts(self, reading: Reading) -> bool:
        """Whether the plan has a use for it."""
        series, number = self._planned.get(reading.series), reading.position
        if series is None or series.anywhere:
            return series is not None
        if reading.kind.startswith("station"):
            return 0 < number <= series.surface.count
        if series.last:  # it is laid out with every position at which it may be needed
            return number in series.numbers
        return 0 < number <= self.plan.countable and number not in self.plan.omitted

    def backgrounds(self, reading: Reading) -> "Sequence[float] | None":
        """Hundredths by channel: the position's own background, or else the mean of those that there are."""
        kind = background_of(reading.kind)
        tally = self.of(kind, 0, reading.period)
        if tally.has(reading.position):
            own = self.readings.series(kind, 0, reading.period)[reading.position]
            return own.hundredths(self.plan.channels)
        return [100 * decibels(total / tally.count) for total in tally.energy] if tally.count else None

    def _count(self, tally: Tally, reading: Reading) -> None:
        number, is_background = reading.position, "background" in reading.kind
        if not self.counts(reading):
            if not is_background and number not in self.plan.omitted and number not in tally.strays:
                tally.strays.append(number)
            return
        levels = reading.hundredths(self.plan.channels)
        noted, marks = self._note(reading) if reading.kind == "source" else (-NEVER, 0)
        # The microphone's own noise is a part of the background, and is corrected with it.
        marks |= reading.flags & ~UNDER_RANGE if is_background else reading.flags
        if reading.pauses or reading.erased:
            marks |= EDITED
        if self.rule.per_position and not is_background:
            marks |= self._correct(tally, levels, self.backgrounds(reading))
        if reading.seconds is None:
            tally.add(number, levels, NEVER, marks | UNTIMED, noted)
        else:
            tally.add(number, levels, min(tenths(reading.seconds), NEVER - 1), marks, noted)

    def _correct(self, tally: Tally, levels: "Sequence[float]", backgrounds: "Sequence[float] | None") -> int:
        """Add each level less its own K1. Returns the marks that its margins earn."""
        rule, plan, marks = self.rule, self.plan, 0
        for index, level in enumerate(levels):
            if backgrounds:
                margin = level - backgrounds[index]
                if margin < tally.closest[index]:
                    tally.closest[index] = int((margin + 0.02) // 1)  # with the slack that `tenths` has
                if margin < 100 * rule.most + 100:  # most readings are far above it, and need no more
                    level -= 100 * rule.correction(margin / 100)
                    if rule.too_close(margin / 100) and (not index or plan.channels[index] in plan.bands):
                        marks |= CLOSE_IN_BANDS if index else CLOSE_A
            tally.corrected[index] += 10 ** (level / 1000)
        return marks

    def _new_tally(self, kind: str) -> Tally:
        return Tally(len(self.plan.channels), self.rule.per_position and "background" not in kind)

    def _forget_corrected(self, background: str) -> None:
        for key in list(self.tallies) if self.rule.per_position else ():
            if key[0] != background and background_of(key[0]) == background:
                del self.tallies[key]
