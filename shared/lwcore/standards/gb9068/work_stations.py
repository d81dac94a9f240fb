"""GB/T 9068 7.3: the A-level at each work station, less its own background correction."""

from lwcore.acoustics.levels import decibels, rounded, tenths
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import Evidence, Requirement
from lwcore.judging.result import Comparison, Mean, Result
from lwcore.judging.sums import Sums
from lwcore.plans.plan import Plan
from lwcore.rules.readings import AllRead


class UnitResult(Result):
    def __init__(self, plan: Plan, sums: Sums) -> None:
        super().__init__(plan, sums)
        self.stations: dict[int, Mean] = {}
        taken, noise = sums.of("station"), sums.of("station-background")
        for number in range(1, len(taken.marks) + 1):
            if taken.has(number):
                mean = self.stations[number] = Mean(taken.levels[number - 1] / 100)
                if noise.count:
                    own = noise.has(number)
                    mean.background = (
                        noise.levels[number - 1] / 100 if own else decibels(noise.energy[0] / noise.count)
                    )
                    mean.k1 = self.rule.correction(mean.measured - mean.background)
                    mean.corrected = mean.measured - mean.k1

    def compared(self, name: str, limit: float) -> Comparison:
        """A limit on LpA holds for the surface and for every work station (7.1.4)."""
        comparison = super().compared(name, limit)
        if name.endswith("LpA") and comparison.level is not None:
            outcomes = [comparison.passes] + [None] * (len(self.plan.stations) - len(self.stations))
            for mean in self.stations.values():
                exact = mean.margin is not None and not self.rule.too_close(mean.margin)
                outcomes.append(self.earned(tenths(mean.corrected) <= tenths(limit), exact))
                comparison.level = max(comparison.level, rounded(mean.corrected, 1))
            comparison.passes = False if False in outcomes else None if None in outcomes else True
        return comparison


def stations_of(result: Result) -> dict[int, Mean]:
    """By number; none in another method's result."""
    return result.stations if isinstance(result, UnitResult) else {}


class StationsRead(AllRead):
    name, kinds = "stations_read", ("station-background", "station")

    def applies(self, test: Evidence) -> object:
        """With work stations"""
        return test.job.get("work_station")


class StationMargin(Requirement):
    name = "station_margin"
    least: float  # dB

    def applies(self, test: Evidence) -> object:
        """With work stations"""
        return stations_of(test.result)

    def examine(self, test: Evidence) -> Outcome:
        outcome, stations = Outcome(self), stations_of(test.result)
        for number in sorted(stations):
            margin = stations[number].margin
            if margin is None:
                return outcome.met(False)
            outcome.at_least("station-upper-bound", margin, self.least, positions=[number])
        return outcome
