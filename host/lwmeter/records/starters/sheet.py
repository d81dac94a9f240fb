"""An empty readings sheet with the rows that a plan calls for."""

import io
from pathlib import Path

from lwcore.inputs.readings import KINDS, PERIODS
from lwcore.plans.plan import Plan
from lwmeter.errors import UserError
from lwmeter.readers.sheets import sheet

Table = list[list[str | int]]

_PREFILLED = ("kind", "position", "placement", "period")
_WORDS = {*KINDS, *PERIODS}


def table(plan: Plan) -> Table:
    """The header and the rows. Durations stay empty too: they are evidence, and not ours to give."""
    rows = [
        {
            "kind": series.kind,
            "position": place.number,
            "placement": series.placement,
            "period": series.period,
        }
        for series in plan.in_order()
        for place in series.positions
    ]
    prefilled = [name for name in _PREFILLED if any(row[name] for row in rows)]
    empty = ["seconds", "A", *plan.bands, *(["LAmax"] if "period" in prefilled else [])]
    header: list[str | int] = [*prefilled, *empty]
    return [header, *([*(row[name] or "" for name in prefilled), *[""] * len(empty)] for row in rows)]  # type: ignore[list-item]


def content(plan: Plan, path: Path) -> bytes:
    """As XLSX if `path` ends so, otherwise as CSV."""
    if path.suffix.lower() == ".xlsx":
        return _workbook(table(plan))
    return "".join(",".join(map(str, row)) + "\n" for row in table(plan)).encode()


def _workbook(rows: Table) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    page = book.active
    page.title = "readings"
    for row in rows:
        page.append([cell if cell != "" else None for cell in row])
    for cell in page[1]:
        cell.font = Font(bold=True)
    page.column_dimensions["A"].width = 20
    page.freeze_panes = "C2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def unfilled_rows(path: Path) -> list[list[str]] | None:
    """The cells of a sheet that holds only what `content` put there. None if it may hold a person's work."""
    try:
        grids = [grid for grid in sheet.grids(path) if grid.rows]
    except UserError:
        return None
    if len(grids) != 1:
        return None
    header, *rows = (cells for _, cells in sorted(grids[0].rows.items()))
    for cells in rows:
        for column, text in cells.items():
            if header.get(column) not in _PREFILLED or not (text in _WORDS or text.isdecimal()):
                return None
    return [list(cells.values()) for cells in (header, *rows)] if rows else None


def is_outdated(plan: Plan, path: Path) -> bool:
    """Whether the sheet is still unfilled, and has other rows or bands than the plan now calls for."""
    rows = unfilled_rows(path)
    return rows is not None and rows != [[str(cell) for cell in row if cell != ""] for row in table(plan)]
