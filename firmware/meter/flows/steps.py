"""One step of a walk: the room, a calibration, or a reading from "stand here" to the record on flash.

Measuring and judging take turns in the heap: each is an overlay, and only the walk's plan and sums stay.
"""

# A walk's own objects outlive each turn, so their classes must be loaded outside one.
import lwcore.job
import lwcore.plan
import lwcore.stored
import lwcore.surfaces
import lwcore.tally
import lwcore.walk  # noqa: F401
import meter.storage.log  # noqa: F401
from lwcore.findings import INFO, WARNING
from lwcore.flags import OVERLOAD
from meter.flows.saving import saved
from meter.flows.waiting import Waiting
from meter.overlay import Overlay
from meter.screens import findings, position, signals, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.readings import Reading
    from lwcore.session import Record
    from lwcore.walk import Step, Walk
    from meter.context import Context
    from meter.storage.log import Log


class Guide:
    """Leads through the steps, and remembers what it has said so as not to say it at every position."""

    def __init__(self, ctx: "Context", log: "Log", walk: "Walk") -> None:
        self.log = log
        self.walk = walk
        self._ctx = ctx
        self._told = {finding.key for finding in walk.plan.findings if finding.severity != INFO}
        self._series: tuple[str, str] | None = None
        self._placement = 0
        self._battery_told = bool(ctx.low_battery())

    def take(self, step: "Step") -> bool:
        """True if the step is dealt with; False if the technician wants the menu."""
        if step.position is None:
            with Overlay():
                return self._measure_room() if step.kind == "room" else self._calibrate(step)
        answer = self._prepare(step)
        if answer == "skip":
            self.walk.skip(step)
        if answer != "ok":
            return answer == "skip"
        while position.microphone(self._ctx, self.walk.plan, step):
            reading = self._measure(step)
            if reading is True:
                return self._go_on_in_octaves()
            if reading and self._review(step, reading):
                with Overlay():
                    from lwcore.session_format import reading_record

                    return self.store(reading_record(reading), reading)
        return False

    def store(self, record: "Record", reading: "Reading | None" = None) -> bool:
        widgets.working(self._ctx)
        if not saved(self._ctx, lambda: self.log.add(record)):
            return False
        with Waiting(self._ctx):
            self.walk.update(reading)
        return True

    def tell_all(self) -> None:
        """What a change of the job has brought."""
        found = [finding for finding in self.walk.news if finding.key not in self._told]
        self._tell(found)
        self._told.update(finding.key for finding in found)

    def _tell(self, found: "list[Finding]") -> None:
        """A finding that spoils the whole test sounds the alarm each time, and is put in words once."""
        news = [finding for finding in found if finding.key not in self._told]
        if any(finding.severity not in (INFO, WARNING) and not finding.bands for finding in found):
            signals.trouble(self._ctx)
        findings.each(self._ctx, news)

    def _measure_room(self) -> bool:
        ctx, log, plan = self._ctx, self.log, self.walk.plan
        with Overlay():
            from meter.flows.room import measure

            done = measure(
                ctx,
                plan.filters,
                lambda record: saved(ctx, lambda: log.add(record)),
                log.session.decays(),
                plan.bands,
            )
            del measure
            ctx.unload_filters()
        with Waiting(ctx):
            self.walk.update()
        if done:
            self._told = {key for key in self._told if key[0] != "room-data-missing"}
            self.tell_all()
        return done

    def _calibrate(self, step: "Step") -> bool:
        from meter.flows import calibrate

        if step.kind == "calibration":
            outcome = calibrate.before_job(self._ctx, self.log, self.walk.plan.filters)
        else:
            outcome = calibrate.after_job(self._ctx, self.log, self.walk)
        if outcome == calibrate.SKIPPED:
            self.walk.skip(step)
        return outcome != calibrate.LEFT

    def _go_on_in_octaves(self) -> bool:
        """The third-octaves that were read so far are summed to octaves."""
        setup = self.log.session.setup
        job = dict(setup, measurement=dict(setup["measurement"], bands="octave"))
        return self.store({"type": "job", "job": job})

    def _prepare(self, step: "Step") -> "str | None":
        """Say what must be switched or moved before `step`. Answers "ok", "skip" or None."""
        ctx, plan = self._ctx, self.walk.plan
        volts = ctx.low_battery()
        if volts and not self._battery_told:
            self._battery_told = True
            widgets.warning(ctx, "battery", volts=volts)
        if self._series is None and not position.orientation(ctx, plan):
            return None
        if self._series != (step.kind, step.period):
            answer = position.series(ctx, plan, step)
            if answer != "ok":
                return answer
            self._series, self._placement = (step.kind, step.period), 0
        if self._placement != step.placement:
            if not position.reference_source(ctx, plan, step.placement):
                return None
            self._placement = step.placement
        return "ok"

    def _measure(self, step: "Step") -> "Reading | bool":
        ctx, before = self._ctx, self.log.session.calibrations.get("before")
        offset = before["offset"] / 100 if before else None  # the session's own, whatever came in a pause
        with Overlay():
            from meter.flows.reading import take

            try:
                return take(
                    ctx, self.walk.plan, step, position.title(ctx, step), position.facts(step), offset
                )
            finally:
                ctx.unload_filters()

    def _review(self, step: "Step", reading: "Reading") -> bool:
        """Whether the reading is accepted. What it would do to the test is told first."""
        ctx = self._ctx
        with Waiting(ctx, signal=True):
            outlook = self.walk.outlook(reading)
        found = [one for one in outlook if one.key not in self._told or _names(one, reading)]
        self._tell(found)
        selected = "repeat" if reading.flags & OVERLOAD else "accept"
        while True:
            answer = findings.review(
                ctx, position.title(ctx, step), reading, found, selected, position.facts(step)
            )
            if answer != "why":
                break
            findings.each(ctx, found)
        if answer == "accept":
            self._told.update(finding.key for finding in found)
        return answer == "accept"


def _names(finding: "Finding", reading: "Reading") -> bool:
    return finding.subject in (reading.kind, reading.period or None) and reading.position in finding.positions
