"""Session files: starting one, telling what it is, and the room for more."""

from lwcore import NewerFormat
from lwcore.formats.records import job_record, start_record
from lwcore.formats.session import Session
from lwcore.inputs.readings import CHANNELS
from meter.storage import files, shelf
from meter.storage.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.inputs.job import Job
    from meter.boards import Board

# littlefs copies a file's last block to append to it, and may need a new pair of blocks for a folder.
_SPARE_BYTES = 5 * 4096
_RECORD_BYTES, _CHANNEL_BYTES = 190, 13


def begin(board: "Board", job: "Job") -> "tuple[Log, bytes]":
    """The next session, and its first two records. Nothing is written yet."""
    name = shelf.next_name(board.root)
    log, content = Log(name, shelf.path(board.root, name)), b""
    for record in (start_record(board.uid, board.now()), job_record(job)):
        content += log.session.encode(record)
        log.session.apply(record)
    return log, content


def create(root: str, log: Log, content: bytes) -> None:
    """The file appears with that content, or not at all."""
    shelf.mark(root, log.name)
    files.write(log.path, content)


def heading(root: str, name: str) -> Session:
    """A session as far as its start and its job; an empty one if they cannot be read."""
    from lwcore.formats.replay import read_session

    try:
        with open(shelf.path(root, name), "rb") as file:
            return read_session((file.readline(), file.readline()))
    except (NewerFormat, OSError):
        return Session()


def room_for(root: str, filters: str) -> int:
    """How many more readings the flash holds, at the least."""
    return max(0, files.free_bytes(root) - _SPARE_BYTES) // (
        _RECORD_BYTES + _CHANNEL_BYTES * len(CHANNELS[filters])
    )
