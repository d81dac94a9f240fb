"""L10, L50 and L90: the levels that LAF exceeds for 10, 50 and 90 % of the time.

LAF is sampled evenly, ten times a second or more, and counted in classes of 0.1 dB. Class n holds the
levels that round to n tenths, so a percentile is that of the samples themselves, rounded to 0.1 dB.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

PERCENTS = (10, 50, 90)


def percentiles(
    counts: "Sequence[int]", first: int = 0, percents: "Sequence[int]" = PERCENTS
) -> "tuple[int, ...] | None":
    """In hundredths of a dB, or None without samples. `counts[0]` is class `first`; `percents` rise.

    LN is the highest class that at least N % of the samples reach.
    """
    hundreds, rest = divmod(sum(counts), 100)  # a day's samples times 90 would not be a small integer
    if not hundreds and not rest:
        return None
    found = []
    index, reached = len(counts), 0
    for percent in percents:
        wanted = hundreds * percent + (rest * percent + 99) // 100
        while reached < wanted:
            index -= 1
            reached += counts[index]
        found.append(10 * (first + index))
    return tuple(found)
