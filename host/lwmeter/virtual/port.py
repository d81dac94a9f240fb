"""The virtual meter's serial port, and what a board's USB driver does with its bytes.

The chip's console is not the port itself, so that the port outlives a reset, and because the Unix port's
REPL would flush a terminal at every change of mode.
"""

import os
import secrets
import socket
import time
from abc import ABC, abstractmethod
from collections.abc import Collection
from contextlib import suppress

from lwmeter.link import protocol_sim

_CTRL_A = b"\x01"
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
_UNREAD_SECONDS = 2.0  # output that nobody reads for this long is dropped
_MOST_CALLERS = 8  # that have not given the key yet


class Port(ABC):
    name: str

    def __init__(self) -> None:
        self.transcript = bytearray()
        self.to_laptop = bytearray()
        self._last_taken = 0.0
        self.restart()

    @property
    @abstractmethod
    def fds(self) -> list[int]:
        """What to wait for."""

    @abstractmethod
    def serve(self, ready: Collection[int]) -> bool:
        """Deal with those of `fds` that are readable. True if the laptop has sent something."""

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def _send(self, data: bytearray) -> int: ...

    def restart(self, *, raw: bool = False, deaf: float = 0.0) -> None:
        """The chip has been reset: into the raw REPL if `raw`, and hearing nothing for `deaf` seconds."""
        self.to_chip = bytearray(_CTRL_A if raw else b"")
        self._unwanted = bytearray() if raw else None  # the friendly banner, which a board would not print
        self._deaf_until = time.monotonic() + deaf

    @property
    def left_raw_repl(self) -> bool:
        """Whether the chip's last words acknowledged a soft reset from the raw REPL."""
        return self.transcript.endswith(b">OK\r\n")

    def print(self, data: bytes) -> None:
        """Queue what the chip has printed."""
        if self._unwanted is not None:
            self._unwanted += data
            if _RAW_BANNER not in self._unwanted:
                return
            data = bytes(self._unwanted[self._unwanted.index(_RAW_BANNER) :])
            self._unwanted = None
        if not self.to_laptop:
            self._last_taken = time.monotonic()
        self.to_laptop += data
        self.transcript += data

    def write(self) -> None:
        """Pass on as much of the queued output as the laptop's end takes."""
        try:
            del self.to_laptop[: self._send(self.to_laptop)]
            self._last_taken = time.monotonic()
        except BlockingIOError:
            if time.monotonic() - self._last_taken > _UNREAD_SECONDS:
                self.to_laptop.clear()

    def _hear(self, data: bytes) -> None:
        if time.monotonic() >= self._deaf_until:
            self.to_chip += data


class SerialPort(Port):
    """A pseudo-terminal, which any program can open as it would a board."""

    def __init__(self) -> None:
        import tty  # Windows has none

        super().__init__()
        # Holding the far end open too lets clients come and go.
        self.fd, self._far_end = os.openpty()
        tty.setraw(self._far_end)
        os.set_blocking(self.fd, False)
        self.name = os.ttyname(self._far_end)

    @property
    def fds(self) -> list[int]:
        return [self.fd]

    def serve(self, ready: Collection[int]) -> bool:
        if self.fd in ready:
            self.read()
        return self.fd in ready

    def read(self) -> None:
        self._hear(os.read(self.fd, 4096))

    def close(self) -> None:
        os.close(self.fd)
        os.close(self._far_end)

    def _send(self, data: bytearray) -> int:
        return os.write(self.fd, data)


class SocketPort(Port):
    """The far end of `link.protocol_sim`. It takes one client at a time, whose first line must be the key."""

    def __init__(self) -> None:
        super().__init__()
        self._key = secrets.token_hex(8)
        self._door = socket.create_server((protocol_sim.HOST, 0))
        self._door.setblocking(False)
        self._callers: dict[socket.socket, bytes] = {}  # with what each has said so far
        self._client: socket.socket | None = None
        self.name = protocol_sim.name(self._door.getsockname()[1], self._key)

    @property
    def fds(self) -> list[int]:
        return [each.fileno() for each in self._sockets]

    def serve(self, ready: Collection[int]) -> bool:
        if self._client and self._client.fileno() in ready:
            if heard := _received(self._client):
                self._hear(heard)
                return True  # a caller waits until the client has had its say: it may be about to leave
            self._client.close()
            self._client = None
        for caller in [each for each in self._callers if each.fileno() in ready]:
            self._question(caller)
        if self._door.fileno() in ready:
            self._admit()
        return False

    def close(self) -> None:
        for each in self._sockets:
            each.close()

    @property
    def _sockets(self) -> list[socket.socket]:
        return [self._door, *self._callers, *filter(None, [self._client])]

    def _admit(self) -> None:
        with suppress(OSError):  # it has left again
            caller = self._door.accept()[0]
            self._callers[caller] = b""
            caller.setblocking(False)
            caller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if len(self._callers) > _MOST_CALLERS:
            oldest = next(iter(self._callers))
            del self._callers[oldest]
            oldest.close()

    def _question(self, caller: socket.socket) -> None:
        wanted, more = self._key.encode() + b"\n", _received(caller)
        said = self._callers.pop(caller) + more
        if more and len(said) < len(wanted) and b"\n" not in said:
            self._callers[caller] = said
            return
        if secrets.compare_digest(said, wanted):
            with suppress(OSError):
                caller.send(protocol_sim.BUSY if self._client else protocol_sim.WELCOME)
            self._client = self._client or caller
        if caller is not self._client:
            caller.close()

    def _send(self, data: bytearray) -> int:
        with suppress(ConnectionError):
            if self._client:
                return self._client.send(data)
        return len(data)


def _received(line: socket.socket) -> bytes:
    """Empty if the other end has gone."""
    try:
        return line.recv(4096)
    except OSError:
        return b""
