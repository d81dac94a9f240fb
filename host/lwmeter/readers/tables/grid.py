"""The filled cells of a CSV file or a worksheet, and their names in messages."""

from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.readers.problems import quoted

MAX_ROWS = 10_000
MAX_COLUMNS = 1024  # an XL2's report has 452, and a form may have 500 positions across
_MAX_MERGED = 1_000_000
_LONGEST_CELL = 1000  # characters; only a remark is longer, and a workbook can repeat one text without end

Row = dict[int, str]  # by column, from 0
Cell = tuple[int, int]  # row and column


class Grid:
    def __init__(self, path: Path, worksheet: str | None = None, *, hidden: bool = False) -> None:
        self.path = path
        self.worksheet = worksheet
        self.hidden = hidden
        self.rows: dict[int, Row] = {}  # by the number that a spreadsheet shows
        self.merged: dict[
            Cell, Cell
        ] = {}  # from the first cell of a merged range, which has its text, to the last
        self.turned = False
        self._merged_cells = 0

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

    def merge(self, first: Cell, last: Cell) -> None:
        if first[1] in self.rows.get(first[0], {}):
            last = min(last[0], first[0] + MAX_ROWS), min(last[1], MAX_COLUMNS)
            self._merged_cells += max(0, last[0] - first[0]) + max(0, last[1] - first[1])
            if self._merged_cells > _MAX_MERGED:
                raise UserError(f"{self}: merges more cells than a sheet may have.")
            self.merged[first] = last

    def in_order(self) -> list[tuple[int, Row]]:
        return [(number, dict(sorted(cells.items()))) for number, cells in sorted(self.rows.items())]

    def filled_down(self) -> list[tuple[int, Row]]:
        """The rows in order. A merged cell holds its text for each of its rows that is in use."""
        rows = {number: dict(cells) for number, cells in self.rows.items()}
        for (first, column), (last, _) in self.merged.items():
            for number in range(first + 1, last + 1):
                if number in rows:
                    rows[number][column] = self.rows[first][column]
        return [(number, dict(sorted(cells.items()))) for number, cells in sorted(rows.items())]

    def turn(self, rows: range) -> "Grid":
        """Those rows as columns. Messages still name each cell as the user sees it."""
        turned = Grid(self.path, self.worksheet)
        turned.turned = True
        for number in filter(rows.__contains__, self.rows):
            for column, text in self.rows[number].items():
                turned.rows.setdefault(column + 1, {})[number - 1] = text
        for (top, left), (bottom, right) in self.merged.items():
            if top in rows:
                turned.merged[left + 1, top - 1] = right + 1, min(bottom, rows[-1]) - 1
        return turned

    def row_name(self, row: int) -> str:
        return f"column {column_letters(row - 1)}" if self.turned else f"row {row}"

    def column_name(self, column: int) -> str:
        return f"row {column + 1}" if self.turned else f"column {column_letters(column)}"

    def cell_name(self, row: int, column: int) -> str:
        """Such as "row 3, column D"."""
        return ", ".join(sorted([self.row_name(row), self.column_name(column)], reverse=True))

    def address(self, row: int, column: int) -> str:
        """Such as "D3"."""
        return f"{column_letters(row - 1)}{column + 1}" if self.turned else f"{column_letters(column)}{row}"


def column_letters(column: int) -> str:
    higher, letter = divmod(column, 26)
    return (column_letters(higher - 1) if higher else "") + chr(ord("A") + letter)
