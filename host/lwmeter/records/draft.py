"""A job file as it is going to be: changed, checked, and only then written."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

from lwcore.inputs.job import Job
from lwmeter.files import free_name, store
from lwmeter.readers import job as job_file
from lwmeter.readers import picture
from lwmeter.readers.session import is_session
from lwmeter.readers.text import read_bytes
from lwmeter.readers.toml.document import MAX_BYTES
from lwmeter.records import editing, measurement
from lwmeter.records.editing import Changes
from lwmeter.records.starters import DetailsOf
from lwmeter.records.starters import job as starter

PICTURES = "pictures"  # the folder beside a job file


@dataclass(frozen=True)
class Draft:
    path: Path
    content: bytes
    version: str = ""  # of the file that it is to replace

    @classmethod
    def of(cls, test: Path, details_of: DetailsOf) -> Self:
        """A session is never changed: its draft is a job file beside it that names it."""
        test = job_of(test)
        if not is_session(test):
            version = editing.version(test)
            return cls(test, read_bytes(test, MAX_BYTES), version)
        recorded = measurement.load_plan(test).job
        text = starter.for_session(recorded, test.name, details_of(recorded))
        return cls(free_name(test.with_suffix(".toml")), text.encode())

    @classmethod
    def new(cls, path: Path, job: Job, sheet: str, details: Iterable[str] = ()) -> Self:
        return cls(path, starter.for_values(job, sheet, list(details)).encode())

    def changed(self, changes: Changes) -> Self:
        return replace(self, content=editing.edited(self.content, self.path, changes)) if changes else self

    def setup(self) -> measurement.Setup:
        return measurement.setup_of(job_file.read(self.path, self.content))

    def add_picture(self, name: str, content: bytes) -> str:
        """Copy a picture beside the job, and return what the job calls it. No other picture is replaced."""
        picture.decode(content, Path(name))
        return store(self.path.parent / PICTURES / name, content).relative_to(self.path.parent).as_posix()

    def save(self) -> None:
        """Raises `UserError` with all that is wrong with the job, and then writes nothing."""
        self.setup().checked_for_a_result()
        editing.replace(self.path, self.version, self.content)


def job_of(test: Path) -> Path:
    """The job file beside a session that names it; otherwise `test` itself."""
    if not is_session(test):
        return test
    beside = (path for path in sorted(test.parent.iterdir()) if path.name.startswith(test.stem))
    jobs = (path for path in beside if path.suffix == ".toml" and job_file.readings_of(path) == test.name)
    return next(jobs, test)
