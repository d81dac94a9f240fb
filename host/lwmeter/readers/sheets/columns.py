"""What each column of a table holds, by its headings and, where those are silent, by its cells."""

from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise

from lwcore.acoustics.bands import THIRDS
from lwmeter.readers import spelling
from lwmeter.readers.problems import nearest, quoted
from lwmeter.readers.sheets import cells
from lwmeter.readers.sheets.captions import Section, is_aside
from lwmeter.readers.sheets.faults import Faults
from lwmeter.readers.sheets.headings import MOST_REPEATS, NOT_LEQ, Column, Whose, columns_of, is_a_level
from lwmeter.readers.sheets.meaning import kind_of, meaning
from lwmeter.readers.sheets.table import Table, is_number
from lwmeter.readers.sheets.vocabulary import ASIDE, COUNTER, REMARK

EXTREMES = ("LAmax", "LASmax", "LASmin")

_OF_A_READING = ("seconds", "overload", "underrange", *EXTREMES)
_SUGGESTED = (
    "kind",
    "position",
    "placement",
    "period",
    "seconds",
    "LAeq",
    "LAmax",
    "file",
    "full_scale",
    *THIRDS,
)


@dataclass
class Group:
    """The columns that make one reading in each row."""

    whose: Whose
    levels: dict[str, Column] = field(default_factory=dict)  # "A" and the bands

    @property
    def bands(self) -> list[Column]:
        return [column for name, column in self.levels.items() if name != "A"]


