"""One step of a walk: the room, a calibration, or a reading from "stand here" to the record on flash.

Directing, measuring, judging and reviewing take turns in the heap. Only the walk's plan and sums stay.
"""

# A walk's own objects outlive each turn, so their classes must be loaded outside one.
import lwcore.plan
import lwcore.stored
import lwcore.tally

import lwcore.findings
import lwcore.surfaces
import lwcore.walk  # noqa: F401
import meter.storage.log  # noqa: F401
from meter.flows.waiting import Waiting
from meter.overlay import Overlay
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.formats.records import Record
    from lwcore.inputs.readings import Reading
    from lwcore.walk.state import Step, Walk
    from meter.context import Context, Facts
    from meter.storage.log import Log


class Guide:
    """Leads through the steps, and remembers what it has said so as not to say it at every position."""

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

    def next(self) -> "Step | None":
        with Overlay():
            from lwcore.walk.itinerary import Itinerary

            return Itinerary(self.walk).next()

    def take(self, step: "Step") -> bool:
        """True if the step is dealt with; False if the technician wants the menu."""
        if step.position is None:
            self._compact()
            return self._prepare(step)
        while True:
            self._compact()
            where = self._direct(step)
            if not isinstance(where, tuple):
                return where
            reading = self._measure(step, *where)
            if reading is True:  # the third-octaves that were read so far are summed to octaves
                setup = self.log.session.setup
                job = dict(setup, measurement=dict(setup["measurement"], bands="octave"))
                return self.store({"type": "job", "job": job})
            stored = self._review(reading, *where) if reading else None
            if stored is not None:
                return stored

    def store(self, record: "Record", reading: "Reading | None" = None) -> bool:
        with Overlay():
            if not self._saved(record):
                return False
        with Waiting(self.ctx):
            self.walk.update(reading)
        return True

    def _compact(self) -> None:
        with Overlay():
            from meter.compacting import compact

            compact((self, self.walk, self.log.session), (self.ctx, self.log))

    def _saved(self, record: "Record") -> bool:
        from meter.flows.saving import saved

        return saved(self.ctx, lambda: self.log.add(record))

    def _prepare(self, step: "Step") -> bool:
        with Overlay():
            from meter.flows.preparing import prepare

            return prepare(self, step)

    def _direct(self, step: "Step") -> "tuple[str, Facts] | bool":
        with Overlay():
            from meter.flows.directing import direct

            return direct(self, step)

    def _measure(self, step: "Step", title: str, facts: "Facts") -> "Reading | bool":
        before = self.log.session.calibrations.get("before")
        offset = before["offset"] / 100 if before else None  # the session's own, whatever came in a pause
        widgets.working(self.ctx)
        with Overlay():
            from meter.flows.reading import take

            try:
                return take(self.ctx, self.walk.plan, step, title, facts, offset)
            finally:
                self.ctx.unload_filters()

    def _review(self, reading: "Reading", title: str, facts: "Facts") -> "bool | None":
        """Whether it is stored; None if it is to be repeated. What it would do to the test is told first."""
        with Waiting(self.ctx, signal=True):
            outlook = self.walk.outlook(reading)
        with Overlay():
            from meter.flows.reviewing import review

            record = review(self, reading, outlook, title, facts)
            return self.store(record, reading) if record else None
