"""`lwmeter substation calc`: the design formulas of Annex C."""

import math
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from lwmeter.cli.options.common import AsJson
from lwmeter.cli.options.numbers import bands, exactly_one, number, together
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.substation.model.spectra import Array
    from lwmeter.substation.treatment.calculators.worksheet import Worksheet

command = typer.Typer(
    help="Size a wall, enclosure, silencer, lining or mount.\n\n"
    "BANDS is one number, eight for 63 Hz to 8 kHz with commas between them, or an entry of Annex D.",
    no_args_is_help=True,
)


class Use(StrEnum):
    INTAKE = "intake"
    EXHAUST = "exhaust"


_MATERIAL = "steel, aluminium, glass, concrete, brick, or DENSITY,MODULUS in kg/m³ and GPa."
_SECTION = "A diameter, or WIDTHxHEIGHT, in metres."

Peak = Annotated[float | None, number(1, 20000, "HZ", "The source's strongest frequency.")]
Length = Annotated[float, number(0.01, 50, "M", "The silencer's effective length.")]
Flow = Annotated[float | None, number(0.001, 1e7, "M3/H", "The air flow, for the rule on its speed.")]
UsedAs = Annotated[Use | None, typer.Option(help="For the usual speeds of 8.4.2.")]
Duct = Annotated[str, typer.Option(metavar="SIZE", help=f"The air passage. {_SECTION}")]


@command.command()
def wall(
    material: Annotated[str, typer.Option(metavar="NAME", help=_MATERIAL)],
    thickness: Annotated[float, number(0.1, 2000, "MM", "Of the wall.")],
    size: Annotated[
        tuple[float, float] | None, number(0.05, 100, "M M", "A panel's length and width.")
    ] = None,
    peak: Peak = None,
    as_json: AsJson = False,
) -> None:
    """A single wall: insulation, resonance and coincidence."""
    from lwmeter.substation.treatment.calculators import insulation

    _show(insulation.single_wall(insulation.Panel.of(material, thickness), size, peak), as_json)


@command.command("double-wall")
def double_wall(
    material: Annotated[str, typer.Option(metavar="NAME", help=_MATERIAL)],
    thickness: Annotated[tuple[float, float], number(0.1, 2000, "MM MM", "Of the two leaves.")],
    gap: Annotated[float, number(1, 5000, "MM", "Between the leaves.")],
    extra: Annotated[float, number(0, 30, "DB", "What the gap adds: ΔR from the standard's Figure C.1.")],
    second_material: Annotated[str | None, typer.Option(metavar="NAME", help="If the leaves differ.")] = None,
    peak: Peak = None,
    as_json: AsJson = False,
) -> None:
    """Two leaves with air between them."""
    from lwmeter.substation.treatment.calculators import insulation

    one, other = map(insulation.Panel.of, (material, second_material or material), thickness)
    _show(insulation.double_wall((one, other), gap / 1000, extra, peak), as_json)


