"""Svantek: CSV whose header is several rows, with summaries (SR) or a time history. Known at second hand."""

import re
from dataclasses import replace

from lwmeter.errors import UserError
from lwmeter.readers import spelling
from lwmeter.readers.exports import checking, logs, values
from lwmeter.readers.exports.columns import Columns
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, rows_of

_OCTAVE = re.compile(r"1/[13] Oct")
_QUANTITY = re.compile(r"\bL[ACZ](?:eq|[FSI]?(?:max|min)|peak|E|[FSI])\b")
_FREQUENCY = re.compile(r"[\d.,]+ ?k? ?Hz")
_MODEL = re.compile(r"\b(SV(?:AN)? ?\d{3}\w?)\b(?:\D{0,20}?(?:S/?N|#)\W{0,3}(\d+))?")


def recognises(source: Source) -> bool:
    return bool(
        _OCTAVE.search(source.head) and re.search(r"\((?:SR|TH)\)|\bSVAN|Date & time", source.head, re.I)
    )


def read(source: Source) -> list[Record]:
    rows = rows_of(source.grid)
    top = next((index for index, row in enumerate(rows) if any(map(_OCTAVE.search, row.texts.values()))), 0)
    dated = [index for index, row in enumerate(rows) if index > top and _time_column(row) is not None]
    if not dated:
        raise UserError(
            f"{source.path}: looks like a Svantek's export, but has no row with a date and a time."
        )
    stacks = _stacks(rows[max(0, top - 2) : dated[0]])
    summaries = {column: stack for column, stack in stacks.items() if "(SR)" in stack}
    columns = Columns({column: _label(stack) for column, stack in (summaries or stacks).items()})
    duration, overload = (
        next((column for column, stack in stacks.items() if re.search(words, stack, re.IGNORECASE)), None)
        for words in ("elapsed|duration|meas\\w* time", r"overload|\bovl\b")
    )
    records = []
    for row in (rows[index] for index in dated):
        record = replace(
            columns.record(row), start=row.moment(_time_column(row)), overload=row.is_set(overload)
        )
        if summaries and not record.is_empty:
            record.seconds = row.seconds(duration)
            checking.confirm(record, row)
        records += [] if record.is_empty else [record]
    if records and not summaries:
        records = [logs.averaged(records)]
        checking.confirm(records[0], rows[dated[0]])
    named = _MODEL.search(source.head)
    model, serial = named.groups("") if named else ("", "")
    return [replace(r, maker="Svantek", model=model, serial=serial, second_hand=True) for r in records]


def _time_column(row: Cells) -> int | None:
    return next((column for column in range(3) if values.moment(row.text(column))), None)


def _stacks(header: list[Cells]) -> dict[int, str]:
    """Each column's headings, joined. A band takes those that it lacks from the band before it."""
    stacks, before = {}, [""] * len(header)
    for column in sorted({column for row in header for column in row.texts}):
        own = [row.text(column) for row in header]
        if sum(map(bool, own)) < sum(map(bool, before)) and _FREQUENCY.search(" ".join(own)):
            own = [text or earlier for text, earlier in zip(own, before, strict=True)]
        stacks[column], before = " ".join(own), own
    return stacks


def _label(stack: str) -> str:
    quantities, frequency, width = _QUANTITY.findall(stack), _FREQUENCY.search(stack), _OCTAVE.search(stack)
    if not quantities:
        return ""
    if frequency and width:
        return f"{width[0]} {quantities[-1]} {spelling.fold(frequency[0])}"
    return "" if width or frequency else quantities[-1]
