"""Norsonic Nor145: an overview, then a worksheet of totals and a profile for each measurement."""

import re

from lwmeter.readers import spelling
from lwmeter.readers.exports import checking, values
from lwmeter.readers.exports.columns import TOTALS
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, by_label, rows_of

_KIND, _MARKERS = 4, 2  # columns: E1 says Global or Profile; a profile's rows have their markers in C


def recognises(source: Source) -> bool:
    return any(_first_row(source, name).text(_KIND).startswith("Global") for name in source.worksheets[:3])


def read(source: Source) -> list[Record]:
    firsts = {name: _first_row(source, name) for name in source.worksheets}
    records = []
    for name, following in zip(source.worksheets, [*source.worksheets[1:], None], strict=True):
        if firsts[name].text(_KIND).startswith("Global"):
            has_profile = following is not None and firsts[following].text(_KIND) == "Profile"
            profile = rows_of(source.worksheet(following))[2:] if following and has_profile else []
            records.append(_record(rows_of(source.worksheet(name)), profile))
    return records


def _first_row(source: Source, name: str) -> Cells:
    return Cells(source.worksheet(name, 1), 1)


def _record(rows: list[Cells], profile: list[Cells]) -> Record:
    labelled = by_label(rows)
    serial = re.search(r"\((\d+)", rows[0].text(2))
    record = Record("Norsonic", "Nor145", serial[1] if serial else "", rows[0].text(1))
    record.levels = {
        n: level for n in TOTALS if n in labelled and (level := labelled[n].level(1)) is not None
    }
    if "Duration" in labelled:
        record.seconds = labelled["Duration"].seconds(1)
    if start := labelled.get("Start Time"):
        # The text has day and month in the computer's order. The profile's time cells tell which that was.
        logged = values.moment(profile[0].text(1)) if profile else None
        american = start.moment(1, month_first=True)
        record.start = american if logged and logged.date() == american.date() else start.moment(1)
    marked = (re.search("overload|ovl", row.text(_MARKERS), re.IGNORECASE) for row in profile)
    record.overload = any(marked) or ("Overload" in labelled and labelled["Overload"].is_set(1))
    header = next((row for row in rows if row.text(0).startswith("Band")), None)
    leq = [column for column, text in header.texts.items() if re.match("L[fACZ]?eq", text)] if header else []
    if header and leq:
        named = ((spelling.band(row.text(0)), row) for row in rows)
        bands = {band: level for band, row in named if band and (level := row.level(leq[0])) is not None}
        if bands:
            checking.take_unlabelled(record, bands, header)
    return record
