"""The virtual meter for a person to hold: what `lwmeter sim` and the app's page do."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError
from lwmeter.files import Kept, write_output
from lwmeter.readers import text
from lwmeter.shipped import micropython
from lwmeter.virtual import display, flash, script, sound
from lwmeter.virtual.meter import VirtualMeter
from lwmeter.virtual.scenes import Playback, Simulation


@dataclass(frozen=True)
class Script:
    path: Path
    keys: str


@dataclass(frozen=True)
class Played:
    shown: str  # the last screen and its facts, as `wait` takes them
    kept: list[Kept]


@contextmanager
def switched_on(
    scene: Simulation | Playback,
    folder: Path | None = None,
    interpreter: str | None = None,
    **options: Any,
) -> Iterator[VirtualMeter]:
    """A meter that runs in real time, with its flash in `folder` or else a new one. See `VirtualMeter`."""
    chosen = micropython.interpreter(interpreter).name  # refused before anything is written
    # A recording has its own microphone's noise in it already.
    microphone = sound.Microphone(own_noise=None) if isinstance(scene, Playback) else sound.Microphone()
    with (
        flash.held(folder) as held,
        VirtualMeter(
            held, scene=scene, microphone=microphone, realtime=True, interpreter=chosen, **options
        ) as meter,
    ):
        yield meter


def playback(
    source: Sequence[Path],
    background: Sequence[Path],
    reference: Sequence[Path],
    full_scale: float,
    channel: int | None = None,
) -> Playback:
    kinds = (source, background, reference)
    return Playback(*([sound.recorded(path, full_scale, channel) for path in paths] for paths in kinds))


def read_script(path: Path) -> Script:
    return Script(path, text.decode(text.read_bytes(path, text.MEGABYTE), path))


def play(meter: VirtualMeter, keys: Script, shots: Path) -> Played:
    """The script's pictures go into the folder `shots`, even if it fails later on."""
    try:
        meter.run(keys.keys)
    except script.ScriptError as error:
        raise UserError(f"{keys.path}, {error}") from error
    finally:
        pictures = meter.panel.shots.items()
        kept = [write_output(shots / f"{name}.png", display.png(frame)) for name, frame in pictures]
    return Played(script.shown(meter.panel), [each for each in kept if each])
