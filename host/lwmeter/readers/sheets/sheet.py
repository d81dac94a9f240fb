"""A readings sheet, CSV or XLSX, as lwcore's readings."""

from dataclasses import dataclass, field
from pathlib import Path

from lwcore.findings import Finding
from lwcore.job import Job
from lwcore.levels import has_thirds
from lwcore.plan import Plan
from lwcore.readings import Reading
from lwmeter.errors import UserError
from lwmeter.readers.problems import Problems
from lwmeter.readers.sheets import delimited, header
from lwmeter.readers.sheets.grid import Grid
from lwmeter.readers.sheets.header import Header
from lwmeter.readers.sheets.recordings import Recordings
from lwmeter.readers.sheets.rows import Rows
from lwmeter.readers.text import MEGABYTE, InputFile, decode, read_bytes

MAX_BYTES = 10 * MEGABYTE

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass
class Sheet:
    readings: list[Reading]
    files: list[InputFile]  # the sheet, then the recordings and exports that it names
    findings: list[Finding] = field(default_factory=list)  # what voids a test is in the readings' flags
    instrument: dict[str, str] = field(default_factory=dict)  # job keys, as the meter's exports give them


def read(path: Path, job: Job, plan: Plan | None) -> Sheet:
    """A job with problems of its own has no `plan`. Its sheet is still read, to report those too."""
    content = read_bytes(path, MAX_BYTES)
    tables = _tables(content, path)
    problems = Problems()
    for table in tables:
        header.assign_columns(table, problems)
        if not table.levels and "wav" not in table.columns and not problems:
            raise UserError(f"{table.grid}: has no levels yet. Fill in the column A, the bands, or both.")
    channels = {frozenset(columns) for table in tables for columns in table.levels.values()}
    if len(channels) > 1:
        problems.add(f"{path}: each kind of reading needs the same columns of levels.")

    typed = [channel for group in channels for channel in group if channel != "A"]
    thirds = has_thirds(typed) if typed else job.get("measurement.bands") == "third"
    recordings = Recordings(path.parent, "third" if thirds else "octave", job.get("measurement.full_scale"))
    rows = Rows(plan, recordings, problems)
    for table in tables:
        rows.take(table)
    problems.refuse_if_any()
    if not rows.readings:
        raise UserError(f"{tables[0].grid}: has no readings under its header in row {tables[0].row}.")
    files = [InputFile.of(path, content), *recordings.files]
    return Sheet(rows.readings, files, list(getattr(recordings, "findings", ())))


def grids(path: Path) -> list[Grid]:
    return _grids(read_bytes(path, MAX_BYTES), path)


def _grids(content: bytes, path: Path) -> list[Grid]:
    """The file's content tells its format, since its name often does not."""
    if content.startswith(_OLD_EXCEL):
        raise UserError(
            f"{path}: is an old .xls workbook, or has a password. Save it as plain .xlsx or .csv."
        )
    if content.startswith(_ZIP):
        from lwmeter.readers.sheets import xlsx

        return list(xlsx.worksheets(content, path))
    return [delimited.cells(decode(content, path), path, header.fitness, header.SEARCHED_ROWS)]


def _tables(content: bytes, path: Path) -> list[Header]:
    """The file's one table of readings, or one for each kind of reading on a worksheet named after it."""
    tables = [table for grid in _grids(content, path) if (table := header.find(grid))]
    tables = [table for table in tables if header.fitness(list(table.labels.values())) > 1] or tables[:1]
    if not tables:
        raise UserError(
            f"{path}: has no header in its first {header.SEARCHED_ROWS} rows, "
            "such as: kind, position, seconds, A, 125, 250 ..."
        )
    if len(tables) > 1 and not all(table.kind for table in tables):
        sheets = ", ".join(f'"{table.grid.worksheet}"' for table in tables)
        raise UserError(
            f"{path}: has readings on several sheets ({sheets}). Hide all but one of them, "
            'or name each after its kind of reading, such as "source" and "background".'
        )
    return tables
