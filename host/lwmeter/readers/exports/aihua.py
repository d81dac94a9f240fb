"""Aihua AWA6228+: an .AWA file in GBK with tabs, and a row for each quantity. Known at second hand."""

import re

from lwmeter.readers import spelling
from lwmeter.readers.exports import checking
from lwmeter.readers.exports.columns import Columns, bands_in, levels
from lwmeter.readers.exports.record import Record
from lwmeter.readers.exports.source import Source
from lwmeter.readers.exports.values import Cells, rows_of

_DETAILS = ("测点名", "测试日期", "测试时间", "经历时间")
_TOTALS = {"LAeq": ("w_a", "spl(a)"), "LCeq": ("w_c", "spl(c)"), "LZeq": ("w_z", "spl(z)")}
_WEIGHTING = re.compile(r"Wei[:：]\s*([ACZ])", re.IGNORECASE)


def recognises(source: Source) -> bool:
    return "经历时间" in source.head and "测点名" in source.head


def read(source: Source) -> list[Record]:
    """Headings, and the details of a measurement, hold until they are given anew."""
    rows = rows_of(source.grid)
    details: dict[str, tuple[Cells, int]] = {}
    where: dict[str, int] = {}
    header, stated, records = None, "", []
    for row in rows:
        line = " ".join(row.texts.values())
        stated = found[1].upper() if (found := _WEIGHTING.search(line)) else stated
        if labels := {text: column for column, text in row.texts.items() if text in _DETAILS}:
            where = labels
        elif "测试日期" not in where or row.text(where["测试日期"])[:2].isdigit():
            details |= {label: (row, column) for label, column in where.items() if column in row.texts}
        if sum(text.endswith("Hz") for text in row.texts.values()) > 2:
            header, where = row, where if labels else {}
        elif header and any(spelling.word(text) in ("leqt", "leq") for text in row.texts.values()):
            records.append(_record(row, header, stated, details))
        elif records and re.search(r"过载|overload|\bOVER\b", line, re.IGNORECASE) and not labels:
            records[-1].overload = True
    serial = re.search(r"(?:Serial|S/?N|机号|编号)[.:：\s]+(\d+)", source.head)
    for record in records:
        record.serial = serial[1] if serial else ""
    return records


def _record(row: Cells, header: Cells, stated: str, details: dict[str, tuple[Cells, int]]) -> Record:
    columns = Columns(header.texts)
    record = Record("Aihua", "AWA6228+", second_hand=True)
    for name, labels in _TOTALS.items():
        if (level := row.level(columns.find(*labels))) is not None:
            record.levels[name] = level
    texts = {label: cells.text(column) for label, (cells, column) in details.items()}
    record.name = texts.get("测点名", "")
    if "测试日期" in details and "测试时间" in details:
        record.start = details["测试日期"][0].moment(details["测试日期"][1], details["测试时间"][1])
    if "经历时间" in details:
        record.seconds = details["经历时间"][0].seconds(details["经历时间"][1])
    flag = columns.find("过载", "overload", "over")
    record.overload = row.is_set(flag) or any(
        re.fullmatch("(?i)过载|over(load)?", t) for t in row.texts.values()
    )
    if bands := levels(row, bands_in(header)):
        if stated:
            record.take_bands(bands, stated)
        else:
            checking.take_unlabelled(record, bands, row)
    if not record.is_empty:
        checking.confirm(record, row)
    return record
