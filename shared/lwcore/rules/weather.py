"""Wind and rain. Speeds are in m/s."""

from lwcore.acoustics.levels import tenths
from lwcore.findings import WARNING
from lwcore.inputs.job import Job
from lwcore.inputs.room import is_indoors
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import SITE, Evidence, Requirement

_NO_WINDSCREEN = ("no", "none", "-", "/", "无", "否", "未使用")


class InWind(Requirement):
    topic = SITE

    def applies(self, test: Evidence) -> object:
        """Outdoors, or where the job gives a wind"""
        return test.job.get("environment.wind") is not None or not is_indoors(test.job)


class Wind(InWind):
    name = "wind"
    under: float

    def examine(self, test: Evidence) -> Outcome:
        speed, outcome = test.job.get("environment.wind"), Outcome(self)
        if speed is None:
            return outcome.wants("environment.wind")
        return (
            outcome.met() if tenths(speed) < tenths(self.under) else outcome.breaks("wind", speed, self.under)
        )


class Windscreen(Requirement):
    name, topic, unshown = "windscreen", SITE, WARNING

    def applies(self, test: Evidence) -> object:
        """Outdoors"""
        job = test.job
        return _in_the_open(job) or not (is_indoors(job) or job.get("environment.wind") == 0)

    def examine(self, test: Evidence) -> Outcome:
        """Silence on it warns only if the job gives a wind, or says that it is outdoors"""
        if _in_the_open(test.job):
            return needs_windscreen(Outcome(self), test.job, "windscreen-outdoors", 0)
        return (
            Outcome(self).met() if has_windscreen(test.job) else Outcome(self).wants("environment.windscreen")
        )


class Dry(Requirement):
    name, topic = "dry", SITE

    def applies(self, test: Evidence) -> object:
        """Outdoors"""
        return test.job.get("environment.precipitation") is not None or not is_indoors(test.job)

    def examine(self, test: Evidence) -> Outcome:
        wet = test.job.get("environment.precipitation")
        if wet is None:
            return Outcome(self).wants("environment.precipitation")
        return Outcome(self).breaks("precipitation") if wet else Outcome(self).met()


def has_windscreen(job: Job) -> bool | None:
    """By the job's flag, or by its description of one."""
    fitted, described = job.get("environment.windscreen"), job.get("instrument.windscreen")
    return described.lower() not in _NO_WINDSCREEN if fitted is None and described else fitted


def needs_windscreen(outcome: Outcome, job: Job, code: str, above: float) -> Outcome:
    fitted, speed = has_windscreen(job), job.get("environment.wind", 0)
    if fitted is None:
        return outcome.lacks(code, speed, above)
    return outcome.met() if fitted else outcome.breaks(code, speed, above)


def _in_the_open(job: Job) -> bool:
    return bool(job.get("environment.outdoors") or job.get("environment.wind"))
