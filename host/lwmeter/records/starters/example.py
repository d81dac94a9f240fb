"""An example job for a method. The meter's questions say which keys it has, so that the two cannot differ."""

import copy
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from lwcore import methods
from lwcore.inputs.job import Job, JobError
from lwcore.plans.questions import Question

# A column that stays empty does no harm, so every sheet has room for bands.
_USUAL = Job({"source": {"length": 1.6, "width": 0.9, "height": 1.1}, "measurement": {"bands": "octave"}})


@cache
def _notes() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("methods.toml").read_text(encoding="utf-8"))


def title(method: str) -> str:
    return f"{methods.load(method).standard}: {_notes()[method]['title']}"


def offered(method: str) -> list[str]:
    """The keys worth knowing of, beyond those that the meter asks for."""
    return [*_notes()[method]["offered"], *_notes()["all"]["offered"]]


class Example:
    """The meter's questions, answered with `given` or else with made-up values."""

    def __init__(self, method: str, given: Mapping[str, Any]) -> None:
        self.job = Job({"method": method})
        self.given = given
        self.questions: dict[str, Question] = {}
        examples = Job(_notes()[method].get("examples", {}))
        for question in methods.questions(self.job):
            key = question.key
            self.questions[key] = question
            self.job.set(key, given.get(key, examples.get(key, _USUAL.get(key, question.default))))

    def is_needed(self, table: str, name: str) -> bool:
        """Whether nothing can be planned without this key."""
        data = copy.deepcopy(self.job.data)
        del data[table][name]
        try:
            methods.plan(Job(data))
        except JobError:
            return True
        return False
