"""Finding the tables in a worksheet: their headers among the titles, and which way the positions run."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import pairwise

from lwmeter.errors import UserError
from lwmeter.readers.sheets import cells
from lwmeter.readers.sheets.across import has_subheadings, is_over_positions, runs_across, turned_table
from lwmeter.readers.sheets.meaning import meaning
from lwmeter.readers.sheets.table import (
    NAMING,
    Line,
    Table,
    has_data,
    is_number,
    is_series,
    is_unit,
)
from lwmeter.readers.tables.grid import Grid, Row

SEARCHED_ROWS = 100
MAX_TEXTS = 25_000  # each is searched for what it may say about the numbers
_MOST_HEADER_ROWS = 5


@dataclass
class Page:
    grid: Grid
    tables: list[Table]
    below: list[list[str]]  # the captions after the last table


def fitness(texts: list[str]) -> int:
    """How much a row looks like a header, to tell which character parts the cells of a CSV file."""
    return sum(bool(text) and len(text) < 40 and not meaning(text).rest for text in texts[:40])


def page(grid: Grid, names: Collection[str]) -> Page:
    """`names` are those that the job gives its positions, folded."""
    lines = grid.filled_down()
    starts = list(_headers(grid, lines, names))
    if not starts:  # a cover, or something else altogether
        return Page(grid, [], [_texts(row) for _, row in lines[:SEARCHED_ROWS]])
    tables, captions_from = [], 0
    for (top, bottom, across), (end, _, _) in pairwise([*starts, (len(lines), 0, False)]):
        filled = (n for n in reversed(range(bottom + 1, end)) if has_data(lines[n][1], across))
        last = next(filled, bottom)
        above = [_texts(row) for _, row in lines[captions_from:top]]
        if across:
            found = turned_table(grid, lines[top : last + 1], bottom - top)
        else:
            beside = lines[top - 1][1] if top > captions_from else {}
            found = _side_by_side(
                Table(grid, lines[top : bottom + 1], lines[bottom + 1 : last + 1], [], beside)
            )
        for table in found:
            table.above, above = above + table.above, []
        tables += found
        captions_from = last + 1
    return Page(grid, tables, [_texts(row) for _, row in lines[captions_from:]])


def _texts(row: Row) -> list[str]:
    return list(dict.fromkeys(row.values()))


def _headers(grid: Grid, lines: list[Line], names: Collection[str]) -> Iterator[tuple[int, int, bool]]:
    """The first and the last line of each header, and whether its positions run across."""
    floor = index = 0
    texts = len({text for _, row in lines for text in row.values() if not is_number(text)})
    while index < (len(lines) if floor else min(len(lines), SEARCHED_ROWS)):
        if floor and texts > MAX_TEXTS:
            raise UserError(
                f"{grid}: has more than the limit of {MAX_TEXTS} different texts beside its numbers."
            )
        row = lines[index][1]
        if runs_across(lines, index, names):
            top = index
            while top > max(floor, index - 3) and is_over_positions(lines[top - 1][1], row):
                top -= 1
            yield top, index, True
            floor = index = index + 1 + has_subheadings(lines, index)
            continue
        ahead = range(index + 1, min(len(lines), index + 4))
        if _heads_levels(row) and not any(runs_across(lines, n, names) for n in ahead):
            top = bottom = index
            while bottom + 1 < min(len(lines), index + _MOST_HEADER_ROWS) and _continues(lines, bottom + 1):
                bottom += 1
            while top > max(floor, index - _MOST_HEADER_ROWS) and _is_upper(
                lines[top - 1][1], lines[top : bottom + 1]
            ):
                top -= 1
            if _is_header(lines, top, bottom):
                yield top, bottom, False
                floor, index = bottom + 1, bottom
        index += 1


def _heads_levels(row: Row) -> bool:
    numbers = [text for text in row.values() if is_number(text)]
    words = [meaning(text) for text in row.values() if not is_number(text)]
    named = any(said.column in NAMING for said in words)
    if len(row) < 2 or not (
        named or any(said.is_level or said.column for said in words) or is_series(numbers)
    ):
        return False
    strays = [text for text in numbers if not meaning(text).band]
    if named:  # a misspelt band is no reason to overlook the header
        if len(strays) > 1 and not meaning(row[min(row)]).column:
            return False
        headings = (*words, *map(meaning, numbers))
        return any(
            said.column == "file"
            or (not said.rest and (said.is_level or said.kinds or said.period or said.repeat))
            for said in headings
        )
    if numbers:
        return not strays and is_series(numbers)
    return any(said.column == "file" or said.is_level for said in words)


def _continues(lines: list[Line], index: int) -> bool:
    """Whether a row under a heading holds only more headings: bands, units, or the numbers of repeats."""
    row, upper = lines[index][1], lines[index - 1][1]
    own = {column: text for column, text in row.items() if upper.get(column) != text}
    if not own:
        return True
    if any(meaning(text).column == "position" for text in own.values()):
        return _is_upper(upper, [lines[index]])
    naming = [column for column, text in upper.items() if meaning(text).column in NAMING]
    if any(column in own and not meaning(own[column]).column for column in naming):
        return _is_unit_row(own.values())
    said = [meaning(text) for text in own.values()]
    numbers = [text for text in own.values() if is_number(text) and not meaning(text).band]
    counted = {text for text in own.values() if text.isdecimal() and len(text) < 3}
    if numbers and not (
        set(numbers) <= counted == set(map(str, range(1, len(counted) + 1))) and len(counted) > 1
    ):
        return False
    if min(own) == min(upper) and (said[0].kinds or said[0].number) and not said[0].is_level:
        return False  # a form's row for the background, or a subtitle
    if not numbers and all(map(is_number, own.values())):
        return is_series(own.values()) or all(float(one.band) > cells.HIGHEST_LEVEL for one in said)
    understood = sum(not one.rest for one in said)
    return (len(own) > 1 and understood > len(own) / 2) or _is_unit_row(own.values())


def _is_unit_row(texts: Collection[str]) -> bool:
    return all(is_unit(text) for text in texts)


def _first_level(header: list[Line]) -> int:
    found = (
        column
        for _, row in header
        for column, text in row.items()
        if (said := meaning(text)).is_level or (not said.rest and (said.kinds or said.period or said.repeat))
    )
    return min(found, default=0)


def _is_upper(row: Row, header: list[Line]) -> bool:
    """Whether a row over the header heads its columns, and is neither a title nor one of a form's details."""
    leftmost = min(column for _, lower in header for column in lower)
    first = _first_level(header)
    if any(is_number(text) and not meaning(text).band and len(text) > 1 for text in row.values()):
        return False
    if len(row) == 1:
        return min(row) > leftmost and min(row) >= first
    first = min(
        [first, *(column for column, text in row.items() if column > leftmost and meaning(text).symbol)]
    )
    stub = [text for column, text in row.items() if column < first]
    over = [meaning(text) for column, text in row.items() if column >= first]
    if not stub or any(meaning(text).column == "position" for text in stub):
        return bool(over) and all(not meaning(text).rest for text in stub)
    keyed = len(over) > 2 or meaning(stub[0]).column in ("quantity", "kind")
    return keyed and not any(one.rest or one.letter for one in over) and any(not one.column for one in over)


