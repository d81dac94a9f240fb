"""Numbers on the command line: one in a range, or one for each octave."""

from typing import TYPE_CHECKING, Any

import typer

from lwcore.acoustics.bands import OCTAVES
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.substation.model.spectra import Array


def number(low: float, high: float, unit: str, help: str) -> Any:
    """An option from `low` to `high`. Typer's own range lets "nan" through."""

    def check(value: float | tuple[float, ...] | None) -> Any:
        for each in value if isinstance(value, tuple) else (value,):
            if each is not None and not low <= each <= high:
                raise typer.BadParameter(f"{each:g} is not a number from {low:g} to {high:g}.")
        return value

    return typer.Option(metavar=unit, help=help, callback=check)


def bands(option: str, text: str, low: float, high: float, *families: str) -> "Array":
    """One value for all octaves, eight with commas between them, or an Annex D entry of these `families`."""
    import numpy as np

    from lwmeter.readers.problems import quoted
    from lwmeter.substation.model import annex_d

    if entry := annex_d.find(text, families):
        return entry.bands
    try:
        values = [float(part) for part in text.replace("，", ",").split(",")]
    except ValueError:
        values = []
    if len(values) in (1, len(OCTAVES)) and all(low <= value <= high for value in values):
        return np.ones(len(OCTAVES)) * values
    or_entry = f", or {annex_d.described(families)}" if families else ""
    raise UserError(
        f"{option}: {quoted(text)} must be a number from {low:g} to {high:g}, "
        f"or eight for 63 Hz to 8 kHz with commas between them{or_entry}."
    )


def exactly_one(**options: object) -> None:
    """Refuses unless one of these options is given, and only one."""
    if sum(value is not None for value in options.values()) != 1:
        raise UserError(f"Give one of {_spelled(options, ' or ')}, and only one.")


def together(**options: object) -> None:
    """Refuses if some of these options are given, but not all."""
    if len({value is None for value in options.values()}) > 1:
        raise UserError(f"{_spelled(options, ' and ')} go together.")


def _spelled(options: dict[str, object], separator: str) -> str:
    return separator.join(f"--{name.replace('_', '-')}" for name in options)
