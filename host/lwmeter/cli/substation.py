"""`lwmeter substation`: predict, treat and accept a substation's noise by DL/T 1518."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lwcore.standards.gb12348.zones import ZONES
from lwmeter.cli import substation_calc
from lwmeter.cli.options.common import AsJson, Language
from lwmeter.cli.options.numbers import bands, number
from lwmeter.cli.views import progress, terminal
from lwmeter.errors import UserError

command = typer.Typer(
    help="Predict, treat and accept a substation's noise (DL/T 1518).", no_args_is_help=True
)


class Period(StrEnum):
    DAY = "day"
    NIGHT = "night"


class Family(StrEnum):
    EQUIPMENT = "equipment"
    WALLS = "walls"
    DOORS = "doors"
    WINDOWS = "windows"
    SILENCERS = "silencers"
    ABSORBERS = "absorbers"


Units = StrEnum("Units", {name: name for name in ("mm", "cm", "dm", "m", "km", "in", "ft", "yd", "us-ft")})  # type: ignore[misc]
Zone = StrEnum("Zone", {name: name for name in ZONES})  # type: ignore[misc]

_LAYER = (
    "What a layer holds: source, receiver, boundary, wall, barrier, building, foliage, plant, ground, "
    "contour or none. VALUE is a height, a source's LWA or equipment, or a ground factor. NAME may hold *."
)

SiteFile = Annotated[Path, typer.Argument(metavar="SITE", help="A site file.")]
Lang = Annotated[Language, typer.Option("--lang", help="English or Chinese.")]
MapHeight = Annotated[float, number(0, 300, "M", "The map's height above the ground.")]
OneReceiver = Annotated[str | None, typer.Option(metavar="NAME", help='A receiver, or such as "Boundary 3".')]


@command.command()
def example(path: Annotated[Path, typer.Argument(metavar="SITE", help="The site file to write.")]) -> None:
    """Write the example 220 kV station, to try or to edit.

    With a name that ends in .dxf, write a drawing to try the import on.
    """
    from lwmeter.cli.views.page import typed
    from lwmeter.substation import planning

    planning.write_example(path)
    following = "import" if path.suffix.lower() == ".dxf" else "predict"
    print(terminal.plain(f"Wrote {path}. Next: lwmeter substation {following} {typed(path)}"))


@command.command("import")
def import_drawings(
    drawings: Annotated[list[Path], typer.Argument(metavar="DRAWING...", help="DXF or GeoJSON files.")],
    out: Annotated[Path | None, typer.Option("--out", "-o", help="The site file to write.")] = None,
    layers: Annotated[
        list[str] | None, typer.Option("--layer", metavar="NAME=KIND[:VALUE]", help=_LAYER)
    ] = None,
    units: Annotated[Units | None, typer.Option(help="If the drawing's own are missing or wrong.")] = None,
    crs: Annotated[
        str | None, typer.Option(metavar="CODE", help="The drawing's grid, such as EPSG:4547.")
    ] = None,
    zone: Annotated[Zone | None, typer.Option(help="The receivers' class by GB 3096.")] = None,
    within: Annotated[float, number(1, 10_000, "M", "How far round the sources to take things.")] = 300,
    around: Annotated[
        tuple[float, float] | None, number(-1e12, 1e12, "X Y", "Or round this point of the drawing.")
    ] = None,
    language: Annotated[Language, typer.Option("--lang", help="Of the site file's comments.")] = Language.EN,
    as_json: AsJson = False,
) -> None:
    """Make a site file from a drawing's layers.

    Without -o, list the layers and what each would become.
    """
    with progress.if_slow("Reading the drawing") as done:
        from lwmeter.cli.views import site_import
        from lwmeter.substation import planning
        from lwmeter.substation.reading.drawings.importing import Choices
        from lwmeter.substation.reading.drawings.layer_roles import parse_choice

        roles = dict(map(parse_choice, layers or []))
        choices = Choices(roles, units and units.value, crs, zone and zone.value, within, around)
        imported = planning.import_drawings(drawings, choices, out, language.value, done)
    if as_json:
        terminal.print_json(imported.as_json())
    else:
        site_import.show(imported, out)


@command.command()
def predict(site: SiteFile, receiver: OneReceiver = None, as_json: AsJson = False) -> None:
    """Predict the levels and judge them.

    With --receiver, rank the sources there and show every attenuation term.
    """
    with _calculating("Predicting") as done:
        from lwmeter.cli.views import prediction as view
        from lwmeter.substation import planning
        from lwmeter.substation.output.as_json import of_prediction

        prediction = planning.predict(site, receiver, done)
        data = of_prediction(prediction) if as_json else None
    if data:
        terminal.print_json(data)
    else:
        view.show(prediction, in_detail=receiver is not None)


@command.command("map")
def draw_map(
    site: SiteFile,
    out: Annotated[
        Path, typer.Option("--out", "-o", help="Ends in .png, .svg, .pdf, .csv, .dxf or .geojson.")
    ],
    period: Annotated[Period, typer.Option(help="Whose operating hours count.")] = Period.NIGHT,
    height: MapHeight = 1.5,
    points: Annotated[int, typer.Option(min=10, max=2000, help="Along the longer side.")] = 160,
    language: Lang = Language.EN,
) -> None:
    """Draw the station's noise as contours over the site plan."""
    with _calculating("Drawing the map") as done:
        from lwmeter.substation import planning

        kept = planning.write_map(site, out, period.value, height, points, language.value, done)
    terminal.print_kept(kept)
    print(terminal.plain(f"Wrote {out}"))


