"""The folder that a virtual meter has for its flash."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from lwmeter.errors import UserError

_MARK = ".lwmeter-flash"


@contextmanager
def held(folder: Path | None) -> Iterator[Path]:
    """`folder` for this meter alone, or with None one that is thrown away afterwards."""
    if folder is None:
        with tempfile.TemporaryDirectory(prefix="lwmeter-", ignore_cleanup_errors=True) as temporary:
            yield Path(temporary)
        return
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Whoever is on the serial port may delete any file of a board's.
        if not (folder / _MARK).exists() and any(folder.iterdir()):
            raise UserError(f"{folder}: holds other files. The meter's flash needs a new or an empty folder.")
        # SQLite's is the one lock in the standard library that works on every system and ends with a crash.
        lock = sqlite3.connect(folder / _MARK, timeout=0, check_same_thread=False)
    except (OSError, sqlite3.Error) as error:
        cause = getattr(error, "strerror", error)
        raise UserError(f"{folder}: cannot be the meter's flash: {cause}.") from error
    with closing(lock):
        try:
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorname == "SQLITE_BUSY":
                raise UserError(f"{folder}: another virtual meter is running on this flash.") from None
            raise UserError(f"{folder}: cannot be the meter's flash: {_MARK}: {error}.") from error
        yield folder
