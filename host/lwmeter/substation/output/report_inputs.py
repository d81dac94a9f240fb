"""The report's record of what went in: sources, obstacles, weather, method and files."""

from collections.abc import Iterable

from lwcore import VERSION
from lwcore.levels import OCTAVES
from lwmeter.document import Block, Cell, Heading, Number, Paragraph, Table, Text
from lwmeter.readers.text import InputFile
from lwmeter.reports.cells import NOTHING, centred, dimensions, exact, head, level_cell
from lwmeter.reports.words import Words
from lwmeter.substation.model import spectra
from lwmeter.substation.model.shapes import XY, Point, Shape
from lwmeter.substation.model.site import HOURS, Site, Source
from lwmeter.substation.output import wording
from lwmeter.substation.output.report_cells import octave_head, octave_row, page
from lwmeter.substation.propagation import air

_METHOD = ("terms", "surfaces", "screens", "limits")


def blocks(site: Site, words: Words, more_files: list[InputFile]) -> list[Block]:
    files = dict.fromkeys((file.name, file.sha256) for file in site.inputs + more_files)
    rows = [[head(words("provenance.file")), head("SHA-256")], *(list(map(Cell, file)) for file in files)]
    return [
        page(words, "inputs"),
        Heading(words.plain("inputs.sources")),
        _sources(site, words),
        Heading(words.plain("inputs.powers")),
        _powers(site, words),
        *_obstacles(site, words),
        Heading(words.plain("inputs.method")),
        *_air(site, words),
        *(Paragraph(words(f"method.{name}")) for name in _METHOD),
        Heading(words.plain("provenance.heading")),
        Table([66, 110], rows, header_rows=1, dense=True),
        Paragraph(words("provenance.program", version=VERSION), note=True),
    ]


def _sources(site: Site, words: Words) -> Table:
    rows = [[head(words(f"column.{name}")) for name in ("source", "centre", "size", "origin", "hours")]]
    rows += [
        [
            Cell(wording.source(source, words.language), "label"),
            centred(wording.coordinates(source.shape.centre)),
            centred(_size(source.shape, words)),
            Cell(wording.origin(source, words.language)),
            centred(" / ".join(str(exact(_hours(source, period), 1)) for period in HOURS)),
        ]
        for source in site.sources
    ]
    return Table([40, 34, 26, 56, 20], rows, header_rows=1, dense=True)


def _size(shape: Shape, words: Words) -> Text:
    return words("inputs.point") if isinstance(shape, Point) else dimensions(*shape.size)


def _hours(source: Source, period: str) -> float:
    """At full power. For a room with several sources, that which gives the same energy."""
    return HOURS[period] * float(
        spectra.A_WEIGHTS @ source.average[period] / (spectra.A_WEIGHTS @ source.power)
    )


def _powers(site: Site, words: Words) -> Table:
    rows = [[*octave_head(words), head(words("term.LWA"))]]
    rows += [
        [
            *octave_row(wording.source(source, words.language), map(spectra.level, source.power)),
            level_cell(spectra.a_level(source.power)),
        ]
        for source in site.sources
    ]
    return Table([50, *[14] * (len(OCTAVES) + 1)], rows, header_rows=1, dense=True)


def _obstacles(site: Site, words: Words) -> list[Block]:
    def row(name: str, kind: str, height: float, corners: Iterable[XY]) -> list[Cell]:
        line = " ".join(map(wording.coordinates, corners))
        return [
            Cell(name, "label"),
            Cell(words(kind)),
            centred(exact(height) if height else NOTHING),
            Cell(line),
        ]

    rows = [
        row(
            wording.barrier(one.name, words.language),
            "map.planned" if not one.height else "inputs.long" if one.long else "map.barrier",
            one.height,
            one.line,
        )
        for one in site.barriers
    ]
    for kind, areas in (("building", site.buildings), ("foliage", site.foliage), ("plant", site.plant)):
        rows += [row(area.name, f"map.{kind}", area.height, area.outline) for area in areas]
    heading = [head(words(f"column.{name}")) for name in ("name", "kind", "height", "corners")]
    table = Table([40, 28, 20, 88], [heading, *rows], header_rows=1, dense=True)
    return [Heading(words.plain("inputs.obstacles")), table] if rows else []


def _air(site: Site, words: Words) -> list[Block]:
    weather = site.weather
    values = {name: exact(value) for name, value in vars(weather).items()}
    alpha = air.absorption(weather.temperature, weather.humidity, weather.pressure)
    row = [Cell(words("inputs.alpha"), "label"), *(centred(Number(value, 2)) for value in alpha)]
    return [
        Paragraph(words("inputs.soft" if site.soft_ground else "inputs.hard", **values)),
        Table([56, *[15] * len(OCTAVES)], [octave_head(words), row], header_rows=1, dense=True),
    ]
