"""The cells of an .xlsx, .xls or .ods workbook as text, read by python-calamine within limits set here."""

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

from lwmeter.errors import UserError
from lwmeter.readers.tables.grid import Grid
from lwmeter.readers.text import MEGABYTE

MAX_UNPACKED = 25 * MEGABYTE
MAX_AREA = 5_000_000  # cells from A1 to the last in use: calamine keeps 32 bytes for each, filled or not
UNCALCULATED = "a formula without a saved value"

_ZIP = b"PK\x03\x04"
_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    ValueError,
    OverflowError,
    OSError,
    RuntimeError,
)

_XLSX_CELL = re.compile(rb"""<(?:\w{1,9}:)?c\s[^<>]*?\br=["']([A-Z]{1,4})([0-9]{1,9})["'][^<>]*(?<!/)>""")
_ODS_PART = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^<>]*)?/?>")
_ODS_REPEATS = re.compile(rb"""-repeated=["']([0-9]{1,12})""")
# calamine gives these two as empty cells, and a column of them would pass for one that is not in use.
_FORMULA_ALONE = re.compile(
    rb'<c (r="\w+")(?![^<>]*t="str")[^<>]*><f(?: [^<>]*)?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_ERROR_VALUE = re.compile(rb'(<c [^<>]*)\bt="e"')


def is_workbook(content: bytes) -> bool:
    """The content tells, since the name often does not."""
    return content.startswith((_ZIP, b"\xd0\xcf\x11\xe0"))


class Workbook:
    """Worksheets are read when they are asked for, so a long log beside a meter's summary does no harm."""

    def __init__(self, content: bytes, path: Path) -> None:
        self._path = path
        with self._guarded():
            checked = self._checked(content) if content.startswith(_ZIP) else content
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(checked))
        sheets = [sheet for sheet in self._book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        self.names = [sheet.name for sheet in sheets]
        self.visible = [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]

    def grid(self, name: str, rows: int | None = None) -> Grid:
        """A worksheet, or only its first `rows`."""
        grid = Grid(self._path, name, hidden=name not in self.visible)
        with self._guarded():
            sheet = self._book.get_sheet_by_name(name)
            self._check_area(*(last + 1 for last in sheet.end or (0, 0)))
            for number, values in enumerate(sheet.to_python(skip_empty_area=False, nrows=rows), 1):
                if values.count("") < len(values):
                    for column, value in enumerate(values):
                        grid.put(number, column, _text(value))
            for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
                grid.merge((top + 1, left), (bottom + 1, right))
        return grid

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except PasswordError as error:
            raise UserError(f"{self._path}: has a password. Save a copy without one.") from error
        except BaseException as error:  # a panic in Rust is no Exception, and its class cannot be imported
            if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
                raise
            raise UserError(
                f"{self._path}: is damaged, or is not a workbook. Save it as .xlsx or .csv."
            ) from error

    def _checked(self, content: bytes) -> bytes:
        """The archive without compression, so that calamine gets just the bytes that were checked here."""
        unpacked = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(unpacked, "w") as new:
            parts = {part.filename: part for part in old.infolist() if _is_needed(part.filename)}
            # zipfile never gives more than the size that the archive states.
            if sum(part.file_size for part in parts.values()) > MAX_UNPACKED:
                raise UserError(
                    f"{self._path}: unpacks to more than the limit of {MAX_UNPACKED // MEGABYTE} MB."
                )
            for name, part in parts.items():
                with old.open(part) as stream:
                    xml = stream.read(part.file_size)
                if b"<!ENTITY" in xml:
                    raise ValueError("no workbook defines entities, which could expand without bound")
                self._check_area(*(_ods_extent(xml) if name == "content.xml" else _xlsx_extent(xml)))
                xml = _FORMULA_ALONE.sub(rb'<c \1 t="str"><v>%s</v></c>' % UNCALCULATED.encode(), xml)
                new.writestr(name, _ERROR_VALUE.sub(rb'\1t="str"', xml))
        return unpacked.getvalue()

    def _check_area(self, rows: int, columns: int) -> None:
        if rows * columns > MAX_AREA:
            raise UserError(
                f"{self._path}: has cells as far out as row {rows} and column {columns}, which is more than "
                f"the limit of {MAX_AREA} cells. Delete what lies outside the table."
            )


def _is_needed(part: str) -> bool:
    """Photographs of the set-up may be large, and are never unpacked."""
    return part.lower().endswith((".xml", ".rels", "mimetype"))


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    cells = _XLSX_CELL.findall(xml)
    letters = max({column for column, _ in cells}, key=lambda name: (len(name), name), default=b"")
    columns = sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))
    return max(map(int, {row for _, row in cells}), default=0), columns


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """Of all tables one below the other, since calamine reads them all at once."""
    above = height = width = row = column = 0
    for part in _ODS_PART.finditer(xml):
        attributes = part[2] or b""
        repeats = int(found[1]) if (found := _ODS_REPEATS.search(attributes)) else 1
        if part[1] == b"table":
            above, height, row = above + height, 0, 0
        elif part[1] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value" in attributes or b"formula" in attributes:
                height, width = row, max(width, column)
    return above + height, width


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        return f"{value:.12g}"  # Excel stores 78.4 as 78.400000000000006
    if isinstance(value, datetime.timedelta) and 0 <= value.days < 1:
        value = (datetime.datetime.min + value).time()
    return str(value)
