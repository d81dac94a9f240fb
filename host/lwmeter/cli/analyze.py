"""`lwmeter analyze`: the levels of a recording."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lwmeter.cli.options.common import AsJson
from lwmeter.cli.options.recordings import Bands, BandsOption, Channel, Engine, EngineOption
from lwmeter.cli.views import recordings, terminal

if TYPE_CHECKING:
    from lwmeter.audio.levels import Level, Levels


_BAR_RANGE, _BAR_WIDTH = 60, 30  # dB, characters


def command(
    wav: Annotated[Path, typer.Argument(help="16, 24 or 32 bits, or floating point; 32 kHz and up.")],
    full_scale: Annotated[
        float | None,
        typer.Option(metavar="DB", help="The peak level of full scale, unless the file states it."),
    ] = None,
    bands: BandsOption = Bands.OCTAVE,
    engine: EngineOption = Engine.FLOAT,
    channel: Channel = None,
    as_json: AsJson = False,
) -> None:
    """Print the sound levels of a recording."""
    from lwmeter.audio import analyze

    levels = analyze(wav, full_scale, bands.value, channel, engine.value)
    recordings.warn_of(wav, levels.remarks)
    if levels.overload:
        recordings.warn(f"{wav}: overload: the signal reaches full scale, so the true levels may be higher")
    if levels.leq["Z"] is None:
        recordings.warn(f"{wav}: there is no signal in this channel")
    if as_json:
        terminal.print_json(_as_json(levels) | recordings.engine_as_json(engine))
    else:
        recordings.print_engine(engine)
        _print(levels)


def _broadband(levels: "Levels") -> "dict[str, Level]":
    return {
        **{f"L{weighting}eq": levels.leq[weighting] for weighting in "ACZ"},
        "LASmax": levels.slow_max["A"],
        "LASmin": levels.slow_min["A"],
        "LAFmax": levels.fast_max,
        "LAFmin": levels.fast_min,
        "LCpeak": levels.c_peak,
        **levels.percentiles,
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
