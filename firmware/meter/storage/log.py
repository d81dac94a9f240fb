"""A session and its file, kept in step. Its readings stay in the file."""

from lwcore.formats.session import Session
from meter.storage import files

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.formats.records import Record


class Log:
    def __init__(self, name: str, path: str) -> None:
        self.name = name
        self.path = path
        self.session = Session(self._line_at)

    def add(self, record: "Record") -> None:
        """When this returns, the record is on flash. After an OSError it may be tried again."""
        line = self.session.encode(record)
        self.session.apply(record, files.append(self.path, line) + line.startswith(b"\n"))

    def _line_at(self, place: int) -> bytes:
        with open(self.path, "rb") as file:
            file.seek(place)
            line: bytes = file.readline()
        return line
