"""Cells that were copied from a spreadsheet, as a job's sheet."""

import os
from pathlib import Path

from lwcore.plans.plan import Plan
from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.sheets import layout, sheet
from lwmeter.readers.tables import delimited
from lwmeter.records.importing.allocation import Slot, slots
from lwmeter.records.importing.proposal import Proposal, content_of, sheet_of
from lwmeter.records.starters import sheet as empty_sheet

_NAME = Path("pasted cells")


def from_paste(job: Path, text: str) -> Proposal:
    """With headings, any layout that a sheet may have. Bare numbers must have a row for each row of the plan.

    The sheet keeps the cells as they were pasted, so what they say about their numbers still counts.
    """
    path, plan = sheet_of(job)
    text = text.encode(errors="replace").decode().replace("\0", "").replace("\r\n", "\n").replace("\r", "\n")
    if len(text) > sheet.MAX_BYTES // 4:
        raise UserError(f"{_NAME}: are more than a sheet may have.")
    bare = [line.split("\t") if "\t" in line else line.split() for line in text.splitlines() if line.strip()]
    if not bare:
        raise UserError(f"{_NAME}: there are none. Copy the readings in the spreadsheet, then paste them.")
    if all(spelling.quantity(cell.strip()) or not cell.strip() for row in bare for cell in row):
        table = _under_the_plan(bare, plan)
    else:
        rows = delimited.cells(text, _NAME, layout.fitness, layout.SEARCHED_ROWS).rows
        table = [
            [rows.get(n, {}).get(c, "") for c in range(max(rows.get(n, [0])) + 1)]
            for n in range(1, max(rows, default=0) + 1)
        ]
    content = content_of(table, path)
    try:
        found = sheet.from_content(content, path, plan.job, plan)
    except UserError as error:
        named = (problem.replace(f'{path}, sheet "readings"', str(path)) for problem in error.problems)
        raise UserError(*(problem.replace(str(path), str(_NAME), 1) for problem in named)) from error
    filled = {Slot(*reading.key) for reading in found.readings}
    return Proposal(
        path,
        content,
        [slot for slot in slots(plan) if slot not in filled],
        replaces=os.path.lexists(path) and empty_sheet.unfilled_rows(path) is None,
        readings=found.readings,
        findings=found.findings,
    )


def _under_the_plan(numbers: list[list[str]], plan: Plan) -> list[list[str]]:
    """The empty sheet, filled in from its column A, its bands, both, or its seconds and both."""
    header, *rows = ([str(cell) for cell in row] for row in empty_sheet.table(plan))
    choices = [["A"], list(plan.bands), ["A", *plan.bands], ["seconds", "A", *plan.bands]]
    width = max(map(len, numbers))
    names = next((names for names in choices if len(names) == width), None)
    if names is None or len(numbers) != len(rows):
        widths = " or ".join(dict.fromkeys(str(len(names)) for names in choices if names))
        raise UserError(
            f"{_NAME}: are {len(numbers)} rows of {width} numbers, but the plan has {len(rows)} rows of "
            f"{widths}. Copy the headings and the positions too."
        )
    for row, given in zip(rows, numbers, strict=True):
        for name, cell in zip(names, given, strict=False):
            row[header.index(name)] = cell.strip()
    return [header, *rows]
