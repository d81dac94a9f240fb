"""A readings sheet, CSV or a workbook, as lwcore's readings.

The way: `layout` finds the tables, `columns` and `rows` turn them into entries with the help of `captions`,
`spectra` takes weightings off, and `repeats` makes one reading of each position's entries.
"""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from lwcore.acoustics.bands import has_thirds
from lwcore.findings import WARNING, Finding, Findings
from lwcore.inputs.job import Job
from lwcore.inputs.readings import Reading
from lwcore.plans.plan import Plan
from lwmeter.errors import UserError
from lwmeter.readers.problems import quoted
from lwmeter.readers.sheets import captions, cells, layout, repeats, spectra
from lwmeter.readers.sheets.captions import Certainty, Section
from lwmeter.readers.sheets.columns import Columns
from lwmeter.readers.sheets.entries import Entry
from lwmeter.readers.sheets.faults import Faults
from lwmeter.readers.sheets.headings import NOT_LEQ
from lwmeter.readers.sheets.layout import Page
from lwmeter.readers.sheets.named_files import NamedFiles
from lwmeter.readers.sheets.rows import Rows, missing_positions, names_of, not_leq
from lwmeter.readers.tables import delimited, workbook
from lwmeter.readers.tables.grid import Grid
from lwmeter.readers.text import MEGABYTE, InputFile, decode, read_bytes

MAX_BYTES = 10 * MEGABYTE


@dataclass
class Sheet:
    readings: list[Reading]
    files: list[InputFile]  # the sheet, then the recordings and exports that it names
    findings: list[Finding] = field(default_factory=list)  # what voids a test is in the readings' flags
    instrument: dict[str, str] = field(default_factory=dict)  # job keys, as the meter's exports give them


def read(path: Path, job: Job, plan: Plan | None) -> Sheet:
    """A job with problems of its own has no `plan`. Its sheet is still read, to report those too."""
    return from_content(read_bytes(path, MAX_BYTES), path, job, plan)


def from_content(content: bytes, path: Path, job: Job, plan: Plan | None) -> Sheet:
    """The sheet that `content` would be at `path`."""
    try:
        found = _read(_grids(content, path, hidden=False), path, job, plan)
    except UserError:
        _refuse_an_export(content, path)
        raise
    found.files.insert(0, InputFile.of(path, content))
    return found


def grids(path: Path) -> list[Grid]:
    """All the cells of a file, also those of its hidden worksheets."""
    return _grids(read_bytes(path, MAX_BYTES), path, hidden=True)


def _grids(content: bytes, path: Path, *, hidden: bool) -> list[Grid]:
    if workbook.is_workbook(content):
        book = workbook.Workbook(content, path)
        return [book.grid(name) for name in (book.names if hidden else book.visible)]
    return [delimited.cells(decode(content, path), path, layout.fitness, layout.SEARCHED_ROWS)]


def _refuse_an_export(content: bytes, path: Path) -> None:
    from lwmeter.readers.exports import reading
    from lwmeter.readers.exports.source import Source

    maker = None
    with suppress(UserError):
        maker = reading.maker_of(Source(path, content))
    if maker:
        raise UserError(
            f"{path}: is a meter's export, which does not say where each measurement was taken. Name a sheet "
            'in the job, as in readings = "readings.csv", and fill it with `lwmeter import FILE --into JOB`.'
        )


def _read(grids: list[Grid], path: Path, job: Job, plan: Plan | None) -> Sheet:
    findings, faults = Findings(), Faults()
    names = names_of(plan)
    pages = [layout.page(grid, names) for grid in grids]
    chosen = _chosen(pages, path)
    tables = [_columns(page, names, faults) for page in chosen]
    faults.refuse_if_any()

    typed = {name for page in tables for columns in page for group in columns.groups for name in group.levels}
    thirds = has_thirds(typed) if typed & cells.USED_BANDS else job.get("measurement.bands") == "third"
    files = NamedFiles(path.parent, job, thirds, findings)
    rows = Rows(plan, files, findings, faults)
    elsewhere = [" ".join(texts) for page in pages if not page.tables for texts in page.below]
    for page, page_tables in zip(chosen, tables, strict=True):
        _take_page(page, page_tables, rows, elsewhere, findings)
    entries = spectra.without_weighted_twins(rows.entries)
    read = {(entry.reading.kind, entry.reading.position) for entry in entries}
    for place, why in rows.passed_over.items():
        if place not in read:  # beside the Leq, other quantities do no harm
            faults.add(why)
    repeats.check(entries, faults)
    faults.refuse_if_any()
    if not entries:
        raise UserError(_why_empty(tables[0][0]))

    spectra.take_weightings_off(entries, findings, faults)
    spectra.check_against_a_levels(entries, findings)
    spectra.make_widths_alike(entries, thirds)
    _check_channels(entries, tables[0][0], findings, faults)
    faults.refuse_if_any()
    readings = repeats.readings(entries, findings)
    instrument = files.finish()
    return Sheet(readings, files.files, list(findings), instrument)