class Columns:
    """A column that is empty in every row counts as absent."""

    def __init__(self, table: Table, section: Section, names: Collection[str], faults: Faults) -> None:
        self.table = table
        self.named: dict[str, Column] = {}
        self.groups: list[Group] = []
        self.stubs: list[Column] = []  # left of the levels, with words that hold for the rows below too
        self.remarks: list[Column] = []
        self.passed_over: list[Column] = []  # levels that are no Leq
        self._details: list[tuple[str, Column]] = []
        self._section, self._faults = section, faults
        columns = columns_of(table)
        self.labels = {column.index: column.label for column in columns}
        corner = -1 if table.positions is None else table.positions
        unused = (column.label for column in columns if not column.texts and column.index > corner)
        self.asides = list(filter(is_aside, unused))  # such as "Unit: dB(A)" at the end of the header
        beside = (c for c in columns if c.index > corner and c.label not in self.asides)
        self.heads_a_level = any(is_a_level(column.said) for column in beside)
        filled = [column for column in columns if column.texts]
        position = next((column for column in filled if column.index == table.positions), None)
        beyond = [column for column in filled if column.index > (position.index if position else -1)]
        first_level = min((c.index for c in beyond if _may_be_levels(c) and c.has_numbers), default=0)
        stub = [c for c in filled if c.index < first_level or c.said.column == "position"]
        position = position or _position(stub, names)
        if position:
            self.named["position"] = position
        levels: list[tuple[str, Column]] = []
        for column in filled:
            if column is not position and (name := self._sort(column, column.index < first_level)):
                levels.append((name, column))
        self._group(levels)

    def details(self, name: str, whose: Whose) -> list[Column]:
        """Of a reading's duration, flag or maximum. One that stands once serves every reading of its row."""
        found = [column for own, column in self._details if own == name]
        if len({column.whose for column in found}) == 1 and name not in EXTREMES:
            return found
        covering = [column for column in found if column.whose._replace(kinds=frozenset()).covers(whose)]
        kind = kind_of(whose.kinds) or "source"
        return [column for column in covering if (column.said.kind or "source") == kind]

    def may_hold_readings(self, section: Section) -> bool:
        """A form's table of results has bands too, but neither positions nor kinds of reading."""
        labels = (meaning(text) for column in self.stubs for text in column.texts)
        kinds = (
            section.kinds - {"source"},
            *(said.kinds for said in labels),
            *(g.whose.kinds for g in self.groups),
        )
        return "position" in self.named or "kind" in self.named or any(kinds)

    def refuse(self, column: Column, cause: str) -> None:
        rows = [number for number, row in self.table.header if row.get(column.index) == column.label]
        self._faults.at(self.table.grid, rows[0] if rows else self.table.row, column.index, cause)

    def _sort(self, column: Column, in_stub: bool) -> str:
        """File the column under its job. Returns its channel if it holds levels."""
        said, name = column.said, column.said.column
        if name == "time":
            name = "seconds" if _are_durations(column.texts) else ASIDE
        if name == "kind" and in_stub and "kind" in self.named:
            name = ""
        if name == "kind" and all(meaning(text).symbol and not meaning(text).kinds for text in column.texts):
            name = "quantity"
        if name == "record" and not all(map(cells.number_in, column.texts)):
            name = REMARK
        if name in (ASIDE, COUNTER):
            pass
        elif name == REMARK or (name == "position" and not in_stub):
            self.remarks.append(column)
        elif name in _OF_A_READING:
            self._add_detail(name, column)
        elif name and name != "position":
            if (first := self.named.setdefault(name, column)) is not column:
                self._twice(column, first)
        elif in_stub and not (said.rest and column.has_numbers and not self.table.grid.turned):
            self._sort_stub(column)
        elif _may_be_levels(column) and (column.has_numbers or (said.is_level and not said.kinds)):
            return self._channel(column)
        else:
            self._sort_unknown(column)
        return ""

    def _sort_stub(self, column: Column) -> None:
        position = self.named.get("position")
        if not all(map(is_number, column.texts)):
            self.stubs.append(column)
        elif position and position.index < column.index:  # further left it numbers the rows
            if (
                all(0 < cells.number_in(text) <= MOST_REPEATS for text in column.texts)
                and "repeat" not in self.named
            ):
                self.named["repeat"] = column
            else:
                self._sort_unknown(column)

    def _sort_unknown(self, column: Column) -> None:
        """Words under an unknown heading are the user's remarks. Numbers there may be a misspelt band."""
        close = (
            nearest(column.label, _SUGGESTED, 0.7) if column.label and not self.table.grid.turned else None
        )
        if column.said.quantity in ("derived", "power"):
            return
        if column.label and (column.has_numbers or (close and close not in self.labels.values())):
            advice = (
                f'Did you mean "{close}"?'
                if close
                else 'Head A-weighted levels "A", and your own data "note".'
            )
            self.refuse(column, f"{quoted(column.label)} is not a known heading. {advice}")
        elif column.has_numbers:
            row = next(n for n, row in self.table.body if spelling.quantity(row.get(column.index, "")))
            cause = "holds a number, but has no heading. Has a decimal comma split a cell in two?"
            self._faults.at(self.table.grid, row, column.index, cause)
        else:
            self.remarks.append(column)

    def _channel(self, column: Column) -> str:
        said = column.said
        if said.quantity in NOT_LEQ:
            name = f"LA{'S' * said.slow}{said.quantity}"
            if name in EXTREMES and not said.band and said.weighting in ("", "A"):
                self._add_detail(name, column)
            self.passed_over.append(column)
            return ""
        if said.band:
            if len(said.weightings) > 1:
                self.refuse(
                    column, f"its headings give two weightings, {' and '.join(sorted(said.weightings))}."
                )
            return said.band
        claim = self._section.claim
        weighting = said.weighting or _unit_of(column) or (claim.weighting if claim else "")
        if weighting == "A" or (said.kinds and not weighting and not said.total):
            return "A"
        if weighting and not said.weightings and not said.total:
            self.refuse(
                column,
                f"{quoted(column.label)} is {weighting}-weighted by what the sheet says, and not A.",
            )
        elif not (said.weightings or said.total or said.quantity == "mean"):
            self.refuse(
                column, f'{quoted(column.label)} does not tell its weighting. If it is A, head it "LAeq".'
            )
        return ""

    def _add_detail(self, name: str, column: Column) -> None:
        twin = next((c for own, c in self._details if own == name and c.whose == column.whose), None)
        if twin is None or name in ("overload", "underrange"):  # a meter may flag its bands apart
            self._details.append((name, column))
        elif twin.said.column == column.said.column == "seconds":
            self._twice(column, twin)

    def _group(self, levels: list[tuple[str, Column]]) -> None:
        """A channel that stands several times for the same readings was measured that often."""
        measured = {(name, c.whose[:3]) for name, c in levels if c.said.quantity != "mean"}
        plain = {(name, c.whose) for name, c in levels if c.said.weighting in ("", "Z")}
        for name, column in levels:
            if column.said.quantity == "mean" and (name, column.whose[:3]) in measured:
                continue
            if name != "A" and column.said.weighting in ("A", "C") and (name, column.whose) in plain:
                continue
            group = next((g for g in self.groups if g.whose == column.whose and name not in g.levels), None)
            if group is None:
                self.groups.append(group := Group(column.whose))
            group.levels[name] = column
        for group in self.groups:
            self._check(group, next(other for other in self.groups if other.whose == group.whose))

    def _check(self, group: Group, first: Group) -> None:
        for name, column in group.levels.items():  # LAeq beside LpA may be anything, and is no repeat
            if group.levels.keys() != first.levels.keys() or column.label != first.levels[name].label:
                self._twice(column, first.levels[name])
                break
        if len({column.said.weighting.strip("Z") for column in group.bands}) > 1:
            odd = next(column for column in group.bands if column.said.weighting.strip("Z"))
            self.refuse(
                odd,
                f"this is a {odd.said.weighting}-weighted band, and others are not. Head all alike.".replace(
                    "a A", "an A"
                ),
            )
        taken = {name for other in self.groups for name in other.levels}
        for column in self.passed_over:
            band, quantity = column.said.band, column.said.quantity
            if band in THIRDS and band not in taken and (group.bands or quantity not in ("power", "derived")):
                self.refuse(
                    column, f"this band holds {NOT_LEQ[quantity]}, and a result needs the Leq as measured."
                )

    def _twice(self, column: Column, first: Column) -> None:
        self.refuse(
            column,
            f"{quoted(column.label)} stands twice, also in {self.table.grid.column_name(first.index)}.",
        )