@command.command()
def enclosure(
    walls: Annotated[str, typer.Option(metavar="BANDS", help="Their sound reduction index.")],
    absorption: Annotated[str, typer.Option(metavar="BANDS", help="The mean coefficient inside.")],
    opening: Annotated[float | None, number(0, 1e4, "M2", "The area that is left open.")] = None,
    surface: Annotated[float | None, number(0.1, 1e5, "M2", "The inner surface, with --opening.")] = None,
    equipment: Annotated[
        str | None, typer.Option(metavar="NAME", help="Of Table B.1, for the A-weighted loss.")
    ] = None,
    silencer: Annotated[str | None, typer.Option(metavar="BANDS", help="The loss of its vents.")] = None,
    sheet: Annotated[float | None, number(0.1, 50, "MM", "The metal sheet's thickness.")] = None,
    damping: Annotated[float | None, number(0, 200, "MM", "The damping layer's, with --sheet.")] = None,
    clearance: Annotated[float | None, number(0, 1e5, "MM", "The least gap to the machine.")] = None,
    volume: Annotated[float | None, number(0.001, 1e6, "M3", "Inside the enclosure.")] = None,
    machine_volume: Annotated[float | None, number(0.001, 1e6, "M3", "With --volume.")] = None,
    as_json: AsJson = False,
) -> None:
    """The insertion loss of a full or a partial enclosure."""
    from lwmeter.readers.problems import choices, quoted
    from lwmeter.substation.model.equipment import EQUIPMENT
    from lwmeter.substation.treatment.calculators import insulation

    together(opening=opening, surface=surface)
    together(sheet=sheet, damping=damping)
    together(volume=volume, machine_volume=machine_volume)
    if equipment and equipment not in EQUIPMENT:
        raise UserError(f"--equipment: {quoted(equipment)} is not known. {choices(equipment, EQUIPMENT)}")
    built = insulation.Construction(
        _ratio(damping, sheet),
        clearance,
        _ratio(volume, machine_volume),
        None if silencer is None else bands("--silencer", silencer, 0, 110, "silencers"),
    )
    reduction = bands("--walls", walls, 0, 110, "walls")
    spectrum = EQUIPMENT[equipment].power if equipment else None
    inside, open_share = _coefficients("--absorption", absorption), _ratio(opening, surface) or 0
    _show(insulation.enclosure(reduction, inside, open_share, spectrum, built), as_json)


@command.command("reactive-silencer")
def reactive_silencer(
    duct: Duct,
    chamber: Annotated[str, typer.Option(metavar="SIZE", help=_SECTION)],
    length: Length,
    peak: Peak = None,
    flow: Flow = None,
    use: UsedAs = None,
    as_json: AsJson = False,
) -> None:
    """One expansion chamber, for low frequencies."""
    from lwmeter.substation.treatment.calculators import silencers

    (_, narrow), (_, wide) = _section("--duct", duct), _section("--chamber", chamber)
    if wide <= narrow:
        raise UserError("--chamber: must be wider than the duct.")
    _show(_with_flow(silencers.reactive(narrow, wide, length, peak), flow, narrow, use), as_json)


@command.command("lined-silencer")
def lined_silencer(
    duct: Duct,
    length: Length,
    absorption: Annotated[str, typer.Option(metavar="BANDS", help="Of the lining, at normal incidence.")],
    flow: Flow = None,
    use: UsedAs = None,
    as_json: AsJson = False,
) -> None:
    """A straight duct that is lined all round."""
    from lwmeter.substation.treatment.calculators import silencers

    perimeter, area = _section("--duct", duct)
    sheet = silencers.lined(_coefficients("--absorption", absorption), perimeter, area, length)
    _show(_with_flow(sheet, flow, area, use), as_json)


