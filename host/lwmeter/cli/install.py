from typing import Annotated

import typer

from lwcore import VERSION
from lwmeter.cli.options.cable import Port, byte_progress, say


def command(
    board: Annotated[str, typer.Option(metavar="B", help="pico, esp32 or esp32-s3.")],
    port: Port = None,
) -> None:
    """Put the firmware on a board, or upgrade it.

    The board must run stock MicroPython. Sessions and settings stay.
    """
    from lwmeter.link import install, installing

    with byte_progress("Installing") as progress:
        report = install(board.lower(), port, progress)
    if report.former_main:
        say(f"The board's own main.py is now {report.former_main}.")
    say(
        f"lwmeter {VERSION} is running on {report.port} ({report.machine}): {report.files} files verified "
        f"({report.size // 1024} KiB), {len(report.copied)} copied, {len(report.removed)} old ones removed."
    )
    if report.heap < installing.HEAP_FOR_JOBS:
        say(
            f"warning: this board has {report.heap // 1000} KB of heap, which may do for the level meter but "
            "not for a job. Use a board with PSRAM, and MicroPython's SPIRAM build for it.",
            stderr=True,
        )
    say("Next: 'lwmeter settings' shows the wiring that it expects, and 'lwmeter selftest' tries it.")
