"""One reading a position: repeats are averaged by energy, and the parts of a split table are joined."""

from array import array
from collections import Counter
from functools import reduce
from operator import or_

from lwcore.acoustics.levels import energy_mean
from lwcore.findings import INFO, WARNING, Findings
from lwcore.inputs.readings import CHANNELS, Reading
from lwmeter.readers.problems import quoted
from lwmeter.readers.sheets.entries import Entry
from lwmeter.readers.sheets.faults import Faults

_STEADY = 3.0  # dB between repeats, past which they are hardly of the same sound
_ORDER = CHANNELS["third"]

Key = tuple[str, int, str, int]


def check(entries: list[Entry], faults: Faults) -> None:
    """Refuse what stands more than once and is no repeat."""
    repeated = {key: _repeats(group) for key, group in _by_key(entries).items()}
    everywhere = Counter(map(len, repeated.values()))
    if faults and everywhere[1] < everywhere.total() / 2:
        return  # a row that could not be read leaves its position short of a repeat, which is no second fault
    for series in dict.fromkeys(key[:3] for key in repeated):
        _check([group for key, group in repeated.items() if key[:3] == series and group], everywhere, faults)


def readings(entries: list[Entry], findings: Findings) -> list[Reading]:
    groups = _by_key(entries).values()
    for group in map(_repeats, groups):
        if len(group) > 1:
            _report(group, findings)
    return list(map(_joined, groups))


def _by_key(entries: list[Entry]) -> dict[Key, list[Entry]]:
    groups: dict[Key, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.reading.key, []).append(entry)
    return groups


def _repeats(group: list[Entry]) -> list[Entry]:
    """Those with the commonest channel. Entries with no channel in common are parts of one reading."""
    counts = Counter(name for entry in group for name in entry.levels)
    commonest = max(counts, key=counts.__getitem__, default="")
    return [entry for entry in group if commonest in entry.levels]


def _check(series: list[list[Entry]], everywhere: Counter[int], faults: Faults) -> None:
    counts = Counter(map(len, series))
    usual = min(counts, key=lambda count: (-counts[count], count), default=1)
    for group in series:
        labels = [entry.repeat for entry in group]
        numbered = all(labels) and len(set(labels)) == len(labels)
        side_by_side = len({(id(entry.grid), entry.row) for entry in group}) == 1
        alone = everywhere[len(group)] == 1 and not (numbered or side_by_side)
        if len(group) > 1 and (usual == 1 or alone or (len(set(labels)) > 1 and not numbered)):
            first, second = next(
                ((a, b) for n, b in enumerate(group) for a in group[:n] if a.repeat == b.repeat), group[:2]
            )
            second.refuse(faults, f"{second.name} stands twice, also in {_other_place(first, second)}.")
        elif len(group) != usual:
            group[0].refuse(
                faults,
                f"{group[0].name} was read {_times(len(group))}, and others {_times(usual)}. "
                "Repeats are averaged only if every position has as many.",
            )
        elif len(group) > 1 and not numbered and (differing := _conditions(group, series)):
            group[1].refuse(
                faults,
                f"{group[1].name} stands under both {' and '.join(map(quoted, differing))}. Keep one of them "
                'to a sheet, or number true repeats in a column "repeat".',
            )


def _conditions(group: list[Entry], series: list[list[Entry]]) -> list[str]:
    """Two texts which show that these are no repeats, but readings under different conditions."""
    texts = list(zip(*(entry.subjects for entry in group), strict=False))
    remarks = list(zip(*(entry.remarks for entry in group), strict=False))
    for index, column in enumerate(remarks):  # a chance remark differs from position to position
        others = [tuple(e.remarks[index : index + 1] for e in other) for other in series]
        if len(series) > 1 and others.count(others[0]) == len(others):
            texts.append(column)
    return next((list(dict.fromkeys(column))[:2] for column in texts if len(set(column)) > 1), [])


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def _other_place(first: Entry, second: Entry) -> str:
    place = (
        first.grid.column_name(first.column) if first.row == second.row else first.grid.row_name(first.row)
    )
    elsewhere = first.grid.worksheet != second.grid.worksheet
    return f"sheet {quoted(first.grid.worksheet or '')}, {place}" if elsewhere else place


def _joined(group: list[Entry]) -> Reading:
    """It is as good as the worst of them: the shortest duration, and every flag."""
    reading, parts = group[0].reading, [entry.reading for entry in group]
    counts = Counter(name for entry in group for name in entry.levels)
    channels = tuple(name for name in _ORDER if name in counts)
    levels = [energy_mean([e.levels[name] for e in group if name in e.levels]) for name in channels]
    highs, lows = [p.high[0] for p in parts if p.high], [p.low[0] for p in parts if p.low]
    if (len(group) > 1 or channels != reading.channels) and highs and lows:
        reading.high, reading.low = array("h", [max(highs)]), array("h", [min(lows)])
    reading.channels, reading.leq = channels, array("h", [round(100 * level) for level in levels])
    reading.seconds = min((part.seconds for part in parts if part.seconds), default=None)
    reading.maximum = max((part.maximum for part in parts if part.maximum is not None), default=None)
    reading.flags = reduce(or_, (part.flags for part in parts))
    return reading


def _report(group: list[Entry], findings: Findings) -> None:
    reading = group[0].reading
    findings.add("repeats-averaged", INFO, "", len(group), subject=reading.kind)
    levels = [entry.a_level for entry in group]
    if (spread := max(levels) - min(levels)) > _STEADY:
        findings.add(
            "repeats-differ", WARNING, "", spread, subject=reading.kind, positions=[reading.position]
        )
