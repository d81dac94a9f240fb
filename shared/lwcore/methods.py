"""The way into the core: ask, plan and compute, by the name of a job's method."""

import sys

from lwcore.inputs.job import Job, JobError
from lwcore.inputs.readings import Readings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any

    from lwcore.findings import Finding
    from lwcore.inputs.readings import Reading
    from lwcore.judging.method import Checklist, Method
    from lwcore.judging.result import Result
    from lwcore.plans.plan import Plan
    from lwcore.plans.questions import Question

# Each method's name, the module with its METHOD, and the one with its `questions` and its `lay_out`.
_MODULES = (
    ("gb4980", "lwcore.standards.gb4980.engineering", "lwcore.standards.gb4980.positions"),
    ("gb4980-survey", "lwcore.standards.gb4980.survey", "lwcore.standards.gb4980.positions"),
    ("gb9068", "lwcore.standards.gb9068.free_field", "lwcore.standards.gb9068.free_field_positions"),
    ("gb9068-hard-walled", "lwcore.standards.gb9068.hard_walled", "lwcore.standards.gb9068.room_positions"),
    (
        "gb9068-reverberation",
        "lwcore.standards.gb9068.reverberation_room",
        "lwcore.standards.gb9068.room_positions",
    ),
    ("gb21271", "lwcore.standards.gb21271.sound_power", "lwcore.standards.gb21271.positions"),
    (
        "gb21271-large",
        "lwcore.standards.gb21271.large_pumps",
        "lwcore.standards.gb21271.large_pump_positions",
    ),
    ("gb16538", "lwcore.standards.gb16538.survey", "lwcore.standards.gb16538.positions"),
    ("iso3744", "lwcore.standards.iso3744.engineering", "lwcore.standards.iso3744.positions"),
    ("iso3746", "lwcore.standards.iso3746.survey", "lwcore.standards.iso3744.positions"),
    ("gb12348", "lwcore.standards.gb12348.survey", "lwcore.standards.gb12348.positions"),
    ("transformer", "lwcore.standards.transformer.sound_power", "lwcore.standards.transformer.positions"),
)
NAMES = tuple(row[0] for row in _MODULES)


def load(name: str) -> "Method":
    method: Method = _module(name, 1).METHOD
    return method


def questions(job: Job) -> "Iterator[Question]":
    """What the meter asks to set a job up. Put each answer into `job` before taking the next question."""
    asking: Iterator[Question] = _module(job.method, 2).questions(job)
    return asking


def lay_out(job: Job, readings: Readings | None = None, checklist: "Checklist | None" = None) -> "Plan":
    """The plan, with what the set-up alone shows. A sheet's `readings` tell what its job leaves unsaid."""
    plan: Plan = _module(job.method, 2).lay_out(job, readings or Readings())
    load(job.method).examine_set_up(plan, checklist)
    return plan


def plan(job: Job, readings: "Iterable[Reading]" = ()) -> "Plan":
    """What the job needs, as far as the readings so far tell, with what the set-up alone shows."""
    method, taken = load(job.method), _sorted(readings)
    laid_out = lay_out(job, taken)
    if not len(taken):
        return laid_out
    needed = method.judge(method.sums(laid_out, taken)).plan
    needed.findings = laid_out.findings
    return needed


def compute(job: Job, readings: "Iterable[Reading]", doubts: "Iterable[Finding]" = ()) -> "Result":
    """The result for a report, with its checklist. `doubts` are about the readings' file."""
    method, taken = load(job.method), _sorted(readings)
    checklist: Checklist = {}
    result = method.judge(method.sums(lay_out(job, taken, checklist), taken), doubts, checklist)
    method.examine_record(result, checklist)
    return result


def _sorted(readings: "Iterable[Reading]") -> Readings:
    return readings if isinstance(readings, Readings) else Readings(readings)


def _module(name: str, column: int) -> "Any":
    if name not in NAMES:
        raise JobError("method", "must be one of " + ", ".join(NAMES))
    module = _MODULES[NAMES.index(name)][column]
    __import__(module)
    return sys.modules[module]
