"""Additional positions, where the levels vary too much. These checks add them to the plan."""

from lwcore.findings import WARNING
from lwcore.levels import as_octaves, energy_mean, tenths
from lwcore.requirements import MET, NOT_SHOWN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lwcore.requirements import Test


def spread(test: "Test", *, most: float) -> str | None:
    """Of the A-levels at the basic positions, on as many of them as were read."""
    if len(test.plan.surface.ends) == 1:
        return None
    return _extend(test, "more-positions-spread", _spread, lambda _: most, 1)


def spread_by_count(test: "Test", *, times: float) -> str:
    """In decibels, at most so many `times` the number of positions."""
    return _extend(
        test, "more-positions-spread", _spread, lambda count: times * count, len(test.plan.surface.ends)
    )


def directivity(test: "Test", *, most: float) -> str:
    def index(levels: list[int], count: int) -> float:
        whole = len(levels) == count  # a part of the surface has another mean
        return max(levels) / 100 - energy_mean([level / 100 for level in levels]) if whole else 0

    return _extend(test, "more-positions-directivity", index, lambda _: most, 1)


def band_spread(test: "Test", *, times: float) -> str | None:
    """As `spread_by_count`, in each band of a result that is summed from them."""
    plan, tally = test.plan, test.result.sums.of("source")
    if not (test.result.from_bands and tally.count):
        return None
    limit = times * len(plan.numbers)
    ends = [
        {band: row[plan.channels.index(band)] / 100 for band in plan.bands}
        for row in (tally.highest, tally.lowest)
    ]
    # Of third-octaves, the sums of the extremes: no octave can have spread further.
    highest, lowest = (as_octaves(end) or end for end in ends)
    widest = max(highest[band] - lowest[band] for band in highest)
    if tenths(widest) > tenths(limit):
        _add(test, "more-positions-bands", widest, limit, plan.reach)
    return _state(test)


def _spread(levels: list[int], _: int) -> float:
    return (max(levels) - min(levels)) / 100


def _extend(
    test: "Test",
    code: str,
    measure: "Callable[[list[int], int], float]",
    limit: "Callable[[int], float]",
    tiers: int,
) -> str:
    """Judge the positions as far as each of the first `tiers`, and add the next tier where they fail."""
    plan, tally = test.plan, test.result.sums.of("source")
    for tier in range(1, tiers + 1):
        numbers = plan.within(tier) if tier <= plan.reach else []
        levels = [tally.levels[number - 1] for number in numbers if tally.has(number)]
        if levels and tenths(measure(levels, len(numbers))) > tenths(limit(len(numbers))):
            _add(test, code, measure(levels, len(numbers)), limit(len(numbers)), tier)
    return _state(test)


def _add(test: "Test", code: str, value: float, limit: float, after: int) -> None:
    plan = test.plan
    if after == len(plan.surface.ends):  # the method has no more to add
        test.breaks("spread", value, limit, WARNING)
        return
    test.notes(code, value, limit)
    plan.reach_to(after + 1)
    tally = test.result.sums.of("source")
    missing = [
        number
        for number in plan.within(after + 1)
        if number > plan.surface.ends[after - 1] and not tally.has(number)
    ]
    if missing and test.clause:
        test.breaks("missing-reading", subject="source", positions=missing)


def _state(test: "Test") -> str:
    return MET if test.result.sums.of("source").count >= len(test.plan.numbers) else NOT_SHOWN
