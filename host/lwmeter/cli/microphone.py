"""`lwmeter microphone`: fit the meter's equaliser to a microphone's own calibration curve."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lwmeter.cli.options.cable import Port, say
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.audio.equaliser import Equaliser, Floats

_SHOWN = (31.5, 50, 63, 125, 250, 500, 1000, 2000, 4000, 6300, 8000, 10_000, 12_500, 16_000)
_TOLERANCE = 1.0  # dB: all that class 1 allows a whole instrument from 40 Hz to 4 kHz


def command(
    curve: Annotated[Path, typer.Argument(help="Text or CSV: a frequency in Hz and a level in dB a line.")],
    correction: Annotated[
        bool, typer.Option("--correction", help="The levels are what to add, not the microphone's response.")
    ] = False,
    send: Annotated[bool, typer.Option("--send", help="Put the equaliser on the meter.")] = False,
    port: Port = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the meter's setting as JSON.")] = False,
) -> None:
    """Fit the meter's equaliser to a calibration curve."""
    import numpy as np

    from lwmeter.audio.equaliser import fit
    from lwmeter.link import configure
    from lwmeter.readers.microphone_curve import BAND_RANGE, read
    from lwmeter.shipped import firmware

    points = read(curve)
    hertz = np.array([point.hertz for point in points])
    response = np.array([-point.level if correction else point.level for point in points])
    response -= np.interp(np.log(1000), np.log(hertz), response)
    equaliser = fit(hertz, response)
    if firmware.module("meter.settings").check({"microphone": equaliser.setting()}):
        raise UserError(f"{curve}: this response is too uneven for the meter's equaliser.")

    left = _error_left(hertz, response, equaliser)
    worst = f"{left.max():.1f} dB, at {hertz[left.argmax()]:g} Hz"
    if as_json:
        terminal.print_json(equaliser.setting())
    else:
        _print_table(hertz, response, equaliser)
        print(f"\nThe largest error left from {BAND_RANGE[0]} to {BAND_RANGE[1]} Hz is {worst}.")
    if left.max() > _TOLERANCE:
        if _error_left(hertz, -response, fit(hertz, -response)).max() <= min(_TOLERANCE, left.max() / 2):
            meant = "a response" if correction else "corrections (--correction)"
            advice = f"With the signs reversed it would fit: check whether its levels are {meant}."
        else:
            advice = "It shapes only the bass roll-off and the treble, so that error stays in the readings."
        say(
            f"warning: {curve}: the equaliser cannot follow this curve, and is off by {worst}. {advice}",
            stderr=True,
        )
    if send:
        configure(port, {"microphone": equaliser.setting()})
        say("The equaliser is on the meter. Calibrate it again before you measure.", stderr=as_json)
    elif not as_json:
        say("Nothing was sent. Add --send to put this equaliser on the meter.")


def _error_left(hertz: "Floats", response: "Floats", equaliser: "Equaliser") -> "Floats":
    from lwmeter.readers.microphone_curve import BAND_RANGE

    return abs(response + equaliser.response(hertz)) * ((hertz >= BAND_RANGE[0]) & (hertz <= BAND_RANGE[1]))


def _print_table(hertz: "Floats", response: "Floats", equaliser: "Equaliser") -> None:
    import numpy as np

    from lwmeter.cli.views.page import Page

    shown = [each for each in _SHOWN if hertz[0] <= each <= hertz[-1]]
    before = np.interp(np.log(shown), np.log(hertz), response)
    rows = [
        [f"{each:g}", *(f"{round(level, 1) + 0:+.1f}" for level in (own, added, own + added))]
        for each, own, added in zip(shown, before, equaliser.response(shown), strict=True)
    ]
    Page().table(">>>>", ("Hz", "Microphone", "Equaliser", "Left"), rows)
