"""An exported file as the makers' modules see it: rows of text, or worksheets."""

from functools import cached_property
from pathlib import Path

from lwmeter.readers.tables import delimited, workbook
from lwmeter.readers.tables.grid import Grid
from lwmeter.readers.text import decode

_HEAD = 20_000  # characters, which hold any maker's headings


class Source:
    def __init__(self, path: Path, content: bytes) -> None:
        self.path = path
        self.book = workbook.Workbook(content, path) if workbook.is_workbook(content) else None
        self._text = "" if self.book else decode(content, path)
        self.head = self._text[:_HEAD].lstrip()
        self.worksheets = self.book.names if self.book else []

    @cached_property
    def grid(self) -> Grid:
        """Of a text file."""
        return delimited.cells(self._text, self.path, len, 50)

    def worksheet(self, name: str, rows: int | None = None) -> Grid:
        assert self.book is not None
        return self.book.grid(name, rows)
