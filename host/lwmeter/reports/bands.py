"""Tables with a column for A and for each band. One too wide for the page is cut into several."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from lwcore.acoustics.bands import OCTAVES
from lwcore.judging.result import Level
from lwmeter.document import Block, Cell, Paragraph, Table, Text
from lwmeter.document.model import TEXT_WIDTH_MM
from lwmeter.reports.cells import head, level_cell
from lwmeter.reports.report import Report

_NARROWEST_MM = 11.0  # holds "100.25" or "(100.3)" in small type


@dataclass(frozen=True)
class Row:
    """Its leading cells, then either a cell for each channel or one remark across them all."""

    leading: Sequence[Cell]
    cells: Callable[[str], Cell] | Text


def band_tables(
    report: Report,
    leading: Sequence[tuple[Text, float]],
    rows: Sequence[Row],
    channels: Sequence[str],
    title: Text = "",
    narrowest_mm: float = _NARROWEST_MM,
) -> list[Block]:
    """`leading` are the first columns, each with its heading and its width in millimetres.

    A `title` is repeated with the headings, on each part and each page.
    """
    widths = [width for _, width in leading]
    room = TEXT_WIDTH_MM - sum(widths)
    count = math.ceil(len(channels) / (room // narrowest_mm))
    size = math.ceil(len(channels) / count)
    tables: list[Block] = []
    for start in range(0, len(channels), size):
        part = channels[start : start + size]
        heading = _heading(report, [text for text, _ in leading], part)
        if title:
            heading.insert(0, [Cell(title, "head", len(leading) + len(part))])
        body = [[*row.leading, *_cells(row, part)] for row in rows]
        shares = widths + [min(room / len(part), max(widths))] * len(part)  # a lone column is not stretched
        tables.append(Table(shares, heading + body, header_rows=len(heading), dense=True))
    return tables


def label_column(report: Report) -> list[tuple[Text, float]]:
    """For rows that lead with a label alone. It is narrow where that saves cutting the table once more."""
    return [("", 32 if len(report.plan.bands) > len(OCTAVES) else 42)]


def level_row(
    report: Report,
    leading: Sequence[Cell],
    value: Callable[[Level], float | None],
    judged: bool = False,
    digits: int = 1,
) -> Row:
    """One quantity of each channel's result. If `judged`, it bears the channel's verdict."""

    def cell(channel: str) -> Cell:
        level = report.result.levels.get(channel)
        if level is None:
            return level_cell(None)
        return (
            report.level(value(level), level.verdict) if judged else level_cell(value(level), digits=digits)
        )

    return Row(leading, cell)


def power_row(report: Report, leading: Sequence[Cell]) -> Row:
    """Sound power levels. Under A stands the test's result, also where that is summed from the bands."""
    result = report.result

    def cell(channel: str) -> Cell:
        if channel == "A":
            return report.level(result.LWA, report.standing)
        level = result.levels.get(channel)
        return report.level(level.power, level.verdict) if level else level_cell(None)

    return Row(leading, cell)


def form_channels(report: Report, lowest: str) -> list[str]:
    """A and the octaves that a printed form has, from `lowest` up; or else the third-octaves measured."""
    if report.plan.bands and report.plan.filters == "third":
        return ["A", *report.plan.bands]
    return ["A", *OCTAVES[OCTAVES.index(lowest) :]]


def key_to_marks(report: Report) -> list[Block]:
    """What the marks on the levels mean, if there are any."""
    verdicts = sorted({report.standing, *(level.verdict for level in report.result.each_level())})
    keys = [f"mark.{verdict}" for verdict in verdicts]
    return [Paragraph(report.words(key), note=True) for key in keys if key in report.words]


def _heading(report: Report, leading: list[Text], channels: Sequence[str]) -> list[list[Cell]]:
    bands = [head(channel) for channel in channels if channel != "A"]
    rows = 2 if bands else 1
    first = [head(text, rows=rows) for text in leading]
    if "A" in channels:
        first.append(head(report.words("bands.A"), rows=rows))
    if not bands:
        return [first]
    return [[*first, head(report.words(f"bands.{report.plan.filters}"), len(bands))], bands]


def _cells(row: Row, channels: Sequence[str]) -> list[Cell]:
    if callable(row.cells):
        return [row.cells(channel) for channel in channels]
    return [Cell(row.cells, columns=len(channels), align="center")]
