"""Other meters' measurements into a job's sheet. Its rows name the exports, whose hashes a report lists."""

import itertools
import os
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from lwcore.findings import Findings
from lwcore.inputs.readings import KINDS
from lwcore.plans.plan import Plan
from lwmeter.errors import UserError
from lwmeter.files import safe_name
from lwmeter.readers.exports import nti
from lwmeter.readers.exports.reading import MAX_BYTES, Exports, Found
from lwmeter.readers.exports.record import Record
from lwmeter.readers.problems import choices, quoted
from lwmeter.readers.sheets import sheet
from lwmeter.readers.sheets.named_files import BETWEEN_FILES, NamedFiles
from lwmeter.readers.text import InputFile, read_bytes
from lwmeter.records.importing.allocation import ORDERS, Slot, allocate, slots
from lwmeter.records.importing.proposal import Proposal, content_of, sheet_of
from lwmeter.records.starters import sheet as empty_sheet

FOLDER = "exports"

_KEYS = ("kind", "position", "placement", "period")
_ADDED = ("file", "record", "note")

Cells = dict[str, str]  # a row, by heading


def measurements(files: Iterable[Path]) -> Found:
    """Those in the exports, in order of time. A folder stands for the files in it."""
    paths = [path for given in files for path in (_files_in(given) if given.is_dir() else [given])]
    found = Exports().measurements(paths)
    if not found.records:
        raise UserError(*(f"{path}: is empty: the meter stored no levels in it." for path in found.empty))
    return found


def _files_in(folder: Path) -> list[Path]:
    endings = (".txt", ".csv", ".xlsx", ".xls", ".awa", ".rnd")
    files = sorted(
        p for p in folder.glob("*") if p.suffix.lower() in endings and not p.name.startswith((".", "~"))
    )
    if not files:
        raise UserError(f"{folder}: has no file that could be a meter's export.")
    return files


def from_exports(
    job: Path,
    files: Iterable[Path],
    *,
    order: str | None = None,
    kind: str | None = None,
    skip: Collection[int] = (),
) -> Proposal:
    """Give the measurements to the sheet's empty rows, or if those are too few, to those of a new sheet.

    `skip` are numbers in the list of `measurements`, from 1. `order` and `kind` overrule the levels.
    """
    for name, value, known in (("order", order, ORDERS), ("kind", kind, KINDS)):
        if value and value not in known:
            raise UserError(f"--{name}: {quoted(value)} is not known. {choices(value, known)}")
    path, plan = sheet_of(job)
    found = measurements(files)
    records = [record for number, record in enumerate(found.records, 1) if number not in skip]
    if not records or len(records) + len(set(skip)) != len(found.records):
        raise UserError(
            f"--skip: the measurements are numbered 1 to {len(found.records)}, and one must be left."
        )
    header, old = _present_rows(path, plan)
    kept = {
        slot: cells
        for slot, cells in (old or {}).items()
        if not _names_one_of(found.records, cells, path, plan)
    }
    allocation = allocate(plan, records, set(kept), order, kind)
    replaces = old is None or (allocation is None and bool(kept))
    if allocation is None and kept:
        kept = {slot: cells for slot, cells in kept.items() if kind and slot.kind != kind}
        allocation = allocate(plan, records, set(kept), order, kind)
    if allocation is None:
        raise UserError(
            f"{job}: its plan has {sum(kind in (None, slot.kind) for slot in slots(plan))} rows, which these "
            f"{len(records)} measurements do not fit. Leave out calibrations and false starts with --skip N. "
            "`lwmeter import` without --into numbers them."
        )
    homes = _homes([file for record in records for file, _ in record.places], path.parent)
    rows = kept | {slot: _cells(record, homes, path.parent) for slot, record in allocation.rows}
    unfilled = _unfilled(plan, rows.keys())
    return Proposal(
        path,
        content_of(_table(header, rows | {slot: {} for slot in unfilled}), path),
        unfilled,
        replaces,
        allocation.rows,
        allocation.order,
        allocation.margin,
        found.empty,
        {home: file for file, home in homes.items() if not home.exists()},
    )


def _unfilled(plan: Plan, filled: Collection[Slot]) -> list[Slot]:
    optional = {series.key for series in plan.series if series.last}
    return [slot for slot in slots(plan) if slot not in filled and slot[:3] not in optional]