def _title(page: Page) -> Section:
    return Section().after([page.grid.worksheet] if page.grid.worksheet else [])


def _chosen(pages: list[Page], path: Path) -> list[Page]:
    """The worksheet with the readings, and those whose name or title tells what they add to it."""

    def is_labelled(page: Page) -> bool:
        section = _title(page)
        for texts in page.tables[0].above:
            section = section.after(texts)
        return bool(section.kinds or section.period or section.repeat or section.quantity)

    def rank(page: Page) -> int:
        return max(
            2 * table.names_positions - table.grid.turned
            for table in page.tables
            if table.body or table is page.tables[0]
        )

    pages = [page for page in pages if page.tables]
    pages = [page for page in pages if any(table.body for table in page.tables)] or pages[:1]
    if not pages:
        raise UserError(
            f"{path}: has no header in its first {layout.SEARCHED_ROWS} rows, "
            "such as: kind, position, seconds, A, 125, 250 ..."
        )
    best = max(map(rank, pages))
    pages = [page for page in pages if rank(page) == best or is_labelled(page)]
    if sum(not is_labelled(page) for page in pages) > 1:
        names = ", ".join(quoted(page.grid.worksheet or "") for page in pages)
        raise UserError(
            f"{path}: has readings on several sheets ({names}). Hide all but one of them, "
            'or name each after its kind of reading, such as "source" and "background".'
        )
    return pages


def _columns(page: Page, names: dict[str, int], faults: Faults) -> list[Columns]:
    section, found = _title(page), []
    for table in page.tables:
        for texts in table.above:
            section = section.after(texts)
        found.append(Columns(table, section, names, faults))
    return found


def _take_page(
    page: Page, tables: list[Columns], rows: Rows, elsewhere: list[str], findings: Findings
) -> None:
    section, first, rows.notes = _title(page), len(rows.entries), []
    placed = any("position" in columns.named for columns in tables)
    for columns in tables:
        for texts in (*columns.table.above, *([text] for text in columns.asides)):
            section = section.after(texts)
            rows.notes.append(" ".join(texts))
        if (columns.groups or "file" in columns.named) and (columns.may_hold_readings(section) or not placed):
            section = rows.take(columns, section)
    below = [" ".join(texts) for texts in page.below]
    for line in (*rows.notes, *below):
        if captions.casts_doubt(line):
            findings.add("remark-doubtful", WARNING, "", subject=line[:80])
    # A footnote, or a line on the cover, holds for the readings that have nothing nearer.
    for line in (*filter(captions.is_note, rows.notes), *below, *elsewhere):
        if line not in elsewhere and (quantity := captions.other_quantity(line)):
            raise UserError(not_leq(page.grid, line, quantity))
        claim = captions.claim_in(line)
        if claim and claim.certainty < Certainty.SURE and not captions.is_footnote(line):
            is_label = claim.certainty == Certainty.HINT  # as a form has under its table, for the result
            claim = None if is_label else replace(claim, certainty=Certainty.HINT)
        if claim and (claim.certainty == Certainty.SURE or line not in elsewhere):
            for entry in rows.entries[first:]:
                if entry.typed and (not entry.claim or entry.claim.certainty < claim.certainty):
                    entry.claim = claim


def _why_empty(columns: Columns) -> str:
    grid = columns.table.grid
    if not columns.groups and columns.passed_over:
        column = columns.passed_over[0]
        return (
            f"{grid}, {grid.column_name(column.index)}: the headings say that the levels are "
            f"{NOT_LEQ[column.said.quantity]}. A result needs the Leq of the sound pressure, as measured."
        )
    if not columns.groups:
        return f"{grid}: has no levels yet. Fill in the column A, the bands, or both."
    if "position" not in columns.named:
        return missing_positions(columns)
    return f"{grid}: has no readings under its header in {grid.row_name(columns.table.row)}."


def _check_channels(entries: list[Entry], first: Columns, findings: Findings, faults: Faults) -> None:
    grid = first.table.grid
    channels: dict[repeats.Key, set[str]] = {}
    for entry in entries:
        used = channels.setdefault(entry.reading.key, set())
        used.update(name for name in entry.levels if name == "A" or name in cells.USED_BANDS)
        if not entry.typed and not used:
            entry.refuse(faults, "has no level that a standard uses.")
    typed = [channels[entry.reading.key] for entry in entries if entry.typed]
    if typed and not all(typed):
        faults.add(f"{grid}: has neither an A-level nor a band from 50 Hz to 10 kHz.")
    elif any(names != typed[0] for names in typed):
        faults.add(f"{grid.path}: each kind of reading needs the same columns of levels.")
    every = set.intersection(*channels.values())
    if any(band in names - every for names in channels.values() for band in ("250", "1000", "4000")):
        findings.add("bands-uneven", WARNING, "")
    for width, gaps in map(spectra.gaps_in, channels.values()):
        if gaps:
            faults.add(
                f"{grid}, {grid.row_name(first.table.row)}: the {width} have a gap: "
                f"there are no levels for {', '.join(gaps)} Hz."
            )
            return
