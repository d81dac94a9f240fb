"""The filled cells of a CSV file or a worksheet, and their names in messages."""

from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.readers.problems import quoted

MAX_ROWS = 10_000
MAX_COLUMNS = 256
_LONGEST_CELL = 1000  # characters; only a remark is longer, and a workbook can repeat one text without end

Row = dict[int, str]  # by column, from 0


class Grid:
    def __init__(self, path: Path, worksheet: str | None = None) -> None:
        self.path = path
        self.worksheet = worksheet
        self.rows: dict[int, Row] = {}  # by the number that a spreadsheet shows
        self._merged = 0

    def __str__(self) -> str:
        return f"{self.path}, sheet {quoted(self.worksheet)}" if self.worksheet else str(self.path)

    def put(self, row: int, column: int, text: str) -> None:
        if not (text := text[:_LONGEST_CELL].strip()):
            return
        if column >= MAX_COLUMNS:
            raise UserError(f"{self}, row {row}: has more than the limit of {MAX_COLUMNS} columns.")
        if row not in self.rows:
            if len(self.rows) == MAX_ROWS:
                raise UserError(f"{self}: has more than the limit of {MAX_ROWS} rows.")
            self.rows[row] = {}
        self.rows[row][column] = text

    def fill_down(self, first: int, column: int, last: int) -> None:
        """A merged cell holds its text for each of its rows that is in use."""
        if text := self.rows.get(first, {}).get(column):
            below = range(first + 1, min(last, first + MAX_ROWS) + 1)
            self._merged += len(below)
            if self._merged > MAX_ROWS * MAX_COLUMNS:
                raise UserError(f"{self}: merges more cells than a sheet may have.")
            for row in below:
                if row in self.rows:
                    self.rows[row][column] = text


def column_letters(column: int) -> str:
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)
