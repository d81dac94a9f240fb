"""The table that the record clauses call acoustic data: mean levels, corrections and sound power."""

from collections.abc import Callable

from lwcore.judging.result import Level, Mean
from lwmeter.document import Block, Heading, Paragraph
from lwmeter.reports.bands import band_tables, key_to_marks, level_row, power_row
from lwmeter.reports.readings import channels_of
from lwmeter.reports.report import Report


def of_machine(pick: Callable[[Mean], float | None]) -> Callable[[Level], float | None]:
    return lambda level: pick(level.source) if level.source else None


_QUANTITIES: dict[str, Callable[[Level], float | None]] = {
    "measured": of_machine(lambda mean: mean.measured),
    "background": of_machine(lambda mean: mean.background),
    "K1": of_machine(lambda mean: mean.k1),
    "reference": lambda level: level.reference,
    "LWr": lambda level: level.calibrated,
    "T": lambda level: level.reverberation_time,
    "K2": lambda level: level.k2,
    "pressure": lambda level: level.pressure,
}


def table(report: Report) -> list[Block]:
    """A row for each quantity that the method has."""
    rows = [
        level_row(report, [report.label(f"data.{name}")], value, digits=2 if name == "T" else 1)
        for name, value in _QUANTITIES.items()
        if any(value(level) is not None for level in report.result.each_level())
    ]
    rows.append(power_row(report, [report.label("results.power")]))
    tables = band_tables(report, [("", 54)], rows, channels_of(report))
    if report.result.from_bands:
        tables.append(Paragraph(report.words("data.from_bands"), note=True))
    return [Heading(report.words.plain("data.heading")), *tables, *key_to_marks(report)]
