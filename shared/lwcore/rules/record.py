"""What a standard wants written down, and what a job records to no purpose."""

from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import RECORD, Evidence, Requirement
from lwcore.judging.terms import UNBREAKABLE
from lwcore.rules.reduction import is_reduced

# Job keys that only some methods have a use for.
POWER_LIMITS = "limit.LWA declared.LWA"
PRESSURE_LIMITS = "limit.LpA declared.LpA"
_OF_SOME_METHODS = (
    "limit.LWA limit.LpA declared.LWA declared.LpA work_station point site surface.outer_distance "
    "surface.points surface.clearance surface.contour_length surface.reduction_difference room_test.spread "
    "room_test.deviation reference_source.placement environment.correction"
)


class _Recorded(Requirement):
    """`keys` are the job's, with spaces between them. Of those that | joins, any one will do."""

    topic, severity = RECORD, UNBREAKABLE
    keys: str = ""

    def examine(self, test: Evidence) -> Outcome:
        choices = [key.split("|") for key in self.keys_for(test).split()]
        missing = [names[0] for names in choices if all(test.job.get(name) in (None, "") for name in names)]
        return Outcome(self).wants(*missing) if missing else Outcome(self).met()

    def keys_for(self, test: Evidence) -> str:
        return self.keys


class MachineRecorded(_Recorded):
    name = "machine_recorded"


class SiteRecorded(_Recorded):
    name = "site_recorded"


class InstrumentsRecorded(_Recorded):
    """Each one's model, maker and serial number, beside `keys`. A session names its own meter."""

    name = "instruments_recorded"

    def keys_for(self, test: Evidence) -> str:
        used = (
            ("instrument", not test.job.get("measurement.guided")),
            ("reference_source", test.plan.placements),
        )
        return "".join(f"{d}.model {d}.maker {d}.serial " for d, is_used in used if is_used) + self.keys


class PeopleRecorded(_Recorded):
    name = "people_recorded"

    def keys_for(self, test: Evidence) -> str:
        return "test.operator test.date|measurement.started test.place " + self.keys


class DataRecorded(Requirement):
    """The report prints the surface, the positions, every reading and each correction."""

    name, topic, severity = "data_recorded", RECORD, UNBREAKABLE

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).met() if test.result.has_figures else Outcome(self).wants("readings")


class AllUsed(Requirement):
    """A value that would bear on a rule of another method is not passed over in silence.

    The method always `uses` these keys. Whether it has a use for the others depends on its plan.
    """

    topic = RECORD
    uses: tuple[str, ...]

    def examine(self, test: Evidence) -> Outcome:
        job, plan, outcome = test.job, test.plan, Outcome(self)
        placed_so = job.get("reference_source.placement") == plan.placing
        by_plan = {
            "surface.outer_distance": plan.outer,
            "surface.clearance": plan.surface.shape == "full-box",
            "surface.reduction_difference": plan.spared or is_reduced(plan) or plan.reach > 1,
            "room_test.deviation": plan.correction,
            "reference_source.placement": placed_so or not plan.placements,
            "environment.correction": plan.correction,
        }
        for key in _OF_SOME_METHODS.split():
            if job.get(key) is not None and not (by_plan.get(key) or key in " ".join(self.uses).split()):
                outcome.breaks("key-unused", subject=key)
        return outcome
