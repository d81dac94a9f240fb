"""Every reading, with the background corrections that are made position by position."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from lwcore.findings import INVALID
from lwcore.inputs.flags import UNDER_RANGE
from lwcore.inputs.readings import Reading
from lwcore.judging.result import Level, Mean, Result
from lwmeter.document import Block, Cell, Number, Paragraph, Text
from lwmeter.document.text import join
from lwmeter.reports.bands import Row, band_tables
from lwmeter.reports.cells import NOTHING, TONES, centred, exact, level_cell
from lwmeter.reports.report import Report

_ORDER = ("source", "background", "reference", "outer", "outer-background", "station", "station-background")

Key = tuple[str, int, str]  # of a series: kind, placement and period


def tables(report: Report, elsewhere: Collection[str] = ()) -> list[Block]:
    """A table for each series. The kinds `elsewhere` stand in the standard's form already."""
    used = list(report.result.readings)
    blocks: list[Block] = []
    for key in _series_of(used):
        if key[0] not in elsewhere:
            blocks += levels(report, key) + corrections(report, key)
    counted = {reading.key for reading in used}
    unused = [reading for reading in report.measurement.readings if reading.key not in counted]
    for key in _series_of(unused):
        rows = [_row(report, reading, judged=False) for reading in unused if reading.key[:3] == key]
        blocks += _tables(report, report.words("readings.unused", series=_name(report, key)), rows)
    return blocks + notes(report) + _edits(report) if blocks else []


def notes(report: Report) -> list[Block]:
    """What the digits and the shading of the readings mean, as far as that needs saying."""
    readings = list(report.result.readings)
    told = {
        "hundredths": _digits(readings) == 2,
        "derived": any("A" not in reading.channels for reading in readings),
        "close": any(_is_close(report, r, channel) for r in readings for channel in report.result.channels),
        "flagged": any(map(_faults, readings)),
    }
    least = exact(report.result.rule.least)
    sentences = [report.words(f"readings.{name}", least=least) for name, needed in told.items() if needed]
    return (
        [Paragraph(join(*sentences, separator=report.words.plain("space")), note=True)] if sentences else []
    )


def _edits(report: Report) -> list[Block]:
    """Each reading that the technician paused, or erased a part of."""
    return [
        Paragraph(
            report.words(
                "readings.edited",
                series=_name(report, reading.key[:3]),
                number=exact(reading.position),
                pauses=exact(reading.pauses),
                erased=exact(reading.erased, 1),
            ),
            note=True,
        )
        for reading in report.result.readings
        if reading.pauses or reading.erased
    ]


def channels_of(report: Report) -> list[str]:
    return ["A", *report.plan.bands]


def position_rows(report: Report, kind: str, placement: int = 0, period: str = "") -> dict[int, Row]:
    """A row for each position that was read, is missing or was omitted. It leads with the number alone."""
    plan, taken = report.plan, report.result.readings.series(kind, placement, period)
    digits = _digits(report.result.readings)
    rows = {number: _bare_row(report, reading, digits, judged=True) for number, reading in taken.items()}
    for series in plan.series:
        if (series.kind, series.placement, series.period) == (kind, placement, period):
            for number in series.missing(report.result.readings):
                rows[number] = Row([_number(number)], report.words("readings.missing"))
    for number, reason in plan.omitted.items() if kind == "source" else ():
        known = f"reason.{reason}" in report.words
        why = report.words(f"reason.{reason}") if known else reason
        remark = report.words("readings.omitted_for" if reason else "readings.omitted", reason=why)
        rows[number] = Row([_number(number)], remark)
    return dict(sorted(rows.items()))


def mean_of(result: Result, level: Level, kind: str, placement: int = 0) -> Mean | None:
    if kind == "reference":
        return result.mean(level.channel, kind, placement)
    return {"source": level.source, "outer": level.outer}.get(kind)


