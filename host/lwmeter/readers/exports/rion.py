"""Rion NL-52: an .rnd file with commas, and a block of rows for each measurement. Known at second hand."""

from lwmeter.readers.exports import checking
from lwmeter.readers.exports.columns import Columns, bands_in, levels
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, by_label, rows_of

_CHANNELS = ("main", "ap", "all pass", "ap(main)", "sub", "ap(sub)")


def recognises(source: Source) -> bool:
    return all(label in source.head for label in ("Address", "Start Time", "Measurement Time"))


def read(source: Source) -> list[Record]:
    rows = rows_of(source.grid)
    starts = [index for index, row in enumerate(rows) if row.text(0) == "Address"]
    ends = [*starts[1:], len(rows)]
    return [_record(rows[start:end], rows[: starts[0]]) for start, end in zip(starts, ends, strict=False)]


def _record(block: list[Cells], preamble: list[Cells]) -> Record:
    labelled = by_label(preamble) | by_label(block)
    record = Record("Rion", "NL-52", second_hand=True)
    if start := _detail(block, "Start Time"):
        record.start = start[0].moment(start[1])
    if duration := _detail(block, "Measurement Time"):
        record.seconds = duration[0].seconds(duration[1])
    header = next((row for row in block if len(bands_in(row)) > 2), None)
    leq = next((row for row in block if "Leq" in row.texts.values()), None)
    if header is None or leq is None:
        checking.confirm(record, block[0])
        return record
    columns, bands = Columns(header.texts), levels(leq, bands_in(header))
    record.overload = _flag(labelled.get("Over")) or leq.is_set(columns.find("over"))
    record.has_overload_flag = "Over" in labelled or columns.find("over") is not None
    record.under_range = _flag(labelled.get("Under")) or leq.is_set(columns.find("under"))
    stated = labelled["Frequency Weighting"].text(1) if "Frequency Weighting" in labelled else ""
    _take_levels(record, bands, leq, columns, stated)
    return record


def _detail(block: list[Cells], label: str) -> tuple[Cells, int] | None:
    """It stands beside its label, or under it where the labels share a row."""
    if (column := Columns(block[0].texts).find(label.casefold())) and len(block) > 1:
        return block[1], column
    return next(((row, 1) for row in block if row.text(0) == label), None)


def _flag(row: Cells | None) -> bool:
    return row is not None and any(row.is_set(column) for column in sorted(row.texts)[1:])


def _take_levels(record: Record, bands: dict[str, float], leq: Cells, columns: Columns, stated: str) -> None:
    """A channel's name does not tell its weighting, and unweighted bands add up to an unweighted total too.

    So a total counts as the A-level only if the file says so, or if the bands give it once A-weighted.
    """
    named = leq.level(columns.find("laeq", "a", "ap(a)"))
    if bands and named is not None and stated not in ("A", "C", "Z"):
        record.levels["LAeq"] = named
        checking.take_unlabelled(record, bands, leq)
        return
    totals = [level for name in _CHANNELS if (level := leq.level(columns.find(name))) is not None]
    totals = totals if named is None else [named]
    if bands and totals:
        record.take_bands(bands, stated if stated in ("A", "C") else "Z")
        summed = record.LAeq
        record.levels["LAeq"] = min(totals, key=lambda total: abs(total - summed))
    checking.confirm(record, leq)
