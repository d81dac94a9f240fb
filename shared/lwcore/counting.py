"""Adding one reading to its series' tally."""

from array import array

from lwcore.flags import UNDER_RANGE
from lwcore.levels import tenths
from lwcore.tally import CLOSE_A, CLOSE_IN_BANDS, EDITED, NEVER, OTHER_PERIOD, READ, TONAL, UNTIMED, Tally

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lwcore.readings import Reading
    from lwcore.sums import Sums


def hundredths(reading: "Reading", wanted: tuple[str, ...]) -> "Sequence[float]":
    """Its levels in the channels `wanted`, of which the first is A."""
    leq, read = reading.leq, reading.channels
    first = leq[read.index("A")] if "A" in read else 100 * reading.level("A")
    if read[len(read) + 1 - len(wanted) :] == wanted[1:]:  # as the meter stores them: no search
        return [first] + list(leq[len(read) + 1 - len(wanted) :])
    return [first] + [leq[read.index(band)] for band in wanted[1:]]


def count(sums: "Sums", tally: Tally, reading: "Reading") -> None:
    number, is_background = reading.position, "background" in reading.kind
    if not sums.counts(reading):
        if not is_background and number not in sums.plan.omitted and number not in tally.strays:
            tally.strays.append(number)
        return
    levels = hundredths(reading, sums.plan.channels)
    energies, highest, lowest = tally.energy, tally.highest, tally.lowest
    for index, level in enumerate(levels):
        energies[index] += 10 ** (level / 1000)
        if level > highest[index]:
            highest[index] = round(level)
        if level < lowest[index]:
            lowest[index] = round(level)
    # The microphone's own noise is a part of the background, and is corrected with it.
    marks = READ | (reading.flags & ~UNDER_RANGE if is_background else reading.flags)
    if sums.rule.per_position and not is_background:
        marks |= _correct(sums, tally, levels, sums.backgrounds(reading))
    _note(tally, reading, round(levels[0]), marks)


def _correct(
    sums: "Sums", tally: Tally, levels: "Sequence[float]", backgrounds: "Sequence[float] | None"
) -> int:
    """Add each level less its own K1. Returns the marks that its margins earn."""
    rule, marks = sums.rule, 0
    for index, level in enumerate(levels):
        if backgrounds:
            margin = level - backgrounds[index]
            if margin < tally.closest[index]:
                tally.closest[index] = int((margin + 0.02) // 1)  # with the slack that `tenths` has
            if margin < 100 * rule.most + 100:  # most readings are far above it, and need no more
                level -= 100 * rule.correction(margin / 100)
                if rule.too_close(margin / 100) and (
                    not index or sums.plan.channels[index] in sums.plan.bands
                ):
                    marks |= CLOSE_IN_BANDS if index else CLOSE_A
        tally.corrected[index] += 10 ** (level / 1000)
    return marks


def _note(tally: Tally, reading: "Reading", level: int, marks: int) -> None:
    """What is kept by position."""
    at = reading.position - 1
    rows = (tally.marks, 0), (tally.levels, 0), (tally.tenths, NEVER), (tally.extra, -NEVER)
    for row, nothing in rows if reading.kind == "source" else rows[:3]:
        row.extend(array("h", [nothing] * (at + 1 - len(row))))
    if reading.seconds is None:
        marks |= UNTIMED
    else:
        tally.tenths[at] = min(tenths(reading.seconds), NEVER - 1)
        tally.longest = max(tally.longest, tally.tenths[at])
    if reading.kind == "source":
        marks |= _note_source(tally, reading)
    if reading.pauses or reading.erased:
        marks |= EDITED
    tally.marks[at], tally.levels[at] = marks, level
    tally.marked |= marks
    tally.count += 1


def _note_source(tally: Tally, reading: "Reading") -> int:
    """What is kept of the machine's own readings. Returns the marks that it earns."""
    if not reading.period:
        if reading.high and reading.low:
            tally.extra[reading.position - 1] = (reading.high[0] - reading.low[0]) // 2
        return 0
    if reading.maximum is not None:
        tally.extra[reading.position - 1] = reading.maximum
    other = reading.time and ("06" <= reading.time[11:13] < "22") != (reading.period == "day")
    return (OTHER_PERIOD if other else 0) | (TONAL if _has_tone(reading) else 0)


def _has_tone(reading: "Reading") -> bool:
    from lwcore.tones import prominent

    return bool(prominent({channel: level / 100 for channel, level in zip(reading.channels, reading.leq)}))
