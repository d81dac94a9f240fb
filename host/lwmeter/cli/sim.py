"""`lwmeter sim`: the virtual meter, for a person or a script."""

import signal
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lwmeter.cli.options.interpreter import Interpreter
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.virtual import VirtualMeter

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
    interpreter: Interpreter = None,
) -> None:
    """Run the virtual meter in the terminal.

    It has keys for its buttons, and a serial port for the other commands.
    """
    from lwmeter.cli.views import keyboard, meter_console
    from lwmeter.virtual import sim
    from lwmeter.virtual.scenes import Playback, Simulation

    if not _SLOWEST <= speed <= _FASTEST:
        raise UserError(f"--speed must be from {_SLOWEST} to {_FASTEST}, not {speed:g}.")
    keys = sim.read_script(script) if script else None
    scene: Playback | Simulation
    if wav and full_scale is not None:
        scene = sim.playback(wav, background or (), reference or (), full_scale, channel)
    elif wav or background or reference or full_scale is not None:
        raise UserError("To play recordings, give both --wav and --full-scale.")
    else:
        scene = Simulation()

    with sim.switched_on(scene, flash, interpreter) as meter:
        print(f"The firmware runs on {meter.interpreter}.", file=sys.stderr)
        if keys:
            played = sim.play(meter, keys, shots)
            for kept in played.kept:
                terminal.print_kept(kept)
            print(terminal.plain(f"The script has ended. The meter shows {played.shown}"))
            if not stay:
                return
        meter.set_speed(speed)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            if keyboard.is_interactive():
                meter_console.operate(meter, speed, lambda: scene.caption)
            else:
                _serve(meter)
        if flash is None and any(meter.data.glob("sessions/*")):
            print("This meter's flash is not kept. Next time, --flash DIR keeps it.", file=sys.stderr)


def _serve(meter: "VirtualMeter") -> None:
    print(f"The virtual meter is on {meter.port}", flush=True)
    print("Its display and keys need a terminal. Ctrl-C switches it off.", file=sys.stderr)
    while True:
        time.sleep(0.5)
        meter.check()
