"""The parts that follow the standard's forms: where was measured, what was heard, and from which files."""

from collections.abc import Collection, Mapping

from lwcore import VERSION
from lwmeter.document import Block, Cell, Figure, Heading, Paragraph, Table
from lwmeter.document.text import Text, join
from lwmeter.reports import checklist, coordinates, decays, details, readings, steps
from lwmeter.reports.cells import NOTHING, head
from lwmeter.reports.figures import spectra
from lwmeter.reports.figures.positions import draw_positions
from lwmeter.reports.report import Report


def page(report: Report, key: str) -> Heading:
    """The heading of a new page, and the short name of its sheet in a workbook."""
    return Heading(report.words.plain(f"page.{key}.heading"), 1, report.words.plain(f"page.{key}.tab"))


def drawing(report: Report) -> Figure:
    taken = report.result.readings.series("source")
    levels = {number: reading.level("A") for number, reading in taken.items()}
    return draw_positions(report.plan, report.words, levels, report.result.verdict)


def positions(report: Report, drawn: bool = False) -> list[Block]:
    """The surface, its drawing unless the form has it `drawn` already, and the coordinates."""
    return [
        Heading(report.words.plain("details.surface")),
        *details.fields(report, (), details.surface(report)),
        *([] if drawn else [drawing(report)]),
        *coordinates.tables(report.plan, report.words, report.result.readings.series("source")),
    ]


def spectrum(report: Report) -> list[Block]:
    """The machine against the background, and the sound power: by band, or else by position."""
    return list(spectra.figures(report.result, report.words))


def room(report: Report) -> list[Block]:
    """The decays, if the meter measured the room."""
    session = report.measurement.session
    return decays.blocks(list(session.decays()), report.words.language) if session else []


def closing(report: Report, clauses: Mapping[str, str], elsewhere: Collection[str] = ()) -> list[Block]:
    """What ends every sound-power report: spectra, readings, the calculation, the checklist and the files."""
    return [
        page(report, "readings"),
        *spectrum(report),
        *readings.tables(report, elsewhere),
        *room(report),
        *steps.calculation(report, clauses),
        *checklist.blocks(report),
        *provenance(report),
    ]


def provenance(report: Report) -> list[Block]:
    """The program, the input files with their hashes, and what the job file changed of a session."""
    words, measurement = report.words, report.measurement
    rows = [[head(words("provenance.file")), head("SHA-256")]]
    rows += [[Cell(file.name), Cell(file.sha256)] for file in measurement.inputs]
    sentences = [words("provenance.program", version=VERSION)]
    if session := measurement.session:
        meter, firmware = session.meter or NOTHING, session.firmware or NOTHING
        sentences.append(words("provenance.meter", meter=meter, firmware=firmware))
    if len(measurement.inputs) > 1:
        sentences.append(words("provenance.digest"))
    return [
        Heading(words.plain("provenance.heading")),
        Table([66, 110], rows, header_rows=1, dense=True),
        Paragraph(join(*sentences, separator=words.plain("space")), note=True),
        *_overrides(report),
    ]


def _overrides(report: Report) -> list[Block]:
    words = report.words
    if not report.measurement.overrides:
        return []
    rows = [[head(words(f"overrides.{name}")) for name in ("key", "meter", "job")]]
    for override in report.measurement.overrides:
        held: Text = words("overrides.default") if override.meter is None else report.shown(override.meter)
        rows.append([Cell(override.key), Cell(held), Cell(report.shown(override.job), tone="caution")])
    return [Heading(words.plain("overrides.heading")), Table([1, 1, 1], rows, header_rows=1)]