def _series_of(readings: Iterable[Reading]) -> list[Key]:
    return sorted({r.key[:3] for r in readings}, key=lambda key: (key[2], _ORDER.index(key[0]), key[1]))


def _name(report: Report, key: Key) -> Text:
    kind, placement, period = key
    name = report.words(f"series.{kind}", placement=str(placement))
    return join(
        name, report.words(f"period.{period}") if period else "", separator=report.words.plain("comma")
    )


def levels(report: Report, key: Key, channels: Sequence[str] = ()) -> list[Block]:
    taken = report.result.readings.series(*key)
    rows = [
        Row([*row.leading, _duration(taken.get(number))], row.cells)
        for number, row in position_rows(report, *key).items()
    ]
    return _tables(report, report.words("readings.levels", series=_name(report, key)), rows, channels)


def _tables(report: Report, title: Text, rows: Sequence[Row], channels: Sequence[str] = ()) -> list[Block]:
    leading = [(report.words("readings.position"), 17.0), (report.words("readings.seconds"), 13.0)]
    return band_tables(report, leading, rows, channels or channels_of(report), title)


def corrections(report: Report, key: Key) -> list[Block]:
    """Each reading's own K1, unless all are zero."""
    result = report.result
    taken = result.readings.series(*key)
    if key[0] not in ("source", "reference", "outer") or not result.rule.per_position or key[2]:
        return []
    k1 = {
        (n, channel): result.background_at(taken[n], channel)[1] for n in taken for channel in result.channels
    }
    if not any(k1.values()):
        return []
    digits = 1 if all(exact(value or 0).digits < 2 for value in k1.values()) else 2

    def row(number: int) -> Row:
        def cell(channel: str) -> Cell:
            tone = TONES[INVALID] if _is_close(report, taken[number], channel) else None
            return replace(level_cell(k1[number, channel], digits=digits), tone=tone)

        return Row([_number(number)], cell)

    rows = [row(n) for n in sorted(taken) if any(k1[n, channel] for channel in result.channels)]
    title = report.words("readings.corrections", series=_name(report, key))
    leading = [(report.words("readings.position"), 30.0)]
    return band_tables(report, leading, rows, result.channels, title)


def _row(report: Report, reading: Reading, judged: bool) -> Row:
    row = _bare_row(report, reading, _digits([reading]), judged)
    return Row([*row.leading, _duration(reading)], row.cells)


def _bare_row(report: Report, reading: Reading, digits: int, judged: bool) -> Row:
    def cell(channel: str) -> Cell:
        if channel != "A" and channel not in reading.channels:
            return level_cell(None)
        tone = TONES[INVALID] if judged and _is_close(report, reading, channel) else None
        return Cell(Number(reading.level(channel), digits), align="center", tone=tone)

    return Row([_number(reading.position, "*" if _faults(reading) else "")], cell)


def _faults(reading: Reading) -> int:
    """The microphone's own noise is a part of the background, and is corrected with it."""
    return reading.flags & ~UNDER_RANGE if "background" in reading.kind else reading.flags


def _is_close(report: Report, reading: Reading, channel: str) -> bool:
    """Whether the reading is too close to its background, under a rule that judges each by itself."""
    result = report.result
    if "background" in reading.kind or not result.rule.per_position or channel not in result.channels:
        return False
    background, _ = result.background_at(reading, channel)
    return background is not None and result.rule.too_close(reading.level(channel) - background)


def _number(position: int, mark: str = "") -> Cell:
    return Cell(Number(position, 0, suffix=mark), "label", align="center")


def _duration(reading: Reading | None) -> Cell:
    return centred(NOTHING if reading is None or reading.seconds is None else exact(reading.seconds, 1))


def _digits(readings: Iterable[Reading]) -> int:
    """As they are stored: rounded, they could put an auditor on the other side of a table's step."""
    return 2 if any(level % 10 for reading in readings for level in reading.leq) else 1
