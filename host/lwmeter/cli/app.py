"""`lwmeter app`: a folder of tests in the browser."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="The folder of tests.")] = Path(),
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="Of the address; 0 takes a free one.")
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open a folder of tests in the browser."""
    import webbrowser

    from lwmeter.app.server import Server

    with Server(folder, port) as server:
        print(f"lwmeter is open at {server.address}")
        print("Leave this window open while you work. Ctrl+C ends the app.", flush=True)
        if not no_browser:
            webbrowser.open(server.address)
        server.wait()