def _may_be_levels(column: Column) -> bool:
    said = column.said
    return said.is_level or (not said.rest and not said.column and bool(any(column.whose) or said.quantity))


def _unit_of(column: Column) -> str:
    units = {cells.weighting_in(text) for text in column.texts}
    return units.pop() if len(units) == 1 else ""


def _position(candidates: list[Column], names: Collection[str]) -> Column | None:
    """The column headed so. If its cells are "基本测点", or there is none, one that numbers positions."""

    def count(column: Column) -> int:
        return sum(bool(cells.number_in(text)) or spelling.fold(text) in names for text in column.texts)

    def is_named(column: Column) -> bool:
        return any(spelling.fold(text) in names for text in column.texts)

    headed = [column for column in candidates if column.said.column == "position"]
    if any(map(count, headed)):
        return max(headed, key=lambda column: (is_named(column), count(column)))
    if any(meaning(text).rest for column in headed for text in column.texts):
        return headed[0]
    plain = [c for c in candidates if c.said.column in ("", "kind", COUNTER) and count(c) > len(c.texts) / 3]
    plain = [c for c in plain if not c.said.rest or is_named(c) or not all(map(str.isdecimal, c.texts))]
    return max(plain, key=lambda c: (c.said.column != COUNTER, len(set(c.texts))), default=None) or next(
        iter(headed), None
    )


def _are_durations(texts: list[str]) -> bool:
    """Under "Time": times of day are hours past midnight, or follow one another."""
    if not any(":" in spelling.fold(text) for text in texts):
        return any(map(spelling.quantity, texts))
    clocks = [cells.clock(text) if text.count(":") == 2 else None for text in texts]
    times = [clock for clock in clocks if clock]
    if len(times) < len(texts) or max(times) >= 3600:
        return False
    return len(set(times)) == 1 or (max(times) <= 600 and not all(a < b for a, b in pairwise(times)))
