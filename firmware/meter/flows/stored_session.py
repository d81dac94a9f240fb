"""Reading a stored session back, and summing its readings as they go by."""

import os

from lwcore import NewerFormat
from lwcore.inputs.job import JobError
from meter.flows.judge import Turn
from meter.screens import findings, widgets
from meter.storage import shelf
from meter.storage.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from lwcore.walk.state import Walk
    from meter.context import Context


def open_session(ctx: "Context", name: str) -> "tuple[Log, Walk] | None":
    """After saying what is wrong with it. None if nothing can be made of it."""
    log = Log(name, shelf.path(ctx.board.root, name))
    try:
        with Turn(ctx) as turn:
            walk = _replayed(log, turn)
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
        widgets.warning(ctx, "damaged", session=name, lines=findings.listed(log.session.damaged))
    return log, walk


def _replayed(log: Log, turn: Turn) -> "Walk | None":
    from lwcore.formats.replay import replay
    from lwcore.walk import outlook

    with open(log.path, "rb") as file:
        records = replay(log.session, _lines(file, os.stat(log.path)[6], turn))
        has_job = any(log.session.setup for _ in records)
        return outlook.begin(log.session, records) if has_job else None


def _lines(file: "Iterable[bytes]", size: int, turn: Turn) -> "Iterator[bytes]":
    done = 0
    for line in file:
        done += len(line)
        turn.beat(done / size)
        yield line
