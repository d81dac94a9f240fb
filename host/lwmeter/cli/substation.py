"""`lwmeter substation`: predict, treat and accept a substation's noise by DL/T 1518."""

from enum import StrEnum
from importlib import resources
from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli import substation_calc
from lwmeter.cli.options.common import AsJson, Language
from lwmeter.cli.options.numbers import bands, number
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError
from lwmeter.files import write_atomically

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


SiteFile = Annotated[Path, typer.Argument(metavar="SITE", help="A site file.")]
Lang = Annotated[Language, typer.Option("--lang", help="English or Chinese.")]
MapHeight = Annotated[float, number(0, 300, "M", "The map's height above the ground.")]
OneReceiver = Annotated[str | None, typer.Option(metavar="NAME", help='A receiver, or such as "Boundary 3".')]


@command.command()
def example(path: Annotated[Path, typer.Argument(metavar="SITE", help="The site file to write.")]) -> None:
    """Write the example 220 kV station, to try or to edit."""
    from lwmeter.cli.views.page import typed

    _refuse_to_replace(path)
    write_atomically(path, resources.files("lwmeter.substation").joinpath("example.toml").read_bytes())
    print(terminal.plain(f"Wrote {path}. Next: lwmeter substation predict {typed(path)}"))


@command.command()
def predict(site: SiteFile, receiver: OneReceiver = None, as_json: AsJson = False) -> None:
    """Predict the levels and judge them.

    With --receiver, rank the sources there and show every attenuation term.
    """
    from lwmeter.cli.views import prediction as _prediction
    from lwmeter.substation.assessment import receiver_levels
    from lwmeter.substation.output import as_json as data
    from lwmeter.substation.reading import site_file

    prediction = receiver_levels.predict(site_file.read(site), receiver)
    if as_json:
        terminal.print_json(data.of_prediction(prediction))
    else:
        _prediction.show(prediction, in_detail=receiver is not None)


@command.command("map")
def draw_map(
    site: SiteFile,
    out: Annotated[Path, typer.Option("--out", "-o", help="Ends in .png, .svg, .pdf or .csv.")],
    period: Annotated[Period, typer.Option(help="Whose operating hours count.")] = Period.NIGHT,
    height: MapHeight = 1.5,
    points: Annotated[int, typer.Option(min=10, max=2000, help="Along the longer side.")] = 160,
    language: Lang = Language.EN,
) -> None:
    """Draw the station's noise as contours over the site plan."""
    from lwmeter import document
    from lwmeter.substation.assessment import noise_map
    from lwmeter.substation.output import drawing
    from lwmeter.substation.reading import site_file

    file_format = document.format_of(out, ("png", "svg", "pdf", "csv"))
    station = site_file.read(site)
    _refuse_to_overwrite(out, [file.path for file in station.inputs])
    levels = noise_map.compute(station, height, points)[period.value]
    write_atomically(out, drawing.as_file(station, levels, language.value, file_format))
    print(terminal.plain(f"Wrote {out}"))


@command.command()
def needs(site: SiteFile, receiver: OneReceiver = None, as_json: AsJson = False) -> None:
    """List the reduction needed per band, and what gives it."""
    from lwmeter.cli.views import treatment
    from lwmeter.substation.assessment import receiver_levels
    from lwmeter.substation.output import as_json as data
    from lwmeter.substation.reading import site_file
    from lwmeter.substation.treatment.needs import Need

    prediction = receiver_levels.predict(site_file.read(site), receiver)
    if as_json:
        terminal.print_json({"receivers": [data.of_need(Need.of(one)) for one in prediction.outcomes]})
    else:
        treatment.show_needs([Need.of(one) for one in prediction.outcomes if receiver or not one.passes])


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
    from lwmeter.cli.views import treatment
    from lwmeter.substation.output import as_json as data
    from lwmeter.substation.reading import site_file
    from lwmeter.substation.treatment import barrier_search

    if out:
        _refuse_to_replace(out)
    design = barrier_search.lowest(site_file.read(site), names or [], highest)
    written = out if design.after.passes and design.height else None
    if written:
        write_atomically(written, site_file.with_height(site, design.names, design.height, written))
    if as_json:
        terminal.print_json(data.of_design(design))
    else:
        treatment.show_design(design, out, bool(written))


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
    from lwmeter import document
    from lwmeter.substation.assessment import receiver_levels
    from lwmeter.substation.output.report import build
    from lwmeter.substation.reading import site_file

    document.format_of(out)
    prediction = receiver_levels.predict(site_file.read(site))
    earlier = receiver_levels.predict(site_file.read(before)) if before else None
    _refuse_to_overwrite(out, [file.path for one in (prediction, earlier) if one for file in one.site.inputs])
    document.write(build(prediction, earlier, height, language.value), out)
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

    judged = acceptance.judge(before, after, contract, background, reference, maximum)
    if as_json:
        terminal.print_json(judged.as_json())
    else:
        acceptance.show(judged)
    if judged.invalid:
        raise typer.Exit(1)


def _refuse_to_replace(path: Path) -> None:
    """A site file is somebody's work."""
    if path.exists():
        raise UserError(f"{path}: exists already. Give a new file's name.")


def _refuse_to_overwrite(out: Path, inputs: list[Path]) -> None:
    if out.exists() and any(out.samefile(path) for path in inputs):
        raise UserError(f"{out}: is one of the site's own files. Give another name.")
