"""The demo in a terminal: the meter's display over a progress bar, and the result beside the truth."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Group
from rich.live import Live
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

from lwmeter.cli.views import result, terminal
from lwmeter.cli.views.meter_console import is_plain, screen
from lwmeter.cli.views.page import NOTHING, Page, figure
from lwmeter.virtual.bench import Panel
from lwmeter.virtual.demo import STEPS, Demo, Truth

_DOING = {"sync": "Syncing", "report": "Writing the report", "done": "Done"}


@contextmanager
def watching() -> Iterator[Callable[[str, Panel], None]]:
    """Gives the `watch` of `demo.run`."""
    console = terminal.console(stderr=True)
    bar = Progress(BarColumn(30), TaskProgressColumn(), TextColumn("{task.description}"), console=console)
    task = bar.add_task("", total=None)
    told = [(STEPS[0], Panel())]

    def picture() -> Group:
        step, panel = told[-1]
        doing, done, total = _walked(panel)
        bar.update(
            task,
            description=_DOING.get(step, doing),
            completed=total - 1 + STEPS.index(step) if step in _DOING else done,
            total=total - 1 + len(_DOING),
        )
        visible = console.is_terminal and not is_plain(console) and step != "done"
        return Group(screen(panel.frame, small=True), bar) if visible else Group(bar)

    try:
        with Live(get_renderable=picture, console=console, refresh_per_second=8):
            yield lambda step, panel: told.append((step, panel))
    finally:
        console.print()


def show(demo: Demo) -> None:
    def error(truth: Truth) -> str:
        return NOTHING if truth.measured is None else f"{truth.measured - truth.simulated:+.1f} dB"

    result.show(demo.test)
    print()
    page = Page()
    rows = [[each.name, figure(each.measured), figure(each.simulated), error(each)] for each in demo.truths]
    page.table("<>>>", ("", "Measured", "Simulated", "Error"), rows)
    facts = {"Ran on": demo.interpreter, "Session": demo.session, "Report": demo.report.path}
    page.table("<<", (), [(name, str(fact)) for name, fact in facts.items()])


def _walked(panel: Panel) -> tuple[str, int, int]:
    """What the technician is doing, the readings taken, and those needed."""
    history = list(panel.history)
    needed = max((facts["total"] for screen, facts in history if screen == "summary"), default=1)
    places = [facts for screen, facts in history if screen == "position"]
    if not places:
        return "Setting up and calibrating", 0, needed
    doing = f"Measuring: {places[-1]['kind']}, position {places[-1]['position']}"
    return doing, len(places) - 1, max(needed, len(places))
