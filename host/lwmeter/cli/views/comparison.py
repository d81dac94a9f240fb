"""Two tests side by side in the terminal."""

from lwcore.findings import UPPER_BOUND, VALID
from lwmeter.cli.views import page as _page
from lwmeter.cli.views.page import NOTHING, Cell, Page, figure, styled
from lwmeter.records.comparison import Change, Comparison
from lwmeter.records.measurement import LEAST

_BAR_WIDTH = 12  # characters on either side of no change


def show(compared: Comparison) -> None:
    page = Page()
    rows: list[list[Cell]] = []
    for label, test in zip(("First", "Second"), compared.tests, strict=True):
        facts = [str(test.path), test.machine, test.method, _page.minute(test.date)]
        rows.append([styled(label, "bold"), *facts, _page.verdict(test.result().verdict)])
    page.table("<<<<<<", (), rows)

    changes = [*compared.totals.items(), *compared.points.items()]
    changes += [(f"{band} Hz", change) for band, change in compared.bands.items()]
    largest = max([abs(change.difference or 0) for _, change in changes] + [3])
    rows = [
        [name, *_levels(change), _signed(change), _bar(page, change, largest)] for name, change in changes
    ]
    page.table("<>>><", ("dB", "First", "Second", "Change", ""), rows)
    page.prose(*compared.notes)


def _levels(change: Change) -> list[str]:
    return [figure(side.level, 1, side.verdict) for side in change]


def _signed(change: Change) -> str:
    """A change from or to an upper bound is a bound itself, and between two of them is not known."""
    if change.difference is None:
        return NOTHING
    digits = figure(abs(change.difference))
    digits = digits if float(digits) == 0 else ("+" if change.difference > 0 else "-") + digits
    marks = {(VALID, VALID): "{}", (VALID, UPPER_BOUND): "<= {}", (UPPER_BOUND, VALID): ">= {}"}
    marks |= {(VALID, LEAST): ">= {}", (LEAST, VALID): "<= {}"}
    return marks.get((change.first.verdict, change.second.verdict), "({})").format(digits)


def _bar(page: Page, change: Change, largest: float) -> Cell:
    """To the left if the second test is quieter."""
    if change.difference is None:
        return ""
    length = round(_BAR_WIDTH * abs(change.difference) / largest)
    bar = page.bar(length) if length else ""
    if change.difference < 0:
        return styled(bar.rjust(_BAR_WIDTH) + "|", "green")
    return styled(" " * _BAR_WIDTH + "|" + bar, "red" if bar else "")