@command.command("absorption")
def room_absorption(
    before: Annotated[str, typer.Option(metavar="BANDS", help="The room's mean coefficient as it is.")],
    reduction: Annotated[str | None, typer.Option(metavar="BANDS", help="The reduction wanted.")] = None,
    after: Annotated[str | None, typer.Option(metavar="BANDS", help="Or the new mean coefficient.")] = None,
    lining: Annotated[str | None, typer.Option(metavar="BANDS", help="Or a lining's coefficient.")] = None,
    covered: Annotated[
        float | None, number(0, 100, "PERCENT", "Of the room's surface, by the lining.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """What absorption does to the level in a room."""
    from lwmeter.substation.treatment.calculators import absorption

    exactly_one(reduction=reduction, after=after, lining=lining)
    together(lining=lining, covered=covered)
    bare = _coefficients("--before", before, 0.001)
    if reduction is not None:
        sheet = absorption.for_reduction(bare, bands("--reduction", reduction, 0, 60))
    elif after is not None:
        sheet = absorption.for_mean(bare, _coefficients("--after", after, 0.001))
    else:
        sheet = absorption.for_lining(
            bare, _coefficients("--lining", lining or "", 0.001), (covered or 0) / 100
        )
    _show(sheet, as_json)


@command.command("isolation")
def vibration_isolation(
    frequency: Annotated[float, number(0.5, 2000, "HZ", "The machine's lowest disturbing frequency.")],
    natural: Annotated[float | None, number(0.1, 2000, "HZ", "The natural frequency on the mounts.")] = None,
    deflection: Annotated[float | None, number(0.001, 1000, "MM", "Or their static deflection.")] = None,
    stiffness: Annotated[
        float | None, number(0.01, 1e9, "KG/CM", "Or their total dynamic stiffness.")
    ] = None,
    transmissibility: Annotated[float | None, number(0.0001, 1, "SHARE", "Or what may get through.")] = None,
    dynamic: Annotated[
        float, number(1, 5, "RATIO", "Dynamic over static stiffness; rubber has 1.5 to 2.3.")
    ] = 1,
    mass: Annotated[float | None, number(0.1, 1e7, "KG", "Of the machine with its base.")] = None,
    mounts: Annotated[int | None, typer.Option(min=1, max=1000, help="How many.")] = None,
    offset: Annotated[
        float | None, number(0, 100, "PERCENT", "Between the centres of stiffness and of gravity.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """A machine on springs or rubber."""
    from lwmeter.substation.treatment.calculators import isolation

    exactly_one(
        natural=natural, deflection=deflection, stiffness=stiffness, transmissibility=transmissibility
    )
    if stiffness and mass:
        natural = isolation.natural_by_stiffness(stiffness, mass)
    elif deflection:
        natural = isolation.natural_by_deflection(deflection, dynamic)
    elif transmissibility:
        natural = isolation.natural_for(transmissibility, frequency)
    if natural is None:
        raise UserError("--stiffness needs --mass.")
    _show(isolation.isolation(frequency, natural, dynamic, mass, mounts, offset), as_json)


@command.command()
def fan(
    level: Annotated[float, number(0, 160, "DB", "The fan's A-level.")],
    pressure: Annotated[float, number(0.1, 1e6, "PA", "Its total pressure.")],
    flow: Annotated[float, number(0.001, 1e7, "M3/H", "Its air flow.")],
    contract: Annotated[float | None, number(-50, 100, "DB", "The contracted specific level.")] = None,
    as_json: AsJson = False,
) -> None:
    """A fan's specific A-level."""
    from lwmeter.substation.treatment.calculators import plant

    _show(plant.fan(level, pressure, flow / 60, contract), as_json)


@command.command()
def corona(
    field: Annotated[float, number(0.01, 1000, "KV/CM", "At the surface of the conductor, in service.")],
    onset: Annotated[float, number(0.01, 1000, "KV/CM", "At which corona begins there.")],
    as_json: AsJson = False,
) -> None:
    """A conductor's margin against corona noise."""
    from lwmeter.substation.treatment.calculators import plant

    _show(plant.corona(field, onset), as_json)


def _ratio(one: float | None, other: float | None) -> float | None:
    return None if one is None or other is None else one / other


def _coefficients(option: str, text: str, least: float = 0) -> "Array":
    return bands(option, text, least, 1, "absorbers")


def _section(option: str, text: str) -> tuple[float, float]:
    """The perimeter and the area of a round or a rectangular duct."""
    try:
        sides = [float(side) for side in text.lower().replace("×", "x").split("x")]
    except ValueError:
        sides = []
    if len(sides) not in (1, 2) or not all(0.005 <= side <= 20 for side in sides):
        raise UserError(f"{option}: must be a diameter such as 0.4, or a size such as 0.6x0.3, in metres.")
    if len(sides) == 1:
        return math.pi * sides[0], math.pi * sides[0] ** 2 / 4
    return 2 * sum(sides), math.prod(sides)


def _with_flow(sheet: "Worksheet", flow: float | None, area: float, use: Use | None) -> "Worksheet":
    from lwmeter.substation.treatment.calculators import silencers

    if flow:
        silencers.check_flow(sheet, flow / 3600 / area, use)
    elif use:
        raise UserError("--use needs --flow.")
    return sheet


def _show(sheet: "Worksheet", as_json: bool) -> None:
    from lwmeter.cli.views import treatment

    if as_json:
        terminal.print_json(sheet.as_json())
    else:
        treatment.show_worksheet(sheet)
