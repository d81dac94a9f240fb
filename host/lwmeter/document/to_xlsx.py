"""A workbook with a sheet for each part. Numbers are numbers, and no text is ever a formula."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import cache
from io import BytesIO
from itertools import accumulate, pairwise
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList

from lwmeter.document import office
from lwmeter.document.model import (
    MARGIN_MM,
    POINTS_PER_MM,
    RULE,
    TEXT_WIDTH_MM,
    Banner,
    Block,
    Cell,
    Document,
    Figure,
    Heading,
    Paragraph,
    Table,
)
from lwmeter.document.text import Number, Text, join, plain, spans, width_in_ems
from lwmeter.document.to_pdf import png

_FONT = "Arial"  # a workbook cannot carry a font; the spreadsheet program finds one for Chinese
_PIXELS_PER_MM = 96 / 25.4
_PIXELS_PER_DIGIT = 7  # the unit of a column's width
_TALLEST_ROW = 409  # points
_BORDER = Border(*[Side("thin", RULE[1:])] * 4)


def render(document: Document) -> bytes:
    book = Workbook()
    book.remove(book.active)
    # Columns are measured in digits of the default font, which openpyxl offers no way to set.
    book._fonts = IndexedList([Font(_FONT, 10)])
    book._named_styles["Normal"].font = Font(_FONT, 10)
    book.properties.title, book.properties.creator = plain(document.title), ""
    for heading, blocks in _parts(document):
        sheet = _Sheet(book.create_sheet(_tab(heading)), blocks)
        sheet.set_page(document)
        if document.stamp:
            sheet.line(Cell(document.stamp[1], "total", align="center", tone=document.stamp[0]), 10)
        sheet.line(Cell(heading.text), 14, bold=True)
        for block in blocks:
            sheet.add(block)
        sheet.line(Cell(document.footer), 7.5)
    file = BytesIO()
    book.save(file)
    return office.pack(office.unpack(file.getvalue()))


def _parts(document: Document) -> Iterator[tuple[Heading, list[Block]]]:
    heading = Heading(document.title)
    blocks: list[Block] = [Paragraph(document.subtitle), *filter(None, [document.logo])]
    for block in document.blocks:
        if isinstance(block, Heading) and block.level == 1:
            yield heading, blocks
            heading, blocks = block, []
        else:
            blocks.append(block)
    yield heading, blocks


def _tab(heading: Heading) -> str:
    """A sheet's name has at most 31 characters, with room here for a number if two are alike."""
    return re.sub(r"[\\/*?:\[\]'\n]", " ", plain(heading.tab or heading.text))[:29].strip() or "Sheet"


def _edges(table: Table) -> list[int]:
    """Whole millimetres, so that columns which nearly agree between tables become one."""
    return [round(edge * TEXT_WIDTH_MM) for edge in accumulate(table.fractions, initial=0.0)]


@cache
def _style(points: float, bold: bool, ink: str, fill: str | None, align: str) -> tuple[Any, Any, Any]:
    return (
        Font(_FONT, points, b=bold, color=ink[1:]),
        PatternFill("solid", fill[1:]) if fill else PatternFill(),
        Alignment(horizontal=align, vertical="center", wrap_text=True),
    )


def _put(target: Any, text: Text, points: float, bold: bool, ink: str) -> None:
    if isinstance(text, Number):
        target.value = float(text.rounded)
        digits = f"{0:.{text.digits}f}"
        before, after = (f'"{mark}"' if mark else "" for mark in (text.prefix, text.suffix))
        target.number_format = f"{before}{digits}{after};{before}-{digits}{after}"
    elif any(span.symbol or span.script for span in spans(text)):
        runs: list[TextBlock] = []
        for span in spans(text):
            if runs and span.text.isspace():  # openpyxl loses a run of nothing but spaces
                runs[-1].text += span.text
                continue
            face = InlineFont(
                rFont=office.SYMBOL_FONT if span.symbol else _FONT,
                sz=points,
                b=bold,
                i=span.symbol,
                color=ink[1:],
                vertAlign=span.script and f"{span.script}script",
            )
            runs.append(TextBlock(face, office.lettering(span)))
        target.value = CellRichText(runs)
    elif words := plain(text):
        target.value = words
        target.data_type = "s"  # not a formula or an error value, whatever it starts with
        target.quotePrefix = words[0] in "=+-@#"  # nor after it is edited


