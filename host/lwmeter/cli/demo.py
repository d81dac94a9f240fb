"""`lwmeter demo`: a whole test on the virtual meter."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import lwmeter
from lwcore import methods
from lwcore.findings import INVALID
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError
from lwmeter.shipped import micropython

if TYPE_CHECKING:
    from lwmeter.virtual.bench import Panel
    from lwmeter.virtual.demo import Truth

_STEPS_AFTER_THE_WALK = 2


def command(
    method: Annotated[str, typer.Option(metavar="M", help=f"One of {', '.join(methods.NAMES)}.")] = "gb4980",
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="The folder for the session and the report.")
    ] = Path("lwmeter-demo"),
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Walk a virtual meter round a simulated machine.

    Then sync it, compute, and write the report.
    """
    _check(method, out)
    from lwmeter.virtual import demo
    from lwmeter.virtual.scenes import Simulation

    scene = Simulation()
    with demo.switched_on(scene) as meter, _watching(meter.panel) as next_step:
        demo.walk(meter, method)
        next_step("Syncing")
        session = demo.sync(meter, out)
        next_step("Writing the report")
        test, report = lwmeter.load(session), session.with_suffix(".html")
        lwmeter.report(test, report)
        next_step("Done")

    if as_json:
        terminal.print_json(
            {
                "session": str(session.resolve()),
                "report": str(report.resolve()),
                "simulated_LWA": scene.site.machine.LWA,
                "result": lwmeter.compute(test),
            }
        )
    else:
        from lwmeter.cli.views.result import show

        show(test)
        _show_ending(demo.truths(scene.site, test.result()), session, report)
    if test.result().verdict == INVALID:
        raise typer.Exit(1)


def _check(method: str, out: Path) -> None:
    """What would otherwise fail only after the walk."""
    from lwmeter.readers.problems import choices, quoted

    if method not in methods.NAMES:
        raise UserError(f"--method: {quoted(method)} is not a method. {choices(method, methods.NAMES)}")
    micropython.command()
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is a file" if out.is_file() else error.strerror
        raise UserError(f"{out}: cannot be the demo's folder: {cause}. Choose another with --out.") from error


@contextmanager
def _watching(panel: "Panel") -> Iterator[Callable[[str], None]]:
    """A progress bar under the meter's display. It follows the walk, and then each step that is named."""
    from rich.console import Group
    from rich.live import Live
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    from lwmeter.cli.views.meter_console import screen

    console = terminal.console(stderr=True)
    bar = Progress(BarColumn(30), TaskProgressColumn(), TextColumn("{task.description}"), console=console)
    task = bar.add_task("", total=None)
    steps: list[str] = []

    def picture() -> Group:
        doing, done, total = _walked(panel)
        bar.update(
            task,
            description=steps[-1] if steps else doing,
            completed=total - 1 + len(steps) if steps else done,
            total=total + _STEPS_AFTER_THE_WALK,
        )
        visible = console.is_terminal and not console.options.ascii_only and "Done" not in steps
        return Group(screen(panel.frame, small=True), bar) if visible else Group(bar)

    try:
        with Live(get_renderable=picture, console=console, refresh_per_second=8):
            yield steps.append
    finally:
        console.print()


def _walked(panel: "Panel") -> tuple[str, int, int]:
    """What the technician is doing, the readings taken, and those needed."""
    history = list(panel.history)
    needed = max((facts["total"] for screen, facts in history if screen == "summary"), default=1)
    places = [facts for screen, facts in history if screen == "position"]
    if not places:
        return "Setting up and calibrating", 0, needed
    doing = f"Measuring: {places[-1]['kind']}, position {places[-1]['position']}"
    return doing, len(places) - 1, max(needed, len(places))


def _show_ending(truths: "list[Truth]", session: Path, report: Path) -> None:
    from lwmeter.cli.views.page import NOTHING, Page, figure

    def error(truth: "Truth") -> str:
        return NOTHING if truth.measured is None else f"{truth.measured - truth.simulated:+.1f} dB"

    print()
    page = Page()
    rows = [[each.name, figure(each.measured), figure(each.simulated), error(each)] for each in truths]
    page.table("<>>>", ("", "Measured", "Simulated", "Error"), rows)
    page.table("<<", (), [("Session", str(session)), ("Report", str(report))])
