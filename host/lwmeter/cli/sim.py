"""`lwmeter sim`: the virtual meter, for a person or a script."""

import signal
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lwmeter.cli.views import terminal
from lwmeter.errors import UserError
from lwmeter.shipped import micropython

if TYPE_CHECKING:
    from lwmeter.virtual import VirtualMeter
    from lwmeter.virtual.scenes import Playback

Recordings = list[Path] | None

_SLOWEST, _FASTEST = 0.1, 1000


def command(
    flash: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Keep the meter's flash here. Without it, each run is a new meter."),
    ] = None,
    speed: Annotated[float, typer.Option(metavar="X", help="Times faster than real time.")] = 1.0,
    script: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Take the keys from a script, at full speed, and end.")
    ] = None,
    stay: Annotated[bool, typer.Option("--stay", help="Run on after the script.")] = False,
    shots: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the script's pictures.")
    ] = Path(),
    wav: Annotated[
        Recordings,
        typer.Option(metavar="FILE", help="Play this as the machine. Repeat it for more positions."),
    ] = None,
    background: Annotated[Recordings, typer.Option(metavar="FILE", help="Likewise, the background.")] = None,
    reference: Annotated[Recordings, typer.Option(metavar="FILE", help="And the reference source.")] = None,
    full_scale: Annotated[
        float | None, typer.Option(metavar="DB", help="The peak level of the recordings' full scale.")
    ] = None,
    channel: Annotated[int | None, typer.Option(help="Which of their channels, from 1.")] = None,
) -> None:
    """Run the virtual meter in the terminal.

    It has keys for its buttons, and a serial port for the other commands.
    """
    micropython.command()
    from lwmeter.cli.views import meter_console
    from lwmeter.virtual import VirtualMeter
    from lwmeter.virtual.scenes import Simulation
    from lwmeter.virtual.sound import Microphone

    if not _SLOWEST <= speed <= _FASTEST:
        raise UserError(f"--speed must be from {_SLOWEST} to {_FASTEST}, not {speed:g}.")
    keys = _read_script(script) if script else ""
    playing = wav or background or reference or full_scale is not None
    scene = _playback(wav, background, reference, full_scale, channel) if playing else Simulation()
    # A recording has its own microphone's noise in it already.
    microphone = Microphone(own_noise=None) if playing else Microphone()

    with (
        _flash_folder(flash) as folder,
        VirtualMeter(folder, scene=scene, microphone=microphone, realtime=True) as meter,
    ):
        if script:
            _play(meter, script, keys, shots)
            if not stay:
                return
        meter.set_speed(speed)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            if meter_console.is_interactive():
                meter_console.operate(meter, speed, lambda: scene.caption)
            else:
                _serve(meter)
        if flash is None and any(meter.data.glob("sessions/*")):
            print("This meter's flash is not kept. Next time, --flash DIR keeps it.", file=sys.stderr)


def _read_script(path: Path) -> str:
    from lwmeter.readers import text

    return text.decode(text.read_bytes(path, text.MEGABYTE), path)


def _playback(
    wav: Recordings,
    background: Recordings,
    reference: Recordings,
    full_scale: float | None,
    channel: int | None,
) -> "Playback":
    from lwmeter.virtual.scenes import Playback
    from lwmeter.virtual.sound import recorded

    if not wav or full_scale is None:
        raise UserError("To play recordings, give both --wav and --full-scale.")
    return Playback(
        *(
            [recorded(path, full_scale, channel) for path in paths or ()]
            for paths in (wav, background, reference)
        )
    )


@contextmanager
def _flash_folder(folder: Path | None) -> Iterator[Path]:
    import fcntl  # Windows has none

    if folder is None:
        with tempfile.TemporaryDirectory(prefix="lwmeter-") as temporary:
            yield Path(temporary)
        return
    mark = folder / ".lwmeter-flash"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Whoever is on the serial port may delete any file of a board's.
        if not mark.exists() and any(folder.iterdir()):
            raise UserError(f"{folder}: holds other files. The meter's flash needs a new or an empty folder.")
        lock = mark.open("w")
    except OSError as error:
        raise UserError(f"{folder}: cannot be the meter's flash: {error.strerror}.") from error
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise UserError(f"{folder}: another virtual meter is running on this flash.") from None
        yield folder


def _play(meter: "VirtualMeter", path: Path, keys: str, shots: Path) -> None:
    from lwmeter.files import write_atomically
    from lwmeter.virtual import ScriptError, display, script

    try:
        meter.run(keys)
    except ScriptError as error:
        raise UserError(f"{path}, {error}") from error
    finally:
        for name, frame in meter.panel.shots.items():
            write_atomically(shots / f"{name}.png", display.png(frame))
    print(terminal.plain(f"The script has ended. The meter shows {script.shown(meter.panel)}"))


def _serve(meter: "VirtualMeter") -> None:
    print(f"The virtual meter is on {meter.port}", flush=True)
    print("Its display and keys need a terminal. Ctrl-C switches it off.", file=sys.stderr)
    while True:
        time.sleep(0.5)
        meter.check()
