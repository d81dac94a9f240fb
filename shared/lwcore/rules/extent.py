"""Additional positions, where the levels vary too much. These outcomes call for them."""

from lwcore.acoustics.levels import tenths
from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import EXTENT, Evidence, Requirement


class Spread(Requirement):
    """Of the A-levels at the basic positions, on as many of them as were read."""

    name, topic = "spread", EXTENT
    most: float  # dB

    def applies(self, test: Evidence) -> object:
        """Where the surface has additional positions"""
        return len(test.plan.surface.ends) > 1

    def examine(self, test: Evidence) -> Outcome:
        levels = levels_at(test, test.plan.within(1))
        outcome = extend(Outcome(self), test, "more-positions-spread", _spread(levels), self.most, 1)
        return once_all_read(outcome, test)


class SpreadByCount(Requirement):
    """In decibels, at most so many `times` the number of positions. Each tier is judged in its turn."""

    name, topic, exceptions = "spread_by_count", EXTENT, (WARNING,)
    times: float

    def examine(self, test: Evidence) -> Outcome:
        """With no more positions to add, it only warns"""
        plan, outcome = test.plan, Outcome(self)
        for tier in range(1, len(plan.surface.ends) + 1):
            if tier <= max(plan.reach, outcome.tiers):
                numbers = plan.within(tier)
                spread = _spread(levels_at(test, numbers))
                extend(outcome, test, "more-positions-spread", spread, self.times * len(numbers), tier)
        return once_all_read(outcome, test)


def levels_at(test: Evidence, numbers: list[int]) -> list[int]:
    """The machine's LAeq in hundredths, at those of the positions that were read."""
    tally = test.sums.of("source")
    return [tally.levels[number - 1] for number in numbers if tally.has(number)]


def extend(outcome: Outcome, test: Evidence, code: str, value: float, limit: float, tier: int) -> Outcome:
    """If the positions as far as `tier` give a `value` over its `limit`, call for the next tier."""
    if tenths(value) <= tenths(limit):
        return outcome
    if tier == len(test.plan.surface.ends):  # the method has no more to add
        return outcome.breaks("spread", value, limit, WARNING)
    outcome.notes(code, value, limit).tiers = tier + 1
    return added_are_read(outcome, test, tier + 1) if outcome.terms.demanded else outcome


def added_are_read(outcome: Outcome, test: Evidence, tier: int) -> Outcome:
    tally, before = test.sums.of("source"), test.plan.surface.ends[tier - 2]
    missing = [number for number in test.plan.within(tier) if number > before and not tally.has(number)]
    return outcome.breaks("missing-reading", subject="source", positions=missing) if missing else outcome


def once_all_read(outcome: Outcome, test: Evidence) -> Outcome:
    plan = test.plan
    needed = plan.within(outcome.tiers) if outcome.tiers > plan.reach else plan.numbers
    return outcome.met(test.sums.of("source").count >= len(needed))


def _spread(levels: list[int]) -> float:
    return (max(levels) - min(levels)) / 100 if levels else 0