class _Sheet:
    """Its columns are the edges of all its tables; a cell is merged over those that it crosses."""

    def __init__(self, sheet: Any, blocks: Sequence[Block]) -> None:
        self._sheet = sheet
        self._row = 1
        tables = [block for block in blocks if isinstance(block, Table)]
        self._edges = sorted({0, TEXT_WIDTH_MM}.union(*map(_edges, tables)))
        for number, (left, right) in enumerate(pairwise(self._edges), 1):
            width = (right - left) * _PIXELS_PER_MM / _PIXELS_PER_DIGIT
            sheet.column_dimensions[get_column_letter(number)].width = round(width, 2)

    def set_page(self, document: Document) -> None:
        sheet = self._sheet
        sheet.sheet_view.showGridLines = False
        sheet.page_setup.paperSize = sheet.PAPERSIZE_A4
        sheet.page_setup.fitToHeight = 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        margins = sheet.page_margins
        margins.left = margins.right = margins.top = margins.bottom = round(MARGIN_MM / 25.4, 2)
        margins.header = margins.footer = 0.3
        sheet.oddFooter.right.text = "&A  &P / &N"
        if document.stamp:
            sheet.print_title_rows = "1:1"

    def add(self, block: Block) -> None:
        match block:
            case Heading(text):
                self.line(Cell(text, lines=2), 10, bold=True)
            case Paragraph(text, note):
                self.line(Cell(text), 7.5 if note else 9)
            case Banner(tone, headline, detail):
                self.line(Cell(join(headline), tone=tone), 18, bold=True)
                self.line(Cell(detail, tone=tone), 9)
                self._gap(5)
            case Figure():
                image = Image(BytesIO(png(block)))
                # A little narrower than the columns, whose true width depends on the program.
                image.width, image.height = (
                    0.96 * mm * _PIXELS_PER_MM for mm in (block.width_mm, block.height_mm)
                )
                self._sheet.add_image(image, f"A{self._row}")
                self._gap(block.height_mm * POINTS_PER_MM)
                self.line(Cell(block.caption), 7.5)
            case Table():
                edges = _edges(block)
                for row, column, cell in block.placed():
                    extent = (edges[column], edges[column + cell.columns])
                    self._cell(cell, self._row + row, extent, block.points, cell.bold).border = _BORDER
                    self._merge(cell, self._row + row, extent)
                self._row += len(block.rows)
                self._gap(5)

    def line(self, cell: Cell, points: float, bold: bool = False) -> None:
        self._cell(cell, self._row, (0, TEXT_WIDTH_MM), points, bold or cell.bold)
        self._merge(cell, self._row, (0, TEXT_WIDTH_MM))
        self._row += 1

    def _gap(self, points: float) -> None:
        rows = math.ceil(points / _TALLEST_ROW)
        for _ in range(rows):
            self._sheet.row_dimensions[self._row].height = round(points / rows, 1)
            self._row += 1

    def _cell(self, cell: Cell, row: int, extent: tuple[int, int], points: float, bold: bool) -> Any:
        left, right = extent
        target = self._sheet.cell(row, self._edges.index(left) + 1)
        target.font, target.fill, target.alignment = _style(points, bold, cell.ink, cell.fill, cell.align)
        _put(target, cell.text, points, bold, cell.ink)
        # No spreadsheet fits a row's height to a merged cell, so we must.
        ems = max(1.0, ((right - left) * POINTS_PER_MM - 4) / points)
        lines = sum(math.ceil(1.08 * width_in_ems(line) / ems) or 1 for line in plain(cell.text).split("\n"))
        lines = 1 if isinstance(cell.text, Number) else max(lines, cell.lines)
        height = min(_TALLEST_ROW, round((1.3 * lines + 0.4) * points / cell.rows, 1))
        for each in range(row, row + cell.rows):
            dimension = self._sheet.row_dimensions[each]
            dimension.height = max(dimension.height or 0, height)
        return target

    def _merge(self, cell: Cell, row: int, extent: tuple[int, int]) -> None:
        first, last = self._edges.index(extent[0]) + 1, self._edges.index(extent[1])
        if last > first or cell.rows > 1:
            self._sheet.merge_cells(
                start_row=row, start_column=first, end_row=row + cell.rows - 1, end_column=last
            )