@command.command()
def needs(site: SiteFile, receiver: OneReceiver = None, as_json: AsJson = False) -> None:
    """List the reduction needed per band, and what gives it."""
    with _calculating("Predicting") as done:
        from lwmeter.cli.views import treatment
        from lwmeter.substation import planning
        from lwmeter.substation.output.as_json import of_need

        found = planning.needs(site, receiver, done)
        data = {"receivers": list(map(of_need, found))} if as_json else None
    if data:
        terminal.print_json(data)
    else:
        treatment.show_needs([one for one in found if receiver or not one.verdict.passes])


@command.command()
def barrier(
    site: SiteFile,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="[BARRIER]...", help='By default the planned ones. "boundary" is its wall.'),
    ] = None,
    highest: Annotated[float, number(0.1, 50, "M", "The greatest height to try.")] = 12,
    out: Annotated[Path | None, typer.Option("--out", "-o", help="A new site file with that height.")] = None,
    as_json: AsJson = False,
) -> None:
    """Find the lowest barrier with which every receiver passes."""
    with _calculating("Trying heights") as done:
        from lwmeter.cli.views import treatment
        from lwmeter.substation import planning
        from lwmeter.substation.output.as_json import of_design

        design, written = planning.design_barrier(site, names or [], highest, out, done)
        data = of_design(design) if as_json else None
    if data:
        terminal.print_json(data)
    else:
        treatment.show_design(design, out, written)


@command.command()
def report(
    site: SiteFile,
    out: Annotated[Path, typer.Option("--out", "-o", help="Ends in .html, .pdf, .docx or .xlsx.")],
    before: Annotated[
        Path | None, typer.Option(metavar="SITE", help="The site without its treatment, to compare.")
    ] = None,
    height: MapHeight = 1.5,
    language: Lang = Language.EN,
) -> None:
    """Write the prediction report, with its maps."""
    with _calculating("Writing the report") as done:
        from lwmeter.substation import planning

        kept = planning.write_report(site, out, before, height, language.value, done)
    terminal.print_kept(kept)
    print(terminal.plain(f"Wrote {out}"))


@command.command()
def catalogue(
    family: Annotated[Family, typer.Argument(metavar="FAMILY", help=f"One of: {', '.join(Family)}.")],
    meets: Annotated[
        str | None, typer.Option(metavar="BANDS", help="Only those that reach these values, 63 Hz to 8 kHz.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """List the equipment of Table B.1, or the parts of Annex D."""
    from lwmeter.cli.views import treatment
    from lwmeter.substation.model import annex_d
    from lwmeter.substation.model.equipment import EQUIPMENT
    from lwmeter.substation.output import as_json as data

    if family == Family.EQUIPMENT:
        if meets:
            raise UserError("--meets: chooses among the parts of Annex D, not among equipment.")
        if as_json:
            terminal.print_json({"entries": [data.of_equipment(*item) for item in EQUIPMENT.items()]})
        else:
            treatment.show_equipment()
        return
    need = None if meets is None else bands("--meets", meets, 0, 1 if family == Family.ABSORBERS else 150)
    entries = annex_d.of_family(family) if need is None else annex_d.meeting(family, need)
    if as_json:
        terminal.print_json({"entries": list(map(data.of_entry, entries))})
    else:
        treatment.show_entries(entries)


command.add_typer(substation_calc.command, name="calc")


@command.command("insertion-loss")
def insertion_loss(
    before: Annotated[str, typer.Argument(metavar="BEFORE", help="A session, a job file or an A-level.")],
    after: Annotated[str, typer.Argument(metavar="AFTER", help="The same, with the treatment in place.")],
    contract: Annotated[float | None, number(0, 100, "DB", "The contracted loss.")] = None,
    background: Annotated[float | None, number(0, 140, "DB", "For two A-levels.")] = None,
    reference: Annotated[
        str | None, typer.Option(metavar="POINT", help="A survey's point that the treatment does not affect.")
    ] = None,
    maximum: Annotated[bool, typer.Option("--maximum", help="Compare a survey's LAFmax, not LAeq.")] = False,
    as_json: AsJson = False,
) -> None:
    """Judge a treatment from a before and an after test."""
    from lwmeter.cli.views import acceptance
    from lwmeter.substation.treatment.insertion_loss import judge

    judged = judge(before, after, contract, background, reference, maximum)
    if as_json:
        terminal.print_json(judged.as_json())
    else:
        acceptance.show(judged)
    if judged.invalid:
        raise typer.Exit(1)


@contextmanager
def _calculating(title: str) -> Iterator[Callable[[float], None]]:
    """The first calculation on a computer waits for the compiler, and says so until it gets going."""
    compiles = False

    def advance(share: float) -> None:
        nonlocal compiles
        compiles = compiles and not share
        done(share)

    with progress.if_slow(lambda: "Preparing the calculation (only once)" if compiles else title) as done:
        from lwmeter.substation.propagation import compiling

        compiles = compiling.pending()
        yield advance
