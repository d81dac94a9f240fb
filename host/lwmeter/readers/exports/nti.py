"""NTi Audio XL2: reports and logs, broadband (_123_) and in bands (_RTA_), as text with tabs."""

import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.exports import logs
from lwmeter.readers.exports.columns import Columns, bands_in, levels
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, by_label, rows_of

_PART = re.compile(r"(.+)_(?:123|RTA_3rd|RTA_Oct)_(?:Rpt_)?(?:Report|Log)\.txt", re.IGNORECASE)
_LEQ = re.compile(r"L([ACZ])eq")


def recognises(source: Source) -> bool:
    return source.head.lstrip('"').startswith("XL2 ") and "Device Info" in source.head


def companions(path: Path) -> list[Path]:
    """The other files that the meter wrote for the same measurements."""
    if not (own := _PART.fullmatch(path.name)):
        return []
    parts = ((other, _PART.fullmatch(other.name)) for other in sorted(path.parent.glob("*")))
    return [other for other, part in parts if part and part[1] == own[1] and other.name != path.name]


def read(source: Source) -> list[Record]:
    rows = rows_of(source.grid)
    titles = [index for index, row in enumerate(rows) if row.text(0).startswith("#")]
    first = next((index for index in titles if "Results" in rows[index].text(0)), len(rows))
    results = rows[first + 1 : next((index for index in titles if index > first), None)]
    if len(results) < 2:
        raise UserError(f"{source.path}: is from an NTi XL2, but holds no levels of its sound level meter.")
    setup = by_label(rows[:first])
    if "LOG" in rows[first].text(0):
        records = _log(results, rows[first].text(0), setup)
    elif results[0].text(1).startswith("Band"):
        records = [_spectrum(results, setup)]
    else:
        records = _report(results)
    serial = re.search(r"Device Info.*?SNo\. ?([\w-]+)", source.head)
    return [replace(r, maker="NTi", model="XL2", serial=serial[1] if serial else "") for r in records]


def _setting(setup: dict[str, Cells], name: str, row: Cells) -> Cells:
    if name not in setup:
        raise row.refusal(f'there is no line "{name}:" above it. Export the file again.')
    return setup[name]


def _timed(record: Record, start: datetime, end: datetime) -> Record:
    """The timer's setting is not the duration: a measurement may have been stopped early."""
    record.start, record.seconds = start, max(0, (end - start).total_seconds()) or None
    return record


def _spectrum(rows: list[Cells], setup: dict[str, Cells]) -> Record:
    """One measurement, with a row for each quantity."""
    record = Record()
    for row in rows:
        if leq := _LEQ.fullmatch(row.text(1)):
            record.take_bands(levels(row, bands_in(rows[0])), leq[1])
    return _timed(record, *(_setting(setup, name, rows[0]).moment(2) for name in ("Start", "End")))


def _table(rows: list[Cells], quantity: str = "") -> tuple[dict[int, str], list[Cells]]:
    """The labels and the rows under them. A band's quantity is in the row above, or else in the title."""
    index = next((n for n, row in enumerate(rows[:2]) if "Date" in row.texts.values()), None)
    if index is None:
        raise rows[0].refusal("has no columns Date and Time. Export the file again.")
    labels = {
        column: f"{rows[0].text(column) if index else quantity} {text}" if spelling.band(text) else text
        for column, text in rows[index].texts.items()
    }
    return labels, [row for row in rows[index + 1 :] if "[dB]" not in row.texts.values()]


def _record(row: Cells, columns: Columns) -> Record:
    record = columns.record(row)
    record.under_range = bool(spelling.word(row.text(columns.find("low(eq/peak)")).partition("/")[0]))
    return record


def _report(rows: list[Cells]) -> list[Record]:
    """A row for each measurement."""
    labels, body = _table(rows)
    columns = Columns(labels)
    dates = [column for column, label in labels.items() if label == "Date"]
    records = []
    for row in body:
        record = _timed(
            _record(row, columns), *(row.moment(date, date + 1) for date in (dates[0], dates[-1]))
        )
        records.append(replace(record, name=row.text(columns.find("location id"))))
    return records


def _log(rows: list[Cells], title: str, setup: dict[str, Cells]) -> list[Record]:
    """One measurement, or one for each round of a repeating timer."""
    labels, body = _table(rows, title.split()[-1])
    # A level without _dt runs from the start of the measurement, and is not that of its row.
    columns = Columns(
        {
            column: label.replace("_dt", "")
            for column, label in labels.items()
            if "_dt" in label or not re.match("L[ACZ]", label)
        }
    )
    interval = _setting(setup, "Log-Interval", rows[0]).seconds(2) or 1
    repeats = "Timer mode" in setup and setup["Timer mode"].text(2).startswith("repeat")
    date, timer = columns.find("date") or 0, columns.find("timer")
    before = _setting(setup, "Start", rows[0]).moment(2)
    rounds: list[list[Record]] = [[]]
    left = float("inf")
    for row in body:
        end, was_left, left = row.moment(date, date + 1), left, row.seconds(timer) or 0
        if repeats and left > was_left:
            rounds.append([])
        record = _record(row, columns)
        passed = (end - before).total_seconds()
        record.start, record.seconds = before, passed if 1 <= passed < interval else interval
        before = end
        if not row.is_set(columns.find("pause")) and not record.is_empty:
            rounds[-1].append(record)
    return [logs.averaged(records) for records in rounds if records]
