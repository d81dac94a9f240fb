"""What an import would do, and doing it."""

import csv
import io
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lwcore.findings import Finding
from lwcore.inputs.readings import Reading
from lwcore.plans.plan import Plan
from lwmeter.errors import UserError
from lwmeter.files import Kept, refuse_out_of_reach, write_atomically, write_output
from lwmeter.readers import spelling
from lwmeter.readers.exports.record import Record
from lwmeter.readers.sheets.sheet import MAX_BYTES
from lwmeter.readers.text import InputFile, read_bytes
from lwmeter.records import measurement
from lwmeter.records.importing.allocation import Slot
from lwmeter.records.starters.sheet import unfilled_rows


@dataclass
class Proposal:
    sheet: Path
    content: bytes
    unfilled: list[Slot]  # rows of the plan that stay without a reading
    replaces: bool  # the sheet has readings, which the new one will not. The old file is kept
    rows: list[tuple[Slot, Record]] = field(default_factory=list)  # of exports, in order of time
    order: str = ""  # in which background and machine were measured: one of ORDERS, or empty
    margin: float | None = None  # dB, of the machine over its background where that is least
    empty: list[Path] = field(default_factory=list)  # exports with no levels in them
    copies: dict[Path, InputFile] = field(
        default_factory=dict
    )  # exports to keep beside the sheet, by new path
    readings: list[Reading] = field(default_factory=list)  # of pasted cells
    findings: list[Finding] = field(default_factory=list)  # likewise

    def as_json(self) -> dict[str, Any]:
        return {
            "records": [record.as_json() | _slot_json(slot) for slot, record in self.rows],
            "empty": list(map(str, self.empty)),
            "sheet": str(self.sheet),
            "order": self.order or None,
            "unfilled": list(map(_slot_json, self.unfilled)),
        }


def _slot_json(slot: Slot) -> dict[str, Any]:
    return {name: value or None for name, value in slot._asdict().items()}


def write(proposal: Proposal) -> Kept | None:
    """Copy the exports and write the sheet. One that holds anything is kept under another name."""
    refuse_out_of_reach(proposal.sheet)
    for path, file in proposal.copies.items():
        content = read_bytes(file.path, MAX_BYTES)
        if InputFile.of(file.path, content) != file:
            raise UserError(f"{file.path}: has changed since it was read. Import it again.")
        refuse_out_of_reach(path)
        write_output(path, content)
    if os.path.lexists(proposal.sheet) and unfilled_rows(proposal.sheet) is not None:
        write_atomically(proposal.sheet, proposal.content)
        return None
    return write_output(proposal.sheet, proposal.content)


def sheet_of(job: Path) -> tuple[Path, Plan]:
    setup = measurement.read_setup(job)
    plan = setup.checked_plan()
    if setup.session:
        raise UserError(f"{job}: has its readings from a session. Start a test for these with `lwmeter new`.")
    if setup.sheet is None or setup.sheet.suffix.lower() not in (".csv", ".xlsx"):
        raise UserError(f'{job}: needs a .csv or .xlsx sheet to fill, as in readings = "readings.csv".')
    return setup.sheet, plan


def content_of(table: list[list[str]], path: Path) -> bytes:
    """As a workbook if `path` ends so, otherwise as CSV. No text becomes a formula."""
    if path.suffix.lower() == ".xlsx":
        return _workbook(table)
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([_inert(cell) for cell in row] for row in table)
    return text.getvalue().encode(
        "utf-8" if text.getvalue().isascii() else "utf-8-sig"
    )  # Excel needs the mark


def _inert(cell: str) -> str:
    is_formula = cell[:1] in ("=", "+", "-", "@") and cell.strip("-") and not spelling.quantity(cell)
    return f"'{cell}" if is_formula else cell


def _workbook(table: list[list[str]]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = Workbook()
    page = book.active
    page.title = "readings"
    for row, texts in enumerate(table, 1):
        for column, text in enumerate(texts, 1):
            if text.removeprefix("-").replace(".", "", 1).isdecimal() and len(text) < 16:
                page.cell(row, column, float(text))
            elif text:
                cell = page.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", text))
                cell.data_type = "s"
                width = page.column_dimensions[cell.column_letter]
                width.width = max(width.width, min(len(text) + 2, 50))
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