def _is_header(lines: list[Line], top: int, bottom: int) -> bool:
    """A header names the positions, or has numbers under its levels. "Unit, dB(A)" does neither."""
    header = lines[top : bottom + 1]
    said = [meaning(text) for _, row in header for text in row.values()]
    if any(one.column == "position" for one in said):
        return True
    levels = {column for _, row in header for column, text in row.items() if meaning(text).is_level}
    if len(levels) < 3 and any(one.rest or one.column in ("weighting", "quantity") for one in said):
        return False
    following = (row for _, row in lines[bottom + 1 : bottom + 2] if not _heads_levels(row))
    return any(is_number(row.get(column, "")) for row in following for column in levels)


def _side_by_side(table: Table) -> list[Table]:
    """One table, or one for each column of positions that has levels of its own."""
    starts: list[int] = []
    columns = sorted({column for _, row in table.header for column in row})
    has_levels = False
    for column in columns:
        said = [meaning(row[column]) for _, row in table.header if column in row]
        if has_levels and starts and any(one.column == "position" for one in said):
            starts, has_levels = [*starts, column - (starts[0] - columns[0])], False
        elif not starts and any(one.column == "position" for one in said):
            starts = [column]
        has_levels = has_levels or (bool(starts) and said[-1].is_level)
    if len(starts) < 2 or not has_levels:
        return [table]
    panels = []
    for left, right in pairwise([0, *starts[1:], 10**6]):
        header, body = (
            [
                (number, part)
                for number, row in lines
                if (part := {n: row[n] for n in row if left <= n < right})
            ]
            for lines in (table.header, table.body)
        )
        titles = [[text for n, text in table.beside.items() if left <= n < right]]
        while len(header) > 1 and len(header[0][1]) == 1 and min(header[0][1]) <= min(header[-1][1]):
            titles.append(_texts(header.pop(0)[1]))
        panels.append(Table(table.grid, header, body, [title for title in titles if title]))
    return panels