def _present_rows(path: Path, plan: Plan) -> tuple[list[str], dict[Slot, Cells] | None]:
    """The headings, and the filled rows of a sheet in lwmeter's own layout. None for any other layout."""
    usual = [str(name) for name in empty_sheet.table(plan)[0]]
    if not os.path.lexists(path) or empty_sheet.unfilled_rows(path) is not None:
        return usual, {}
    with suppress(UserError, ValueError, KeyError):
        (grid,) = (grid for grid in sheet.grids(path) if grid.rows)
        (_, header), *body = grid.in_order()
        rows = [{header[column]: text for column, text in row.items()} for _, row in body]
        filled = [(_slot(cells), cells) for cells in rows if cells.keys() - {*_KEYS, "seconds"}]
        if len(dict(filled)) == len(filled) and len(set(header.values())) == len(header) and not grid.merged:
            return list(header.values()), dict(filled)
    return usual, None


def _slot(cells: Cells) -> Slot:
    kind = KINDS[KINDS.index(cells["kind"])]
    placement = int(cells.get("placement", 1)) if kind == "reference" else 0
    return Slot(kind, placement, cells.get("period", ""), int(cells["position"]))


def _names_one_of(records: list[Record], cells: Cells, path: Path, plan: Plan) -> bool:
    """Whether an earlier import put one of these measurements into the row. It is then given out anew."""
    if cells.get("file", ".wav").lower().endswith(".wav"):
        return False
    try:
        number = int(cells["record"]) if "record" in cells else None
        named = NamedFiles(path.parent, plan.job, False, Findings()).record(cells["file"], number)
    except (UserError, ValueError):
        return False
    return any(map(named.is_also, records))


def _homes(files: list[InputFile], folder: Path) -> dict[InputFile, Path]:
    """Where each file will be. One from elsewhere, such as the meter's card, is copied to the test."""
    homes: dict[InputFile, Path] = {}
    for _, together in itertools.groupby(
        sorted(set(files), key=lambda f: f.path.parent.parts), lambda f: f.path.parent
    ):
        group = list(together)
        inside = group[0].path.parent.resolve()
        if inside.is_relative_to(folder.resolve()) and not any(BETWEEN_FILES in str(f.path) for f in group):
            homes |= {file: folder / inside.relative_to(folder.resolve()) / file.name for file in group}
            continue
        for number in itertools.count(1):
            home = folder / (FOLDER if number == 1 else f"{FOLDER}-{number}")
            if not home.is_file() and all(_may_stand(file, home, group, homes) for file in group):
                homes |= {file: home / safe_name(file.name) for file in group}
                break
    return homes


def _may_stand(file: InputFile, home: Path, group: list[InputFile], homes: dict[InputFile, Path]) -> bool:
    """Not in place of another file, nor beside an XL2's namesakes, which would be read with it."""
    path = home / safe_name(file.name)
    strangers = {other.name for other in nti.companions(path)} - {own.name for own in group}
    if path in homes.values() or strangers:
        return False
    try:
        return (
            not os.path.lexists(path) or InputFile.of(path, read_bytes(path, MAX_BYTES)).sha256 == file.sha256
        )
    except UserError:
        return False


def _cells(record: Record, homes: dict[InputFile, Path], folder: Path) -> Cells:
    paths = [homes[file] for file, _ in record.places]
    found_anyway = {other.name for other in nti.companions(record.file)}
    names = [p.relative_to(folder).as_posix() for p in paths if p is paths[0] or p.name not in found_anyway]
    start = f"{record.start:%Y-%m-%d %H:%M:%S}, " if record.start else ""
    return {
        "file": f" {BETWEEN_FILES} ".join(name if name[0].isalnum() else f"./{name}" for name in names),
        "record": str(record.number),
        "note": f"{start}LAeq {record.LAeq:.1f} dB",
    }


def _table(header: list[str], rows: dict[Slot, Cells]) -> list[list[str]]:
    keyed = {slot: {name: str(getattr(slot, name) or "") for name in _KEYS} for slot in rows}
    keys = [name for name in _KEYS if any(cells[name] for cells in keyed.values())]
    names = list(dict.fromkeys([*keys, *header, *_ADDED]))
    in_order = sorted(
        rows, key=lambda slot: (slot.period, KINDS.index(slot.kind), slot.placement, slot.position)
    )
    return [names, *([(rows[slot] | keyed[slot]).get(name, "") for name in names] for slot in in_order)]
