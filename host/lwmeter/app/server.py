"""The app as a web server on this computer alone."""

import logging
import secrets
import threading
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

from waitress.server import create_server

from lwmeter.app import guard
from lwmeter.app.application import create
from lwmeter.app.desk import Desk
from lwmeter.errors import UserError

_THREADS = 6  # as many as a browser opens connections


class Server:
    """Serves inside a `with` block."""

    def __init__(self, folder: Path, port: int = 0) -> None:
        self.desk = Desk(folder)
        token = secrets.token_urlsafe(24)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a request that waits is no fault
        try:
            server: Any = create_server(
                create(self.desk, token),
                host=guard.LOOPBACK,
                port=port,
                threads=_THREADS,
                ident="lwmeter",
                max_request_body_size=2 * guard.MAX_UPLOAD,
            )
        except OSError as error:
            raise UserError(
                f"Port {port} cannot be used: {error.strerror}. Leave --port out to take a free one."
            ) from error
        self._server = server
        self.address = f"http://{guard.LOOPBACK}:{self._server.effective_port}/?token={token}"
        self._thread = threading.Thread(target=self._server.run, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        self.desk.cable.watch()
        return self

    def wait(self) -> None:
        """Until Ctrl+C, which Windows delivers only to a wait that has a time limit."""
        with suppress(KeyboardInterrupt):
            while self._thread.is_alive():
                self._thread.join(0.5)

    def __exit__(self, *_: object) -> None:
        self.desk.close()
        self._server.task_dispatcher.shutdown()
        self._server.trigger.pull_trigger(lambda: self._server.asyncore.close_all(self._server._map))
        self._thread.join(2)
