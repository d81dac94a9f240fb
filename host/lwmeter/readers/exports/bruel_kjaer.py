"""Brüel & Kjær 2250: a row for each measurement on the worksheet TotalSpectra. Known at second hand."""

from dataclasses import replace

from lwmeter.readers.exports import checking
from lwmeter.readers.exports.columns import Columns
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, rows_of

_SPECTRA, _BROADBAND = "TotalSpectra", "TotalBB"


def recognises(source: Source) -> bool:
    return _SPECTRA in source.worksheets


def read(source: Source) -> list[Record]:
    spectra = _worksheet(source, _SPECTRA)
    broadband = _worksheet(source, _BROADBAND) if _BROADBAND in source.worksheets else []
    totals = {(record.name, record.start): record for record, _ in broadband}
    for record, row in spectra:
        if same := totals.get((record.name, record.start)):
            record.absorb(same)
        checking.confirm(record, row)
    return [replace(record, maker="Brüel & Kjær", model="2250", second_hand=True) for record, _ in spectra]


def _worksheet(source: Source, name: str) -> list[tuple[Record, Cells]]:
    rows = rows_of(source.worksheet(name))
    for index, header in enumerate(rows[:20]):
        columns = Columns(header.texts)
        if columns.spectra or "LAeq" in columns.totals:
            found = [
                (_record(row, columns), row) for row in rows[index + 1 :] if "dB" not in row.texts.values()
            ]
            return [(record, row) for record, row in found if not record.is_empty]
    return []


def _record(row: Cells, columns: Columns) -> Record:
    record = columns.record(row)
    record.name = row.text(columns.find("project name", "name"))
    start = columns.find("start time", "start")
    record.start = row.moment(start) if row.text(start) else None
    record.seconds = row.seconds(columns.find("elapsed time", "duration"))
    return record
