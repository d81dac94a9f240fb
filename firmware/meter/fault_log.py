"""crash.log, for the laptop to fetch. It is loaded only when there is something to write."""

from lwcore import VERSION
from meter import boards
from meter.storage import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from meter.boards import Board

LOG = boards.ROOT + "/crash.log"
LOG_BYTES = 4096  # one block of flash

_MARK = b"--- "  # starts an entry


def add(board: "Board | None", text: str, always: bool) -> None:
    """Unless `always`, a fault at every start is logged once a day, lest it push its cause out."""
    try:
        with open(LOG, "rb") as file:
            log = file.read()
    except OSError:
        log = b""
    when = (board and board.now()) or "date unknown"
    last = log[log.rfind(_MARK) :]
    if not always and last.startswith(_MARK + when.split("T")[0].encode()) and last.endswith(text.encode()):
        return
    entry = _MARK + f"{when}, lwmeter {VERSION}\n{text}".encode()
    while log and len(log) + len(entry) > LOG_BYTES:
        second = log.find(_MARK, 1)
        log = log[second:] if second > 0 else b""
    try:
        files.write(LOG, log + entry)
    except OSError:  # a full flash must not keep the meter from its job
        pass
