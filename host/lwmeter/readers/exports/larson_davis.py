"""Larson Davis: the 831's workbook for each measurement, and the 821SE's time history as CSV."""

import re
from dataclasses import replace

from lwmeter.errors import UserError
from lwmeter.readers.exports import checking, logs, values
from lwmeter.readers.exports.columns import Columns, bands_in, levels
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, by_label, rows_of

_MAKER = "Larson Davis"
_TIME_HISTORY = re.compile(r'[\s"]*Record Type[\s"]*[,;\t][\s"]*Date/Time', re.IGNORECASE)
_FILE_NAME = re.compile(r"([78]\d\d[A-Z]*)[ _](\d+)-")  # the CSV file itself does not name the meter
_EXTREMES = {"LF(max)": "LAFmax", "LS(max)": "LASmax", "LS(min)": "LASmin"}


def recognises(source: Source) -> bool:
    if "Summary" in source.worksheets:
        return {"Serial Number", "Model", "Run Time"} <= set(
            by_label(rows_of(source.worksheet("Summary", 60)))
        )
    return _TIME_HISTORY.match(source.head) is not None


def read(source: Source) -> list[Record]:
    return [_summary(source)] if source.book else _time_history(source)


def _summary(source: Source) -> Record:
    """Rows shift with the meter's settings, so each is found by its label."""
    summary = by_label(rows_of(source.worksheet("Summary")))
    if "Ensemble" in summary or "Start" not in summary:
        raise UserError(f"{source.path}: is from a {_MAKER} meter, but is not a measurement of sound levels.")
    record = Record(_MAKER, summary["Model"].text(1).removeprefix("Model "), summary["Serial Number"].text(1))
    record.name = summary["Description"].text(1) if "Description" in summary else ""
    for label, name in {"LAeq": "LAeq", "LCeq": "LCeq", "LZeq": "LZeq", **_EXTREMES}.items():
        if label in summary and (level := summary[label].level(1)) is not None:
            record.levels[name] = level
    record.start = summary["Start"].moment(1, month_first=True)
    record.seconds = values.duration(summary["Run Time"].text(1))  # "Duration" includes the pauses
    flags = [row for label, row in summary.items() if re.search("Overload(s| Count| Duration)$", label)]
    record.overload, record.has_overload_flag = any(row.is_set(1) for row in flags), bool(flags)
    if "OBA" in source.worksheets:
        setting = summary.get("OBA Frequency Weighting")
        _take_spectra(record, rows_of(source.worksheet("OBA")), setting.text(1)[:1] if setting else "")
    return record


def _take_spectra(record: Record, rows: list[Cells], stated: str) -> None:
    frequencies: dict[str, int] = {}
    for row in rows:
        if row.text(0).startswith("Frequency"):
            frequencies = bands_in(row)
        elif re.fullmatch("Overall 1/[13] Spectra", row.text(0)) and (bands := levels(row, frequencies)):
            if stated in ("A", "C", "Z"):
                record.take_bands(bands, stated)
            else:
                checking.take_unlabelled(record, bands, row)


def _time_history(source: Source) -> list[Record]:
    """A measurement for each run from Start to Stop."""
    header, *rows = rows_of(source.grid)
    columns = Columns(header.texts)
    runs: list[list[Record]] = [[]]
    for row in rows:
        event = row.text(columns.find("record type")).casefold()
        if event in ("start", "run"):
            runs.append([])
        record = columns.record(row)
        if record.is_empty:
            continue
        if row.is_set(columns.find("invalid")):
            raise row.refusal("is marked invalid by the meter. Measure again.", columns.find("invalid"))
        record.start = row.moment(columns.find("date/time"), month_first=True)
        record.overload |= row.is_set(columns.find("oba overload"))
        runs[-1].append(record)
    named = _FILE_NAME.match(source.path.name)
    model, serial = named.groups() if named else ("821SE", "")
    return [replace(logs.averaged(run), maker=_MAKER, model=model, serial=serial) for run in runs if run]
