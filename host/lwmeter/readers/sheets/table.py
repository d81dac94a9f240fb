"""A table of a sheet, and the signs by which its rows are told apart."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise

from lwmeter.readers import spelling
from lwmeter.readers.sheets import cells, vocabulary
from lwmeter.readers.sheets.meaning import meaning
from lwmeter.readers.tables.grid import Grid, Row

NAMING = ("position", "kind")
Line = tuple[int, Row]  # with its number


@dataclass
class Table:
    """A header and the rows under it. Where the positions run across, `grid` is that part, turned."""

    grid: Grid
    header: list[Line]
    body: list[Line]
    above: list[list[str]] = field(default_factory=list)  # the captions since the table before
    beside: Row = field(default_factory=dict)  # the row over the header, if that is no part of it
    positions: int | None = None  # their column, in a turned table

    @property
    def row(self) -> int:
        return self.header[-1][0]

    @property
    def names_positions(self) -> bool:
        headings = (meaning(text) for _, row in self.header for text in row.values())
        return self.positions is not None or any(said.column in NAMING for said in headings)


@lru_cache(maxsize=65_536)
def is_number(text: str) -> bool:
    return (
        (text[:1].isdigit() or len(text) < 20)
        and (found := spelling.quantity(text)) is not None
        and (found[1] in vocabulary.WEIGHTING_OF_UNIT)
    )


def has_data(row: Row, across: bool = False) -> bool:
    """Whether a row has, or was meant to have, a reading."""
    if across and meaning(row[min(row)]).column in (
        "overload",
        "underrange",
        "seconds",
        "time",
        "kind",
        "period",
    ):
        return True
    if len(row) == 1:
        return bool(cells.number_in(*row.values()))
    return any(is_number(text) or cells.number_in(text) or is_file_name(text) for text in row.values())


def is_file_name(text: str) -> bool:
    return text.lower().endswith((".wav", ".txt", ".csv", ".xlsx", ".xls", ".awa", ".rnd"))


def is_series(texts: Collection[str]) -> bool:
    """Whether plain numbers are bands in order, and not levels that happen to be 50, 63 and 80."""
    places = [spelling.BANDS.index(band) for text in texts if (band := meaning(text).band)]
    steps = [after - before for before, after in pairwise(places) if after != before]
    return len(steps) > 1 and sum(abs(step) in (1, 3) for step in steps) > max(1, len(steps) / 2)


def is_unit(text: str) -> bool:
    word = spelling.word(text)
    units = (*vocabulary.WEIGHTING_OF_UNIT, *vocabulary.SECONDS, "hz", "m", "hhmmss", "mmss", "yyyymmdd")
    return word in units
