import math
import sys
from typing import Annotated

import typer

from lwcore import VERSION
from lwmeter.cli.options.cable import Port, byte_progress, say

_SHORT_OF = {
    "level": "this board cannot measure at all, which takes {} KB.",
    "octave": "this board is a level meter only. A job takes {} KB.",
}
_MORE_HEAP = {
    "esp32": "For more, use a Pico, an ESP32-S3, or a board with PSRAM and MicroPython's SPIRAM build.",
    "pico": "For more, remove any boot.py from it, or use a Pico without Wi-Fi or a Pico 2.",
}


def command(
    board: Annotated[
        str, typer.Option(metavar="B", help="pico (also for a Pico W), pico2, esp32 or esp32-s3.")
    ],
    port: Port = None,
) -> None:
    """Put the firmware on a board, or upgrade it.

    The board must run stock MicroPython. Sessions and settings stay.
    """
    from lwmeter.link import install

    with byte_progress("Installing") as progress:
        report = install(board.lower(), port, progress, _goes_on)
    if report.former_main:
        say(f"The board's own main.py is now {report.former_main}.")
    say(
        f"lwmeter {VERSION} is running on {report.port} ({report.machine}): {report.files} files verified "
        f"({report.size // 1024} KiB), {len(report.copied)} copied, {len(report.removed)} old ones removed."
    )
    has = f"{report.heap // 1000} KB of heap"
    if "third" in report.jobs:
        say(f"With {has} it walks jobs in octaves and in third-octaves.")
    else:
        lacking = next(work for work in _SHORT_OF if report.heap < report.needs[work])
        limit = _SHORT_OF[lacking].format(math.ceil(report.needs[lacking] / 1000))
        remedy = _MORE_HEAP["esp32" if "ESP32" in report.machine else "pico"]
        say(f"warning: with {has} {limit} {remedy}", stderr=True)
    say("Next: 'lwmeter settings' shows the wiring that it expects, and 'lwmeter selftest' tries it.")


def _goes_on(heap: int, needed: int) -> bool:
    """With nobody there to answer, it says so and goes on."""
    say(
        f"warning: this board has {heap // 1000} KB of heap, and lwmeter {VERSION} takes "
        f"{math.ceil(needed / 1000)} KB for a job. After the upgrade it is a level meter only, so "
        "finish a job that is under way first. Its sessions stay, and still sync.",
        stderr=True,
    )
    return not sys.stdin.isatty() or typer.confirm("Upgrade it?", err=True)
