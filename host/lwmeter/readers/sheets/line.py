"""One row under a table's header: its cells, and what its own words say about it."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from lwmeter.readers import spelling
from lwmeter.readers.sheets import cells
from lwmeter.readers.sheets.captions import Certainty, Claim, Section, claim_in
from lwmeter.readers.sheets.columns import Columns
from lwmeter.readers.sheets.faults import Faults
from lwmeter.readers.sheets.headings import Column
from lwmeter.readers.sheets.meaning import Meaning, meaning
from lwmeter.readers.sheets.table import is_file_name
from lwmeter.readers.sheets.vocabulary import DASHES
from lwmeter.readers.tables.grid import Row

_COMPUTED = ("mean", "power", "derived", "max", "min")

T = TypeVar("T")


class Line:
    """A cell that cannot be read is noted as a fault, and comes out as None."""

    def __init__(
        self, columns: Columns, number: int, row: Row, names: Mapping[str, int], faults: Faults
    ) -> None:
        """`names` are the numbers of the positions that the job names."""
        self.columns = columns
        self.grid = columns.table.grid
        self.number = number
        self.row = row
        self._faults = faults
        text = self.named("position")
        self._by_name = names.get(spelling.fold(text), 0) if names else 0
        self.position = self._by_name or cells.number_in(text)  # 0 if its cell has none
        self.levels = [t for group in columns.groups for t in map(self.text, group.levels.values()) if t]

    def text(self, column: Column | None) -> str:
        text = self.row.get(column.index, "") if column else ""
        return "" if text in DASHES else text

    def named(self, name: str) -> str:
        return self.text(self.columns.named.get(name))

    def optional(self, column: Column | None, parse: Callable[..., T], *arguments: Any) -> T | None:
        return self.cell(column, parse, *arguments) if column and self.text(column) else None

    def cell(self, column: Column, parse: Callable[..., T], *arguments: Any) -> T | None:
        try:
            return parse(self.row.get(column.index, ""), *arguments)
        except cells.BadCell as error:
            self.refuse(column, str(error))
            return None

    def refuse(self, column: Column, cause: str) -> None:
        self._faults.at(self.grid, self.number, column.index, cause, column.label)

    def is_caption(self) -> bool:
        """Words, with not even the start of a reading."""
        if self.position or self.named("file"):
            return False
        if any(spelling.quantity(text) or is_file_name(text) for text in self.levels):
            return False
        return not (meaning(self.named("kind")).kinds and len(set(self.row.values())) > 1)

    def is_summary(self) -> bool:
        """A spreadsheet's own mean or total, or a form's row for a correction, a result or the weather."""
        position = "" if self._by_name else self.named("position")
        labels = [*map(self.text, self.columns.stubs), self.named("kind"), self.named("repeat"), position]
        labels = [text for text in labels if text and not text.isdecimal()]
        is_placed = self.position or any(map(kinds_in, labels))
        for text in labels:
            said = meaning(text)
            if (said.total or said.quantity in _COMPUTED) and not (
                self.position and (said.rest or said.symbol)
            ):
                return True
            names_a_level = said.level and (said.rest or text == position) and not said.kinds
            if not is_placed and (said.column not in ("", "position") or names_a_level):
                return True
        return False

    def section(self, above: Section, stubs: list[str]) -> Section:
        """What holds for this row. `stubs` are the words at its left, its own or those merged from above."""
        section, kinds = above, frozenset[str]()
        for text in filter(
            None, [*stubs, self.named("kind"), "" if self._by_name else self.named("position")]
        ):
            said = meaning(text)
            kinds |= said.kinds if cells.number_in(text) else kinds_in(text)
            section = _with_words(section, text, said)
        for text in filter(None, map(self.text, self.columns.remarks)):
            if not (said := meaning(text)).rest and not said.number:
                kinds |= frozenset() if "kind" in self.columns.named else said.kinds
                section = _with_words(section, text, said)
            elif said.weightings and (claim := claim_in(text)) and claim.certainty > Certainty.HINT:
                section = replace(section, claim=claim)
        for text in filter(None, [self.named("quantity"), self.named("weighting")]):
            section = _with_words(section, text, replace(meaning(text), letter=False, symbol=True, rest=""))
        label = " ".join(text for text in stubs if meaning(text).rest or meaning(text).letter)
        return replace(section, kinds=kinds or section.kinds, label=label)


def kinds_in(label: str) -> frozenset[str]:
    """Of a label that names a kind of reading, and adds at most an aside in brackets."""
    for said in map(meaning, (label, spelling.fold(label).partition("(")[0])):
        if not said.rest:
            return said.kinds
    return frozenset()


def _with_words(section: Section, text: str, said: Meaning) -> Section:
    if said.rest:
        return section
    if said.weighting and not said.letter:
        certainty = Certainty.SURE if said.of_bands else Certainty.LIKELY
        section = replace(section, claim=Claim(said.weighting, certainty, text))
    if said.symbol and said.quantity:
        section = replace(section, quantity=said.quantity, quantity_text=text)
    if not (said.period or said.placement or said.repeat):
        return section
    return replace(
        section,
        period=said.period or section.period,
        placement=said.placement or section.placement,
        repeat=said.repeat or section.repeat,
    )
