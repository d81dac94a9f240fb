"""Reading a stored session back, and summing its readings as they go by."""

import os

from lwcore import NewerFormat
from lwcore.inputs.job import JobError
from meter.flows.judge import Turn
from meter.screens import widgets
from meter.storage import shelf
from meter.storage.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from lwcore.walk.state import Walk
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
    """In two turns, since the code that lays positions out does not fit beside a long walk's sums."""
    log = Log(name, shelf.path(ctx.board.root, name))
    with Turn(ctx):
        walk, has_more = _laid_out(log)
    if walk and has_more:
        log = Log(name, log.path)
        with Turn(ctx) as turn:
            _sum(log, walk, turn)
    return log, walk


def _laid_out(log: Log) -> "tuple[Walk | None, bool]":
    """From the job, which is near the start. And whether the file goes on after that."""
    from lwcore.formats.replay import replay
    from lwcore.walk.from_session import begin

    with open(log.path, "rb") as file:
        has_job = any(log.session.setup for _ in replay(log.session, file))
        has_more = bool(file.read(1))
    return begin(log.session) if has_job else None, has_more


def _sum(log: Log, walk: "Walk", turn: Turn) -> None:
    from lwcore.formats.replay import replay
    from lwcore.walk.from_session import take_up

    with open(log.path, "rb") as file:
        take_up(walk, log.session, replay(log.session, _lines(file, os.stat(log.path)[6], turn)))


def _lines(file: "Iterable[bytes]", size: int, turn: Turn) -> "Iterator[bytes]":
    done = 0
    for line in file:
        done += len(line)
        turn.beat(done / size)
        yield line
