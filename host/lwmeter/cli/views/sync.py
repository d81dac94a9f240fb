"""What a sync did, in the terminal."""

from collections.abc import Iterator

from lwcore import VERSION
from lwmeter.cli.views.terminal import plain
from lwmeter.link.syncing import Copy, SyncReport


def show(report: SyncReport, delete: bool) -> None:
    for line in _lines(report, delete):
        print(plain(line))


def _lines(report: SyncReport, delete: bool) -> Iterator[str]:
    for copy in report.sessions + report.spots:
        if copy.status != "unchanged" or copy.damage or delete:
            yield f"{copy.status:<10}{copy.path}{_remarks(copy, delete)}"
    if report.fault_log and report.fault_log.status != "unchanged":
        yield f"The meter has logged a fault: see {report.fault_log.path}"
    if delete and any(copy.unfinished and not copy.deleted for copy in report.sessions):
        yield "An unfinished session stays on the meter until its job is finished or ended there."
    yield _summary(report)
    if report.firmware not in (VERSION, None):
        yield f"It runs lwmeter {report.firmware}; 'lwmeter install' puts {VERSION} on it."


def _remarks(copy: Copy, delete: bool) -> str:
    remarks = [copy.damage, "copied whole"] if copy.damage else []
    if copy.unfinished and not copy.damage:
        remarks.append("unfinished")
    if delete:
        remarks.append("deleted from the meter" if copy.deleted else "kept on the meter")
    return f"  ({'; '.join(remarks)})" if remarks else ""


def _summary(report: SyncReport) -> str:
    statuses = [copy.status for copy in report.sessions + report.spots]
    counts = ", ".join(f"{statuses.count(s)} {s}" for s in ("new", "grown", "unchanged") if s in statuses)
    clock = "Its clock is set." if report.clock_set else "Its clock was not set: the firmware is not running."
    sessions = f"{counts}, verified" if counts else "no sessions"
    return f"Meter {report.meter} on {report.port}: {sessions}. {clock}"
