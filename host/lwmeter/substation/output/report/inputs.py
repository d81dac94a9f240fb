"""The report's record of what went in: sources, obstacles, weather, method and files."""

from collections.abc import Sequence

from lwcore import VERSION
from lwcore.acoustics.bands import OCTAVES
from lwmeter.document import Block, Cell, Heading, Number, Paragraph, Table, Text
from lwmeter.document.text import join
from lwmeter.readers.text import InputFile
from lwmeter.reports.cells import NOTHING, centred, dimensions, exact, head, level_cell
from lwmeter.reports.words import Words
from lwmeter.substation.model import spectra
from lwmeter.substation.model.obstacles import Barrier
from lwmeter.substation.model.shapes import XY, Point, Shape
from lwmeter.substation.model.site import HOURS, Site, Source
from lwmeter.substation.output import wording
from lwmeter.substation.output.report.cells import octave_head, octave_row, page
from lwmeter.substation.propagation import air

_MOST_CORNERS, _MOST_LEVELS = 12, 30  # that are printed; the site file has them all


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
        *_ground(site, words),
        *_method(site, words),
        Heading(words.plain("provenance.heading")),
        Table([66, 110], rows, header_rows=1, dense=True),
        *(
            [Paragraph(words("inputs.drawing", file=site.drawing["file"]), note=True)]
            if site.drawing.get("file")
            else []
        ),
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
    def row(name: str, kind: str, height: Text, absorption: str, *lines: Sequence[XY]) -> list[Cell]:
        corners = join(*(_corners(line, words) for line in lines), separator="\n")
        return [Cell(name, "label"), Cell(words(kind)), centred(height), centred(absorption), Cell(corners)]

    gates = site.boundary.gates if site.boundary else ()
    walls: dict[str, list[Barrier]] = {}  # gates part a wall
    for barrier in dict.fromkeys([*site.barriers, *gates]):
        walls.setdefault(barrier.name, []).append(barrier)
    rows = []
    for name, (one, *others) in walls.items():
        kind = "map.planned" if not one.height else "inputs.long" if one.long else "map.barrier"
        kind = kind if one not in gates else "inputs.gate" if one.height else "inputs.open_gate"
        absorption = wording.absorption(one.absorption) if one.height else NOTHING
        lines = (part.line for part in (one, *others))
        rows.append(row(wording.barrier(name, words.language), kind, _height(one, words), absorption, *lines))
    for kind, areas in (("building", site.buildings), ("foliage", site.foliage), ("plant", site.plant)):
        for area in areas:
            absorption = wording.absorption(area.absorption) if kind == "building" else NOTHING
            rows.append(row(area.name, f"map.{kind}", exact(area.height, 2), absorption, area.outline))
    heading = [head(words(f"column.{name}")) for name in ("name", "kind", "height", "absorption", "corners")]
    table = Table([34, 25, 18, 20, 79], [heading, *rows], header_rows=1, dense=True)
    return [Heading(words.plain("inputs.obstacles")), table] if rows else []


def _height(barrier: Barrier, words: Words) -> Text:
    if not barrier.tops:
        return exact(barrier.height, 2) if barrier.height else NOTHING
    tops = barrier.tops if len(set(barrier.tops)) > 1 else barrier.tops[:1]
    return words("inputs.top", top=", ".join(f"{top:g}" for top in tops))


def _corners(corners: Sequence[XY], words: Words) -> Text:
    first = " ".join(map(wording.coordinates, corners[:_MOST_CORNERS]))
    return words("inputs.more", first=first, count=exact(len(corners))) if corners[_MOST_CORNERS:] else first


def _ground(site: Site, words: Words) -> list[Block]:
    factor = words("inputs.elsewhere" if site.patches else "inputs.factor", factor=exact(site.ground))
    parts: list[Block] = [Heading(words.plain("inputs.ground")), Paragraph(factor)]
    if site.patches:
        heading = [head(words(f"column.{name}")) for name in ("name", "factor", "corners")]
        rows = [
            [Cell(one.name, "label"), centred(exact(one.factor)), Cell(_corners(one.outline, words))]
            for one in site.patches
        ]
        parts.append(Table([34, 25, 117], [heading, *rows], header_rows=1, dense=True))
    if site.terrain.flat:
        return [*parts, Paragraph(words("inputs.flat"))]
    contours = site.terrain.contours
    lines = [one.level for one in contours if len(one.line) > 1]
    levels = sorted({one.level for one in contours})
    listed = (
        ", ".join(f"{one:g}" for one in levels)
        if len(levels) <= _MOST_LEVELS
        else f"{levels[0]:g} … {levels[-1]:g}"
    )
    return [
        *parts,
        Paragraph(
            words(
                "inputs.terrain",
                lines=exact(len(lines)),
                spots=exact(len(contours) - len(lines)),
                levels=listed,
            )
        ),
    ]


def _method(site: Site, words: Words) -> list[Block]:
    rows = [
        [
            Cell(words(f"addition.{name}.name"), "label"),
            Cell(words(f"addition.{name}.how", order=exact(site.method.reflections))),
        ]
        for name in site.additions
    ]
    heading = [head(words("site.additions"), columns=2)]
    return [
        Heading(words.plain("inputs.method")),
        Paragraph(words(f"method.{site.method.model}", model=wording.model(site, words.language))),
        *([Table([40, 136], [heading, *rows], header_rows=1, dense=True)] if rows else []),
        *_air(site, words),
        *(Paragraph(words(f"method.{name}")) for name in ("surfaces", "limits")),
    ]


def _air(site: Site, words: Words) -> list[Block]:
    weather = site.weather
    values = {name: exact(value) for name, value in vars(weather).items()}
    alpha = air.absorption(weather.temperature, weather.humidity, weather.pressure)
    row = [Cell(words("inputs.alpha"), "label"), *(centred(Number(value, 2)) for value in alpha)]
    return [
        Paragraph(words("inputs.air", **values)),
        Table([56, *[15] * len(OCTAVES)], [octave_head(words), row], header_rows=1, dense=True),
    ]
