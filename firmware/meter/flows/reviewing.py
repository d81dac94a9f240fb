"""After a reading: what it would do to the test, and whether to accept it."""

from lwcore.findings import INFO, WARNING
from lwcore.inputs.flags import OVERLOAD
from meter.screens import findings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.formats.records import Record
    from lwcore.inputs.readings import Reading
    from meter.context import Facts
    from meter.flows.steps import Guide


def review(
    guide: "Guide", reading: "Reading", outlook: "list[Finding]", title: str, facts: "Facts"
) -> "Record | None":
    """Its record, if it is accepted."""
    found = [one for one in outlook if one.key not in guide.told or _names(one, reading)]
    _tell(guide, found)
    selected = "repeat" if reading.flags & OVERLOAD else "accept"
    while (answer := findings.review(guide.ctx, title, reading, found, selected, facts)) == "why":
        findings.each(guide.ctx, found)
    if answer != "accept":
        return None
    from lwcore.formats.records import reading_record

    guide.told.update(finding.key for finding in found)
    return reading_record(reading)


def tell_news(guide: "Guide") -> None:
    """What a change of the job has brought."""
    found = [finding for finding in guide.walk.news if finding.key not in guide.told]
    _tell(guide, found)
    guide.told.update(finding.key for finding in found)


def _tell(guide: "Guide", found: "list[Finding]") -> None:
    """A finding that spoils the whole test sounds the alarm each time, and is put in words once."""
    if any(finding.severity not in (INFO, WARNING) and not finding.bands for finding in found):
        from meter.screens import signals

        signals.trouble(guide.ctx)
    findings.each(guide.ctx, [finding for finding in found if finding.key not in guide.told])


def _names(finding: "Finding", reading: "Reading") -> bool:
    return finding.subject in (reading.kind, reading.period or None) and reading.position in finding.positions
