"""The substation pages' slow work: one piece at a time, and none that nobody waits for any more."""

import hashlib
import threading
from collections.abc import Callable
from typing import Any

from flask import current_app

from lwmeter.app.desk import desk
from lwmeter.app.task import Progress, Task
from lwmeter.errors import UserError

Work = Callable[[Callable[[float], None]], Any]  # is given a function to tell the share that is done

PATIENCE = 0.5  # s that a page waits, before it shows progress instead
_KEPT = 8  # results
_LANES = 12
_STEPS = 1000


class Workshop:
    """A lane is one place on one open page. It wants the result that it asked for last."""

    def __init__(self) -> None:
        self._tasks: dict[str, Task[Any]] = {}  # the latest last
        self._wanted: dict[str, str] = {}  # by lane
        self._books, self._busy = threading.Lock(), threading.Lock()

    def start(self, lane: str, inputs: object, work: Work) -> str:
        """Returns the task's key. The same `inputs` are not worked through twice."""
        key = hashlib.sha256(repr(inputs).encode()).hexdigest()[:24]
        with self._books:
            others = [item for item in self._wanted.items() if item[0] != lane]
            self._wanted = dict([*others[-_LANES:], (lane, key)])
            task = self._tasks.pop(key, None) or Task(lambda progress: self._run(key, work, progress))
            spare = [old for old in self._tasks if old not in self._wanted.values()]
            for old in spare[:-_KEPT]:
                del self._tasks[old]
            self._tasks[key] = task
        task.wait(PATIENCE)
        return key

    def task(self, key: str) -> Task[Any]:
        if (task := self._tasks.get(key)) is None:
            raise UserError("That result is no longer kept. Load the page again.")
        return task

    def close(self) -> None:
        with self._books:
            self._wanted, tasks = {}, list(self._tasks.values())
        for task in tasks:
            task.wait(2)

    def _run(self, key: str, work: Work, progress: Progress) -> Any:
        def tell(share: float) -> None:
            with self._books:
                if key not in self._wanted.values():
                    self._tasks.pop(key, None)
                    raise UserError("This gave way to a later calculation.")
            progress(round(share * _STEPS), _STEPS if share else 0)

        with self._busy:
            tell(0)
            return work(tell)


_making = threading.Lock()


def workshop() -> Workshop:
    """That of the app which is answering."""
    with _making:
        if "workshop" not in current_app.extensions:
            current_app.extensions["workshop"] = Workshop()
            desk().closing.callback(current_app.extensions["workshop"].close)
    found: Workshop = current_app.extensions["workshop"]
    return found
