"""`lwmeter analyze`: the levels of a recording."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lwmeter.cli.views import terminal

if TYPE_CHECKING:
    from lwmeter.audio.levels import Level, Levels


class Bands(StrEnum):
    OCTAVE = "octave"
    THIRD = "third"


class Engine(StrEnum):
    FLOAT = "float"
    METER = "meter"


_BAR_RANGE, _BAR_WIDTH = 60, 30  # dB, characters


def command(
    wav: Annotated[Path, typer.Argument(help="16, 24 or 32 bits, or floating point; 44.1 kHz and up.")],
    full_scale: Annotated[float, typer.Option(metavar="DB", help="The peak level of full scale.")],
    bands: Annotated[Bands, typer.Option(help="Octaves or third-octaves.")] = Bands.OCTAVE,
    engine: Annotated[
        Engine, typer.Option(help="'meter' runs the firmware's fixed-point chain on MicroPython.")
    ] = Engine.FLOAT,
    channel: Annotated[int | None, typer.Option(help="Which of several channels, from 1.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Print the sound levels of a recording."""
    from lwmeter.audio import analyze
    from lwmeter.audio.wav import Recording

    levels = analyze(wav, full_scale, bands.value, channel, engine.value)
    if Recording.open(wav, channel).cut_short:
        _warn(wav, f"the file is cut short; these are the levels of the {levels.seconds:.1f} s that it holds")
    if levels.overload:
        _warn(wav, "overload: the signal reaches full scale, so the true levels may be higher")
    if levels.leq["Z"] is None:
        _warn(wav, "there is no signal in this channel")
    if as_json:
        terminal.print_json(_as_json(levels))
    else:
        _print(levels)


def _warn(wav: Path, text: str) -> None:
    terminal.console(stderr=True).print(f"warning: {terminal.plain(wav)}: {text}", soft_wrap=True)


def _broadband(levels: "Levels") -> "dict[str, Level]":
    return {
        **{f"L{weighting}eq": levels.leq[weighting] for weighting in "ACZ"},
        "LASmax": levels.slow_max["A"],
        "LASmin": levels.slow_min["A"],
        "LAFmax": levels.fast_max,
        "LAFmin": levels.fast_min,
        "LCpeak": levels.c_peak,
    }


def _bands(levels: "dict[str, Level]") -> "dict[str, Level]":
    return {channel: level for channel, level in levels.items() if channel.isdigit()}


def _as_json(levels: "Levels") -> dict[str, Any]:
    def rounded(named: "dict[str, Level]") -> "dict[str, Level]":
        return {name: None if level is None else round(level, 2) for name, level in named.items()}

    return {
        "seconds": round(levels.seconds, 3),
        **rounded(_broadband(levels)),
        "overload": levels.overload,
        "bands": rounded(_bands(levels.leq)),
        "bands_Smax": rounded(_bands(levels.slow_max)),
        "bands_Smin": rounded(_bands(levels.slow_min)),
    }


def _print(levels: "Levels") -> None:
    def cell(level: "Level") -> str:
        return f"{'-' if level is None else format(level, '.1f'):>7}"

    print(f"Length {levels.seconds:7.1f} s")
    for name, level in _broadband(levels).items():
        print(f"{name:<7}{cell(level)} dB")
    bands = _bands(levels.leq)
    top = max((level for level in bands.values() if level is not None), default=0.0)
    print(f"\n{'Hz':>7}{'Leq':>7}{'Smax':>7}{'Smin':>7}")
    for name, level in bands.items():
        bar = "" if level is None else "#" * round(_BAR_WIDTH * (1 - (top - level) / _BAR_RANGE))
        cells = "".join(map(cell, (level, levels.slow_max[name], levels.slow_min[name])))
        print(f"{name:>7}{cells}  {bar}".rstrip())
