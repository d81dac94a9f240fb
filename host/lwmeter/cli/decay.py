"""`lwmeter decay`: reverberation times from recordings."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lwmeter.cli.options.common import AsJson
from lwmeter.cli.options.recordings import Bands, BandsOption, Channel, Engine, EngineOption
from lwmeter.cli.views import recordings, terminal

if TYPE_CHECKING:
    from lwmeter.audio.decay_summary import BandTime


def command(
    wavs: Annotated[
        list[Path],
        typer.Argument(metavar="WAV...", help="Claps, bangs or stops of a steady noise. All are averaged."),
    ],
    bands: BandsOption = Bands.OCTAVE,
    engine: EngineOption = Engine.FLOAT,
    channel: Channel = None,
    as_json: AsJson = False,
) -> None:
    """Print a room's reverberation times from recordings."""
    from lwmeter.audio.decay import find_decays
    from lwmeter.audio.decay_summary import DOUBTS, summarise
    from lwmeter.text import Phrases

    words = Phrases("en", "decays")
    records = []
    for wav in wavs:
        found = find_decays(wav, bands.value, channel, engine.value)
        recordings.warn_of(wav, found.remarks)
        if not found.records:
            recordings.warn(f"{wav}: there is no decay in it: no sound dies away by 20 dB")
        records += [record | {"file": str(wav)} for record in found.records]
    times = summarise(records, bands.value)
    for doubt in DOUBTS.values() if records else ():
        if named := [band for band, time in times.items() if time.doubt == doubt]:
            why, remedy = (words.say(f"decays.{part}.{doubt}") for part in ("doubt", "remedy"))
            recordings.warn(f"{', '.join(named)} Hz: {why} {remedy}")
    if as_json:
        terminal.print_json(_as_json(times, records) | recordings.engine_as_json(engine))
    else:
        recordings.print_engine(engine)
        _print(times, records)


def _as_json(times: "dict[str, BandTime]", records: list[dict[str, Any]]) -> dict[str, Any]:
    def seconds(value: float | None) -> float | None:
        return None if value is None else round(value, 3)

    return {
        "bands": {
            band: {
                "T20": seconds(time.t20),
                "T30": seconds(time.t30),
                "decays": len(time.counted),
                "deviation": seconds(time.deviation),
                "doubt": time.doubt,
            }
            for band, time in times.items()
        },
        "decays": [{key: record[key] for key in ("file", "at", "source")} for record in records],
    }


def _print(times: "dict[str, BandTime]", records: list[dict[str, Any]]) -> None:
    def cell(value: float | None, doubt: str | None) -> str:
        return f"{'- ' if value is None else f'({value:.2f})' if doubt else f'{value:.2f} ':>9}"

    for number, record in enumerate(records, 1):
        source = "an impulse" if record["source"] == "impulse" else "a noise that stops"
        print(f"Decay {number}: {source} at {record['at']:.1f} s in {terminal.plain(record['file'])}")
    print(f"\n{'Hz':>7}{'T20, s':>9}{'T30, s':>9}{'Spread':>9}{'Decays':>8}")
    for band, time in times.items():
        cells = "".join(cell(value, time.doubt) for value in (time.t20, time.t30, time.deviation))
        print(f"{band:>7}{cells}{len(time.counted):>8}  {time.doubt or ''}".rstrip())
