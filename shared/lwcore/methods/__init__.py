"""The methods, and the three things that are done with one: ask, plan and judge.

A method is a module here with its requirements and its calculation. Its questions and its positions are the
module of lwcore.layouts that it names. Each part is imported when it is used, since the meter has room for
one at a time.
"""

import sys

from lwcore.job import Job, JobError
from lwcore.turns import Stay

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator
    from typing import Any, Protocol

    from lwcore.background import Rule
    from lwcore.findings import Finding
    from lwcore.plan import Key, Plan
    from lwcore.questions import Question
    from lwcore.readings import Reading, Readings
    from lwcore.requirements import Requirement
    from lwcore.result import Result
    from lwcore.sums import Sums
    from lwcore.tally import Tally
    from lwcore.turns import Turn

    class Method(Protocol):
        STANDARD: str
        LAYOUT: str
        BACKGROUND: Rule

        def requirements(self) -> Iterator[Requirement]: ...
        def calculate(self, plan: Plan, sums: Sums) -> Result: ...


NAMES = (
    "gb4980", "gb4980-survey", "gb9068", "gb9068-hard-walled", "gb9068-reverberation", "gb21271",
    "gb21271-large", "gb16538", "iso3744", "iso3746", "gb12348", "transformer",
)  # fmt: skip
# What the set-up foretold, and the readings now tell.
_FORECASTS = ("k2-high", "k2-predicted", "reduction-unverified", "reduction-too-coarse", "reduction-shown")


def load(name: str) -> "Method":
    if name not in NAMES:
        raise JobError("method", "must be one of " + ", ".join(NAMES))
    method: Method = _imported("lwcore.methods." + name.replace("-", "_"))
    return method


def questions(job: Job) -> "Iterator[Question]":
    """What the meter asks to set a job up. Put each answer into `job` before taking the next question."""
    asking: Iterator[Question] = _imported("lwcore.layouts." + load(job.method).LAYOUT).questions(job)
    return asking


def lay_out(
    job: Job, readings: "Readings | None" = None, turn: "Turn" = Stay, checklist: bool = False
) -> "Plan":
    """The plan, with what the set-up alone shows. A sheet's `readings` tell what its job leaves unsaid."""
    from lwcore import requirements
    from lwcore.readings import Readings

    method = load(job.method)
    with turn():
        plan: Plan = _imported("lwcore.layouts." + method.LAYOUT).lay_out(job, readings or Readings())
    if checklist:
        plan.outcomes = {}
    requirements.examine(method, requirements.SET_UP, plan, turn)
    return plan


def sums_of(plan: "Plan", readings: "Readings", tallies: "dict[Key, Tally] | None" = None) -> "Sums":
    from lwcore.sums import Sums

    return Sums(plan, readings, load(plan.job.method).BACKGROUND, tallies)


def judge(laid_out: "Plan", sums: "Sums", doubts: "Iterable[Finding]" = (), turn: "Turn" = Stay) -> "Result":
    """Whatever can be computed, with the findings and the verdict. `doubts` are about the readings' file."""
    from lwcore import requirements

    method, plan = load(laid_out.job.method), laid_out.copy()
    plan.findings = laid_out.findings.copy(_FORECASTS)
    for doubt in doubts:
        plan.findings.add(doubt.code, doubt.severity, "", positions=doubt.positions)
        plan.whole = plan.whole and doubt.code != "session-unfinished"
    read = [len(sums.of(*series.key).marks) for series in plan.series if series.numbers is plan.numbers]
    plan.reach_to(1 + sum(end < max(read or (0,)) for end in plan.surface.ends))  # a tier that was begun
    result = method.calculate(plan, sums)
    requirements.examine(method, requirements.MEASURED, plan, turn, result)
    if plan.outcomes is not None:
        requirements.examine(method, requirements.PAPERWORK, plan, turn, result)
    from lwcore.verdict import conclude

    conclude(result)
    return result


def plan(job: Job, readings: "Iterable[Reading]" = ()) -> "Plan":
    """What the job needs, as far as the readings so far tell, with what the set-up alone shows."""
    taken = _sorted(readings)
    laid_out = lay_out(job, taken)
    if not len(taken):
        return laid_out
    needed = judge(laid_out, sums_of(laid_out, taken)).plan
    needed.findings = laid_out.findings
    return needed


def compute(job: Job, readings: "Iterable[Reading]", doubts: "Iterable[Finding]" = ()) -> "Result":
    """Lay out and judge at one go, with the whole checklist."""
    taken = _sorted(readings)
    laid_out = lay_out(job, taken, checklist=True)
    return judge(laid_out, sums_of(laid_out, taken), doubts)


def _sorted(readings: "Iterable[Reading]") -> "Readings":
    from lwcore.readings import Readings

    return readings if isinstance(readings, Readings) else Readings(readings)


def _imported(name: str) -> "Any":
    __import__(name)
    return sys.modules[name]
