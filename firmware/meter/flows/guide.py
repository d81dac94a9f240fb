"""A walk with its file, and what the technician has been told, so that it is not said at every position."""

from lwcore.findings import INFO, WARNING
from meter.deep_copy import renew
from meter.flows import judge
from meter.flows.flash_writes import saved
from meter.screens import signals

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.formats.records import Record
    from lwcore.inputs.readings import Reading
    from lwcore.walk.state import Step, Walk
    from meter.context import Context
    from meter.storage.log import Log


class Guide:
    series: "tuple[str, str] | None" = None  # the last one that was announced
    placement = 0

    def __init__(self, ctx: "Context", log: "Log", walk: "Walk") -> None:
        self.ctx = ctx
        self.log = log
        self.walk = walk
        cut_in_room = log.session.has_decays and not log.session.last  # so its findings may be news
        said = () if cut_in_room else walk.laid_out.findings
        self.told = {finding.key for finding in said if finding.code != "room-data-missing"}
        self.battery_told = bool(ctx.low_battery())
        ctx.make_room = lambda: renew((self, walk, log.session), (ctx, log))

    def next(self) -> "Step | None":
        from lwcore.walk.itinerary import Itinerary

        return Itinerary(self.walk).next()

    def store(self, record: "Record", reading: "Reading | None" = None) -> bool:
        """False if the flash did not take it."""
        if not saved(self.ctx, lambda: self.log.add(record)):
            return False
        judge.update(self.ctx, self.walk, reading)
        return True

    def tell(self, found: "list[Finding]") -> None:
        """A finding that spoils the whole test sounds the alarm each time, and is put in words once."""
        from meter.screens import findings

        if any(finding.severity not in (INFO, WARNING) and not finding.bands for finding in found):
            signals.trouble(self.ctx)
        findings.each(self.ctx, [finding for finding in found if finding.key not in self.told])

    def tell_news(self) -> None:
        """What a change of the job has brought."""
        found = [finding for finding in self.walk.news if finding.key not in self.told]
        self.tell(found)
        self.told.update(finding.key for finding in found)
