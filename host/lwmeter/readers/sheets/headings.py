"""The headings over each column of a table, merged or not, taken together."""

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
    return said.is_level and said.weighting == "A" and not said.band and said.quantity not in NOT_LEQ


def columns_of(table: Table) -> list[Column]:
    filled: dict[int, list[str]] = {}
    for _, row in table.body:
        if (
            len(set(row.values())) > 1 or cells.number_in(row[min(row)]) or table.grid.turned
        ):  # not a subtitle
            for index, text in row.items():
                if text not in vocabulary.DASHES:
                    filled.setdefault(index, []).append(text)
    stacks = _stacks(table, max(filled, default=0))
    columns: list[Column] = []
    section = ""
    for index in sorted(stacks.keys() | filled.keys()):
        stack = stacks.get(index, [])
        if table.grid.turned and index not in filled and len(stack) == 1 and not meaning(stack[0]).band:
            section = stack[0] if not is_a_level(meaning(stack[0])) or meaning(stack[0]).kinds else section
        column = _column(index, [section, *stack] if section and stack else stack, filled.get(index, []))
        if (
            column.said.band
            and column.said.number
            and columns
            and column.said.number == 1 + max(columns[-1].whose[2:]) > 1
        ):
            column.said = _counted(replace(column.said, band=""))
        over = [text for start, text in table.beside.items() if start <= index]
        column.subject = " ".join([*over[-1:] * (len(table.beside) > 1), column.subject]).strip()
        columns.append(column)
    return columns


def _stacks(table: Table, last: int) -> dict[int, list[str]]:
    """The headings over each column, from the top. Unmerged, one holds up to the next in its row or above."""
    stacks: dict[int, list[str]] = {}
    edges: set[int] = set()
    headed = {index for _, row in table.header for index in row}
    for depth, (number, row) in enumerate(table.header):
        lower = {
            n
            for _, under in table.header[depth + 1 :]
            for n, text in under.items()
            if text != row.get(n) and not is_unit(text)
        }
        edges |= row.keys()
        for index, text in row.items():
            merged = next(
                (
                    table.grid.merged[n, index][1]
                    for n, _ in table.header
                    if n <= number
                    and (n, index) in table.grid.merged
                    and table.grid.merged[n, index][0] >= number
                ),
                None,
            )
            end = index
            if merged is not None:
                end = min(merged, max(last, *headed))
            elif index in lower and not meaning(text).column:
                while end + 1 not in edges and end + 1 in lower:
                    end += 1
            for column in range(index, end + 1):
                if text not in stacks.setdefault(column, []):
                    stacks[column].append(text)
    return stacks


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
        if (
            upper.rest
            or (upper.letter and upper.kinds)
            or (upper.number and not upper.band and not upper.kinds)
        ):
            column.subject = f"{text} {column.subject}".strip()
        claim = (
            Claim(upper.weighting, Certainty.SURE, text)
            if upper.letter and not upper.kinds
            else claim_in(text)
        )
        band = said.band or upper.band
        if upper.letter and upper.kinds and not band:
            weightings = weightings or set(upper.weightings)
        if claim and (claim.certainty > Certainty.HINT or not band) and (band or not weightings):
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
    if upper.quantity == "derived" and not any(
        word in spelling.fold(text) for word in ("correct", "修正", "limit", "限")
    ):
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
