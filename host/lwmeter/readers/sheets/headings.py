"""The headings over each column of a table, merged or not, taken together."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from lwmeter.readers import spelling
from lwmeter.readers.sheets import cells, vocabulary
from lwmeter.readers.sheets.captions import Certainty, Claim, Section, claim_in
from lwmeter.readers.sheets.meaning import Meaning, meaning
from lwmeter.readers.sheets.table import Table, is_unit

NOT_LEQ = {
    "max": "maxima", "min": "minima", "other": "another quantity", "power": "sound power levels",
    "derived": "corrected or derived levels",
}  # fmt: skip
MOST_REPEATS = 20


class Whose(NamedTuple):
    """The readings that a column's headings give it to. What is empty here, each row tells."""

    kinds: frozenset[str] = frozenset()
    period: str = ""
    placement: int = 0
    repeat: int = 0

    def within(self, row: "Whose") -> "Whose":
        period, placement = self.period or row.period, self.placement or row.placement
        return Whose(self.kinds | row.kinds, period, placement, self.repeat or row.repeat)

    def covers(self, other: "Whose") -> bool:
        return all(not own or own == theirs for own, theirs in zip(self, other, strict=True))


@dataclass
class Column:
    index: int
    label: str
    said: Meaning  # by all its headings together
    texts: list[str]
    subject: str = ""  # the headings over it that are not understood
    claim: Claim | None = None

    @property
    def whose(self) -> Whose:
        said = self.said
        return Whose(said.kinds, said.period, said.placement, said.repeat)

    @property
    def has_numbers(self) -> bool:
        return any(spelling.quantity(text) for text in self.texts)


def is_a_level(said: Meaning) -> bool:
    of_all = not (said.band or said.of_bands)
    return said.is_level and said.weighting == "A" and of_all and said.quantity not in NOT_LEQ


def columns_of(table: Table) -> list[Column]:
    filled = _filled(table)
    stacks = _stacks(table, max(filled, default=0))
    columns: list[Column] = []
    subtitle: list[str] = []
    for index in sorted(stacks.keys() | filled.keys()):
        stack = stacks.get(index, [])
        if table.grid.turned and index not in filled and len(stack) == 1 and _is_subtitle(meaning(stack[0])):
            subtitle = stack
        column = _column(index, [*subtitle, *stack] if stack else [], filled.get(index, []))
        counted = max(columns[-1].said.repeat, columns[-1].said.placement) if columns else 0
        if counted and column.said.number == counted + 1:  # the 8 after 7 repeats is no band
            column.said = _counted(replace(column.said, band=""))
        if len(table.beside) > 1:
            over = [text for start, text in table.beside.items() if start <= index]
            column.subject = " ".join([*over[-1:], column.subject]).strip()
        columns.append(column)
    return columns


def _filled(table: Table) -> dict[int, list[str]]:
    filled: dict[int, list[str]] = {}
    for _, row in table.body:
        is_subtitle = len(set(row.values())) == 1 and not cells.number_in(row[min(row)])
        for index, text in row.items() if table.grid.turned or not is_subtitle else ():
            if text not in vocabulary.DASHES:
                filled.setdefault(index, []).append(text)
    return filled


def _is_subtitle(said: Meaning) -> bool:
    """Of a label with no levels beside it, among positions across. It may just be a row left empty."""
    return not said.band and (bool(said.kinds) or not is_a_level(said))


def _stacks(table: Table, last: int) -> dict[int, list[str]]:
    """The headings over each column, from the top. Unmerged, one holds up to the next in its row or above."""
    stacks: dict[int, list[str]] = {}
    edges: set[int] = set()
    last = max(last, *(index for _, row in table.header for index in row))
    for depth, (number, row) in enumerate(table.header):
        under = (cell for _, lower in table.header[depth + 1 :] for cell in lower.items())
        subheaded = {index for index, text in under if text != row.get(index) and not is_unit(text)}
        edges |= row.keys()
        for index, text in row.items():
            end = _merged_to(table, number, index)
            if end is None:
                end = index
                spans = index in subheaded and not meaning(text).column
                while spans and end + 1 not in edges and end + 1 in subheaded:
                    end += 1
            for column in range(index, min(end, last) + 1):
                if text not in stacks.setdefault(column, []):
                    stacks[column].append(text)
    return stacks


def _merged_to(table: Table, row: int, column: int) -> int | None:
    """The last column of the merged heading that starts in this one."""
    ranges = (table.grid.merged.get((top, column)) for top, _ in table.header if top <= row)
    return next((last[1] for last in ranges if last and last[0] >= row), None)


def _column(index: int, stack: list[str], texts: list[str]) -> Column:
    """The lowest heading that is no unit names the column. Those over it add whose levels they are."""
    if not stack:
        return Column(index, "", Meaning(), texts)
    depth = max((n for n, text in enumerate(stack) if not is_unit(text)), default=0)
    label, uppers, units = stack[depth], stack[:depth], stack[depth + 1 :]
    own = meaning(" ".join([label, *units]))
    own = meaning(label) if own.rest or (meaning(label).column and not own.column) else own
    column = Column(index, label, own, texts)
    weightings = set(own.weightings)
    if own.band and own.weighting:
        column.claim = Claim(own.weighting, Certainty.SURE, " ".join([label, *units]))
    for text in reversed(uppers):
        upper, said = meaning(text), column.said
        if upper.column:
            column.said = said if said.column or said.is_level or upper.column == "position" else upper
            continue
        names_one = upper.letter if upper.kinds else upper.number and not upper.band  # "Machine A", or "2"
        if upper.rest or names_one:
            column.subject = f"{text} {column.subject}".strip()
        is_letter = upper.letter and not upper.kinds
        claim = Claim(upper.weighting, Certainty.SURE, text) if is_letter else claim_in(text)
        band = said.band or upper.band
        if upper.letter and upper.kinds and not band:
            weightings = weightings or set(upper.weightings)
        of_both = (
            claim and claim.certainty == Certainty.HINT and upper.of_bands
        )  # "A-weighted and in octaves"
        if claim and (not of_both if band else not weightings):
            weightings.add(claim.weighting)
            column.claim = column.claim or replace(claim, certainty=Certainty.SURE)
        upper = _counted(upper) if upper.kinds or not upper.rest else upper
        column.said = replace(
            said,
            kinds=said.kinds | upper.kinds,
            period=said.period or upper.period,
            placement=said.placement or upper.placement,
            repeat=said.repeat or upper.repeat,
            quantity=_quantity(said, upper, text),
            seconds=said.seconds or upper.seconds,
            band=band,
            level=said.level or upper.level,
            weightings=frozenset(weightings),
        )
    column.said = _counted(column.said)
    return column


def _quantity(said: Meaning, upper: Meaning, text: str) -> str:
    if said.quantity and said.quantity != "mean":
        return said.quantity
    if upper.quantity == "derived" and not re.search("correct|修正|limit|限", spelling.fold(text)):
        return said.quantity  # "Results" and "测量结果" head what was measured, too
    stated = upper.quantity if not upper.rest or upper.symbol else Section().after([text]).quantity
    return stated if stated in NOT_LEQ else said.quantity or stated


def _counted(said: Meaning) -> Meaning:
    """A number that is no band counts the places of the reference source, or else the repeats."""
    if not said.number or said.band or said.rest:
        return said
    if said.number > MOST_REPEATS:
        return replace(said, rest=str(said.number))
    if "reference" in said.kinds and not said.placement:
        return replace(said, placement=said.number, number=0)
    return replace(said, repeat=said.number, number=0)
