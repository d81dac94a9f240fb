"""The cells of a CSV file, whichever character parts them."""

import csv
import io
import re
from collections.abc import Callable
from itertools import islice
from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.readers.tables.grid import MAX_ROWS, Grid

# A comma is tried last, since it may be the decimal mark.
_DELIMITERS = {"\t": "", ";": "；", "|": "｜", ",": "，"}  # each with its full-width form
_MAX_LINES = 1_048_576 + 1  # a spreadsheet may save all of its empty rows
_END = "\x1e"


def cells(text: str, path: Path, fitness: Callable[[list[str]], int], lines: int) -> Grid:
    """Split at the delimiter that gives the fittest header among the first `lines` lines."""
    head = [line for line in islice(io.StringIO(text), MAX_ROWS) if line.strip()][:lines]
    splits = [
        ([cell.strip(' "\n') for cell in re.split(f"[{delimiter}{wide}]", line[:10_000])], delimiter)
        for delimiter, wide in _DELIMITERS.items()
        for line in head
    ]
    header, delimiter = max(splits, key=lambda split: fitness(split[0]), default=([], ","))
    wide = _DELIMITERS[delimiter]

    grid = Grid(path)
    number, row = 0, [""]
    reader = csv.reader(io.StringIO(f"{text}\n{_END}"), delimiter=delimiter, skipinitialspace=True)
    try:
        for number, row in enumerate(reader, 1):
            if number > _MAX_LINES:
                raise UserError(f"{path}: has more than the limit of {MAX_ROWS} rows.")
            if row == [_END] or not any(row):
                continue
            # A full-width comma parts cells only in a row that is short without it: elsewhere it is
            # a decimal mark, or punctuation in a remark.
            short = wide and len(row) < len(header)
            parts = [part for cell in row for part in cell.split(wide)] if short else row
            for column, cell in enumerate(parts):
                grid.put(number, column, cell)
    except csv.Error as error:
        raise UserError(
            f"{path}, row {number + 1}: has an overlong cell, or a quote that is not closed."
        ) from error
    if row != [_END]:
        raise UserError(f"{path}, row {number}: has a quote that is not closed.")
    return grid
