"""Reading a stored session back, and summing its readings as they go by."""

import os

from lwcore import NewerFormat
from lwcore.inputs.job import JobError
from lwcore.walk.state import Walk
from meter.flows import judge
from meter.modules import NOT_FOR_LAYING_OUT, READING_RULES, SET_UP_RULES, Without
from meter.screens import widgets
from meter.screens.progress import Progress
from meter.storage import shelf
from meter.storage.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from meter.context import Context


def open_session(ctx: "Context", name: str) -> "tuple[Log, Walk] | None":
    """After saying what is wrong with it. None if nothing can be made of it."""
    try:
        log, walk = _replayed(ctx, name)
    except NewerFormat:
        widgets.warning(ctx, "newer", session=name)
        return None
    except JobError as error:
        from meter.screens import questions

        widgets.warning(ctx, "job", what=questions.title(ctx, error.key))
        return None
    except (ValueError, TypeError, KeyError, AttributeError):  # a job file that was edited by hand
        widgets.warning(ctx, "job-file")
        return None
    except OSError:
        walk = None
    if not walk:
        widgets.warning(ctx, "unreadable", session=name)
        return None
    if log.session.damaged:
        from meter.screens import findings

        widgets.warning(ctx, "damaged", session=name, lines=findings.listed(log.session.damaged))
    return log, walk


def _replayed(ctx: "Context", name: str) -> "tuple[Log, Walk | None]":
    """The job is laid out from the file's beginning. Then the readings are summed in one pass over it all."""
    log = Log(name, shelf.path(ctx.board.root, name))
    walk = Walk(log.session)
    with Progress(ctx) as progress, Without(NOT_FOR_LAYING_OUT):
        has_readings = _begin(log, walk, progress)
    if not log.session.setup:
        return log, None
    if has_readings:
        log = Log(name, log.path)
        with Progress(ctx) as progress, Without(SET_UP_RULES + READING_RULES):
            _sum(log, walk, progress)
    judge.update(ctx, walk)
    return log, walk


def _begin(log: Log, walk: Walk, progress: Progress) -> bool:
    """Whether it stopped at a reading."""
    from lwcore.formats.replay import replay
    from lwcore.walk.from_session import lay_out

    with open(log.path, "rb") as file:
        readings = replay(log.session, _lines(file, log, progress))
        stopped = any(reading and log.session.setup for reading in readings)
    if log.session.setup:
        lay_out(walk)
    return stopped


def _sum(log: Log, walk: Walk, progress: Progress) -> None:
    from lwcore.formats.replay import replay
    from lwcore.walk.from_session import take_up

    with open(log.path, "rb") as file:
        take_up(walk, log.session, replay(log.session, _lines(file, log, progress)))


def _lines(file: "Iterable[bytes]", log: Log, progress: Progress) -> "Iterator[bytes]":
    done, size = 0, os.stat(log.path)[6]
    for line in file:
        done += len(line)
        progress.beat(done / size)
        yield line
