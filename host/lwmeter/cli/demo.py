"""`lwmeter demo`: a whole test on the virtual meter."""

from pathlib import Path
from typing import Annotated

import typer

import lwmeter
from lwcore import methods
from lwcore.findings import INVALID
from lwmeter.cli.options.interpreter import Interpreter
from lwmeter.cli.views import terminal


def command(
    method: Annotated[str, typer.Option(metavar="M", help=f"One of {', '.join(methods.NAMES)}.")] = "gb4980",
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the session and the report.")
    ] = Path("lwmeter-demo"),
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    interpreter: Interpreter = None,
) -> None:
    """Walk a virtual meter round a simulated machine.

    Then sync it, compute, and write the report.
    """
    from lwmeter.cli.views import demo as view
    from lwmeter.virtual import demo

    demo.check(method, out, interpreter)
    with view.watching() as watch:
        done = demo.run(method, out, interpreter, watch)
    terminal.print_kept(done.report.kept)
    if as_json:
        terminal.print_json(
            {
                "session": str(done.session.resolve()),
                "report": str(done.report.path.resolve()),
                "simulated_LWA": done.simulated_LWA,
                "interpreter": done.interpreter.name,
                "result": lwmeter.compute(done.test),
            }
        )
    else:
        view.show(done)
    if done.report.verdict == INVALID:
        raise typer.Exit(1)
