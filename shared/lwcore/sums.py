"""The running sums of a test's series. One more reading costs the same however many came before it.

Meter and laptop both judge a test from these sums alone. A sum cannot forget, so a series is summed afresh
when one of its readings is replaced, or when a background that corrects each position comes after it.
"""

from lwcore import pulse
from lwcore.levels import decibels
from lwcore.readings import background_of
from lwcore.tally import Tally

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
        self.plan = plan
        self._nothing = Tally(0)
        self._planned = {series.key: series for series in plan.series}

    def of(self, kind: str, placement: int = 0, period: str = "") -> Tally:
        key = kind, placement, period
        if key in self.tallies:
            return self.tallies[key]
        series = self.readings.series(*key)
        if not series:
            return self._nothing
        from lwcore.counting import count

        tally = self._new_tally(kind)
        for number in sorted(series):
            pulse.beat()
            count(self, tally, series[number])
        self.tallies[key] = tally
        return tally

    def add(self, reading: "Reading") -> None:
        """It has just been added to the readings."""
        from lwcore.counting import count

        key = reading.key[:3]
        if key not in self.tallies and len(self.readings.series(*key)) == 1:
            self.tallies[key] = self._new_tally(reading.kind)
        if key in self.tallies and not self.tallies[key].has(reading.position):
            count(self, self.tallies[key], reading)
            self._forget_corrected(reading.kind)
        else:
            self.forget(reading)

    def forget(self, reading: "Reading") -> None:
        """Drop the sums that it has a part in."""
        self.tallies.pop(reading.key[:3], None)
        self._forget_corrected(reading.kind)

    def plus(self, reading: "Reading") -> "Sums":
        """The sums as they would be with one more reading. Only its series is copied."""
        tallies, key = self.tallies.copy(), reading.key[:3]
        if key in tallies:
            tallies[key] = tallies[key].copy()
        more = Sums(self.plan, self.readings.plus(reading), self.rule, tallies)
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
        return 0 < number <= self.plan.countable and number not in self.plan.omitted

    def backgrounds(self, reading: "Reading") -> "Sequence[float] | None":
        """By channel: the position's own background, or else the mean of those that there are."""
        from lwcore.counting import hundredths

        kind = background_of(reading.kind)
        tally = self.of(kind, 0, reading.period)
        if tally.has(reading.position):
            return hundredths(
                self.readings.series(kind, 0, reading.period)[reading.position], self.plan.channels
            )
        return [100 * decibels(total / tally.count) for total in tally.energy] if tally.count else None

    def _new_tally(self, kind: str) -> Tally:
        return Tally(len(self.plan.channels), self.rule.per_position and "background" not in kind)

    def _forget_corrected(self, background: str) -> None:
        for key in list(self.tallies) if self.rule.per_position else ():
            if key[0] != background and background_of(key[0]) == background:
                del self.tallies[key]
