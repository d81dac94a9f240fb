"""Reading a stored session back, and summing its readings as they go by."""

import os

from lwcore import NewerFormat
from lwcore.inputs.job import JobError
from lwcore.walk.state import Walk
from meter.flows.waiting import Waiting
from meter.overlay import Overlay
from meter.screens import widgets
from meter.storage import shelf
from meter.storage.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from lwcore.formats.session import Session
    from meter.context import Context


def open_session(ctx: "Context", name: str) -> "tuple[Log, Walk] | None":
    """After saying what is wrong with it. None if nothing can be made of it."""
    log = Log(name, shelf.path(ctx.board.root, name))
    try:
        with Waiting(ctx) as waiting:
            walk = _laid_out(log)
            if walk:
                with Overlay():
                    _sum(log, walk, waiting)
                walk.update()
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


def _laid_out(log: Log) -> "Walk | None":
    """From the job alone, which is near the start. Reading and laying out would not fit together."""
    heading = Log(log.name, log.path).session
    with Overlay():
        _read_to_job(heading, log.path)
    return Walk(heading, Overlay) if heading.setup else None


def _read_to_job(session: "Session", path: str) -> None:
    from lwcore.formats.replay import replay

    with open(path, "rb") as file:
        any(session.setup for _ in replay(session, file))


def _sum(log: Log, walk: Walk, waiting: Waiting) -> None:
    from lwcore.formats.replay import replay

    with open(log.path, "rb") as file:
        walk.take_up(log.session, replay(log.session, _lines(file, os.stat(log.path)[6], waiting)))


def _lines(file: "Iterable[bytes]", size: int, waiting: Waiting) -> "Iterator[bytes]":
    done = 0
    for line in file:
        done += len(line)
        waiting.beat(done / size)
        yield line
