"""A sheet in the layout that `lwmeter new` writes, as a grid of cells to type into."""

import csv
import io
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from lwcore import methods
from lwcore.plans.plan import Plan
from lwmeter.readers import spelling
from lwmeter.readers.sheets import cells
from lwmeter.readers.sheets.sheet import MAX_BYTES
from lwmeter.readers.text import decode, read_bytes
from lwmeter.records import editing
from lwmeter.records.starters import sheet as starter

KEYS = ("kind", "position", "placement", "period")  # the columns that say which reading a row is

Row = dict[str, str]  # by column


@dataclass
class TypedSheet:
    path: Path
    version: str
    columns: list[str]
    rows: dict[str, Row]  # by a name that stays the same when other rows come or go

    def save(self, seen: str) -> None:
        file = io.StringIO()
        writer = csv.DictWriter(file, self.columns, lineterminator="\n")
        writer.writeheader()
        writer.writerows(self.rows.values())
        editing.replace(self.path, seen, file.getvalue().encode("utf-8-sig"))


def read(path: Path, plan: Plan) -> TypedSheet | None:
    """With an empty row or column for each that the plan needs and the sheet lacks.

    None for a workbook or any other layout, which saving would lose.
    """
    if path.suffix.lower() != ".csv":
        return None
    version = editing.version(path)
    needed = [[str(cell) for cell in row] for row in starter.table(plan)]
    try:
        held = [*csv.reader(io.StringIO(decode(read_bytes(path, MAX_BYTES), path)))] if version else needed
    except csv.Error:
        return None
    header, *lines = [line for line in held if any(line)] or needed
    if header[:2] != list(KEYS[:2]) or len(set(header)) < len(header) or _is_ragged(header, lines):
        return None
    rows = _named(header, lines)
    for name, row in _named(needed[0], needed[1:]).items():
        rows.setdefault(name, row)
    foreseen = map(str, starter.table(methods.plan(plan.job))[0])  # with the bands that nobody typed yet
    return TypedSheet(path, version, list(dict.fromkeys([*header, *foreseen])), rows)


def takes_numbers(column: str) -> bool:
    return column in ("seconds", "A", "LAmax", *spelling.BANDS)


def cleaned(column: str, text: str) -> str:
    """A typed cell as it is stored. Raises `cells.BadCell`."""
    if not text:
        return ""
    if column == "seconds":
        return f"{round(cells.seconds(text), 2):g}"  # three decimals could be read as thousands
    level = cells.level(text, "Z", column) if column in spelling.BANDS else cells.level(text, "A")
    return str(round(level, 2))


def _is_ragged(header: list[str], lines: list[list[str]]) -> bool:
    return any(len(line) > len(header) for line in lines)


def _named(header: list[str], lines: list[list[str]]) -> dict[str, Row]:
    rows, seen = {}, Counter[str]()
    for line in lines:
        row = dict(zip(header, line, strict=False))
        name = "-".join(filter(None, (row.get(key, "").strip() for key in KEYS)))
        seen[name] += 1
        rows[name if seen[name] == 1 else f"{name}+{seen[name]}"] = row
    return rows
