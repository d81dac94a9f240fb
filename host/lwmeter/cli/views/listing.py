"""The tests of a folder in the terminal."""

from pathlib import Path

from lwcore.findings import INVALID
from lwmeter.cli.views import page as _page
from lwmeter.cli.views.page import NOTHING, Cell, Page, figure, styled
from lwmeter.records.listing import Entry

_LONGEST_NAME = 40  # characters


def show(entries: list[Entry], folder: Path) -> None:
    page = Page()
    if not entries:
        page.prose(f"There is no session or job in {folder.resolve()}. `lwmeter sync` fetches the meter's.")
        return
    header = ("File", "Machine", "Method", "Date", "Result", "Verdict", "")
    page.table("<<<<<<<", header, (_row(entry, folder) for entry in entries))
    page.lines(f"{entry.problems[0]}{_further(entry)}" for entry in entries if entry.problems)


def _row(entry: Entry, folder: Path) -> list[Cell]:
    machine = entry.machine if len(entry.machine) <= _LONGEST_NAME else entry.machine[:_LONGEST_NAME] + "..."
    return [
        str(entry.path.relative_to(folder)),
        machine or NOTHING,
        entry.method or NOTHING,
        _page.minute(entry.date) or "unknown",
        _result(entry),
        _page.verdict(entry.verdict) if entry.verdict else styled("not computed", "red"),
        styled(", ".join(entry.remarks), "yellow"),
    ]


def _result(entry: Entry) -> str:
    for name, level in (("LWA", entry.LWA), ("LpA", entry.LpA_emission), ("LAeq", entry.LAeq)):
        if level is not None:
            return f"{name} {figure(level, entry.decimals, entry.standing or INVALID)} dB"
    if entry.points and entry.verdict != INVALID:
        return f"{entry.points.count(True)} of {len(entry.points)} pass"
    return NOTHING


def _further(entry: Entry) -> str:
    return f" (and {len(entry.problems) - 1} more)" if len(entry.problems) > 1 else ""
