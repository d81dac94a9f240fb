"""Jobs that are ready to start: those pushed from the laptop, and the last one."""

from meter.storage import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.inputs.job import Job

_SUFFIX = ".json"
_LAST = "/last-job.json"


def pushed(root: str) -> "list[str]":
    return [name[: -len(_SUFFIX)] for name in files.names(root + "/jobs", _SUFFIX)]


def label(root: str, name: str) -> str:
    return str(files.recall(f"{root}/jobs/{name}{_SUFFIX}").get("name") or name)


def load(root: str, name: str) -> "Job | None":
    """None if the file is damaged or of a newer format."""
    return _job_in(f"{root}/jobs/{name}{_SUFFIX}")


def has_last(root: str) -> bool:
    return isinstance(files.recall(root + _LAST).get("job"), dict)


def last(root: str) -> "Job | None":
    job = _job_in(root + _LAST)
    source = job.get("source") if job else None
    if isinstance(source, dict):  # the next machine of the row is like the last one, but it is not that one
        source.pop("serial", None)
    return job


def remember(root: str, job: "Job") -> None:
    files.save(root + _LAST, {"job": job.data})


def _job_in(path: str) -> "Job | None":
    from lwcore.inputs.job import Job  # which the home menu and the level meter do without

    tables = files.recall(path).get("job")
    return Job(tables) if isinstance(tables, dict) else None
