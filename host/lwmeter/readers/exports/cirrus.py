"""Cirrus: CSV with every cell in quotes. They hold a summary, a spectrum or a log, and name no model."""

import re
from dataclasses import replace
from itertools import pairwise

from lwmeter.readers import spelling
from lwmeter.readers.exports import logs, values
from lwmeter.readers.exports.columns import TOTALS, Columns
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, by_label, rows_of
from lwmeter.readers.weighting import Spectrum

# Without its quotes or a row each second, a log could be a table of readings that must not be averaged.
_HEADER = re.compile(r'"?(?:Type|Band)"? ?[,;\t] ?"?Value\b|"Date"[,;\t]"Time"[,;\t]"', re.IGNORECASE)
_LOG = re.compile(r"Date ?[,;\t] ?Time ?[,;\t]")
_AMERICAN = re.compile(r"\d/|\d\d/\d/|.*[AP]M")  # only there do dates lack their leading zeros


def recognises(source: Source) -> bool:
    if _LOG.match(source.head):  # a spreadsheet has saved it again
        times = [values.moment(f"{row.text(0)} {row.text(1)}") for row in rows_of(source.grid)[1:4]]
        return len(times) == 3 and all(
            a and b and abs((b - a).total_seconds()) <= 1 for a, b in pairwise(times)
        )
    return _HEADER.match(source.head) is not None


def read(source: Source) -> list[Record]:
    header, *rows = rows_of(source.grid)
    if not rows:
        return []
    record = _log(header, rows) if header.text(0).casefold() == "date" else _summary(rows)
    return [replace(record, maker="Cirrus")]


def _summary(rows: list[Cells]) -> Record:
    """The second column is unweighted. The further ones, A and C, are the same bands weighted."""
    labelled = {label.casefold(): row for label, row in by_label(rows).items()}
    record = Record()
    for name in TOTALS:
        if (row := labelled.get(name.casefold())) and (level := row.level(1)) is not None:
            record.levels[name] = level
    if row := labelled.get("time"):
        record.start = row.moment(1, month_first=bool(_AMERICAN.match(row.text(1))))
    if row := labelled.get("duration"):
        record.seconds = row.seconds(1)
    record.overload = "overload" in labelled and labelled["overload"].is_set(1)
    spectra: list[Spectrum] = [{}]
    for row in rows:
        if (band := spelling.band(row.text(0))) and (level := row.level(1)) is not None:
            if any(
                float(band) <= float(earlier) for earlier in spectra[-1]
            ):  # the thirds follow with no title
                spectra.append({})
            spectra[-1][band] = level
    for bands in spectra:
        record.take_bands(bands, "Z")
    return record


def _log(header: Cells, rows: list[Cells]) -> Record:
    columns = Columns(
        {n: f"LZeq {text}" if spelling.band(text) else text for n, text in header.texts.items()}
    )
    month_first = any(_AMERICAN.match(row.text(0)) for row in rows)
    return logs.averaged(
        [
            replace(
                columns.record(row),
                start=row.moment(0, 1, month_first=month_first),
            )
            for row in rows
        ]
    )
