"""What no reading can show. The tester answers for it, in the job's `answers`."""

from lwcore.findings import WARNING
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import TESTERS, Evidence, Requirement

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Literal

    Matter = Literal[
        "adverse_conditions", "askew", "basic_standard", "contour_distance", "hard_plane", "kind_of_noise",
        "mounting", "no_reflectors", "nominal_conditions", "observer", "other_equipment", "other_instruments",
        "outside_near_field", "plane_covers", "plane_half_wave", "plane_quiet", "pointing", "pump_box",
        "pump_load", "pump_mounting", "pump_set", "pump_warm", "rated_conditions", "reference_box",
        "resilient_mounts", "room_for_tones", "same_microphones", "source_defined", "steady_noise",
        "typical_cycle", "typical_operation",
    ]  # fmt: skip


class Asked(Requirement):
    """A subclass is a matter that has a figure, or that does not always apply."""

    topic, severity, asks_tester = TESTERS, WARNING, True

    def examine(self, test: Evidence) -> Outcome:
        return Outcome(self).testers_word(test.job)


class Tester(Asked):
    name: "Matter"


class Filters(Asked):
    name = "filters"

    def applies(self, test: Evidence) -> object:
        """With bands"""
        return test.plan.bands


class Calibrator(Asked):
    name = "calibrator"
    accuracy: float  # dB


class ReferenceStandard(Asked):
    name = "reference_standard"

    def applies(self, test: Evidence) -> object:
        """With a reference source"""
        return test.plan.placements


class PlaneExtends(Asked):
    name = "plane_extends"
    metres: float
