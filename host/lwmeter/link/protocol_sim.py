"""The port of a virtual meter that has no terminal: sim://NUMBER/KEY. pyserial finds this module by its name.

It is a socket on this computer. Whoever reaches a meter's port can run code, so the meter asks for the key.
"""

import re
import socket

from serial.urlhandler import protocol_socket

from lwmeter.errors import UserError

HOST = "127.0.0.1"
WELCOME, BUSY = b"+", b"-"

_ANSWER_SECONDS = 10.0


def name(number: int, key: str) -> str:
    return f"sim://{number}/{key}"


class Serial(protocol_socket.Serial):  # type: ignore[misc]
    def open(self) -> None:
        self.logger = None
        self._socket = _connect(self.portstr)
        self._socket.setblocking(False)
        self.is_open = True

    def close(self) -> None:
        """pyserial's own then sleeps for 0.3 s."""
        if self.is_open:
            self.is_open = False
            self._socket.close()

    @property
    def in_waiting(self) -> int:
        """pyserial's own counts no further than 1."""
        try:
            return len(self._socket.recv(4096, socket.MSG_PEEK)) or 1  # at its end, so that a read finds it
        except BlockingIOError:
            return 0


def _connect(port: str) -> socket.socket:
    match = re.fullmatch(r"sim://([0-9]{1,5})/([0-9a-f]+)", port.lower())
    if not match or int(match[1]) > 0xFFFF:
        raise UserError(f"{port} is not the port of a virtual meter. Copy all of it from 'lwmeter sim'.")
    line = socket.socket()
    line.settimeout(_ANSWER_SECONDS)
    line.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    try:
        line.connect((HOST, int(match[1])))
        line.sendall(match[2].encode() + b"\n")
        answer = line.recv(1)
    except OSError:
        answer = b""
    if answer == WELCOME:
        return line
    line.close()
    if answer == BUSY:
        raise UserError(f"{port} is busy: another lwmeter has it open. Run the command again.")
    raise UserError(
        f"There is no virtual meter on {port}. Each start has a new port: copy it from 'lwmeter sim'."
    )
