"""Noticing a meter when it is plugged in, and fetching its sessions."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from lwmeter.app.task import Progress, Task
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.link.syncing import SyncReport

_LOOK_SECONDS = 1.5


class Cable:
    def __init__(self, folder: Path) -> None:
        self.port: str | None = None  # of the board that is plugged in
        self.syncing: Task[SyncReport] | None = None  # the latest sync of that board
        self._folder = folder
        self._virtual: tuple[str, Path] | None = None
        self._in_use = threading.Lock()
        self._deciding = threading.RLock()
        self._closed = threading.Event()

    def watch(self) -> None:
        def keep_looking() -> None:
            while not self._closed.wait(_LOOK_SECONDS):
                self.look()

        threading.Thread(target=keep_looking, daemon=True).start()

    def look(self) -> None:
        """Sync a board that was not there at the last look."""
        with self._deciding:
            if self._in_use.locked():  # a board that is being set up comes and goes
                return
            port = self._virtual[0] if self._virtual else _plugged_in()
            if port != self.port:
                self.port, self.syncing = port, None
                self.sync()

    def sync(self) -> None:
        """Start to copy the sessions that the folder lacks. The meter keeps its own."""
        with self._deciding:
            if self.port and not (self.syncing and self.syncing.running):
                folder = self._virtual[1] if self._virtual else self._folder
                self.syncing = Task(lambda progress: self._sync(folder, progress))

    @contextmanager
    def held(self) -> Iterator[str | None]:
        """The cable for one user at a time. Gives the port for `link`'s functions; None has it looked for."""
        with self._in_use:
            yield self.port

    def plug(self, port: str, folder: Path) -> None:
        """Use a virtual meter in place of a real one. Its sessions go to a `folder` of their own."""
        self._virtual = port, folder
        self.look()

    def unplug(self) -> None:
        self._virtual = None
        self.look()

    def close(self) -> None:
        """A sync under way may finish, so that the meter is left running."""
        self._closed.set()
        if self.syncing:
            self.syncing.wait(10)

    def _sync(self, folder: Path, progress: Progress) -> "SyncReport":
        from lwmeter.link import sync

        with self.held() as port:
            return sync(port, folder, progress=progress)


def _plugged_in() -> str | None:
    """The port that LWMETER_PORT names if it is there, or else the one that can be a meter."""
    from serial.tools.list_ports import comports

    from lwmeter.link import ports

    if named := os.environ.get("LWMETER_PORT"):
        port = ports.full_name(named)
        is_there = "://" in port or os.path.lexists(port) or any(each.device == port for each in comports())
        return port if is_there else None
    try:
        return ports.find()
    except UserError:
        return None
