"""Running MicroPython commands over a serial port, through mpremote's transport."""

import contextlib
import io
import re
import secrets
import struct
import time
from collections.abc import Iterator
from typing import Any

import serial
from mpremote.transport import TransportError
from mpremote.transport_serial import SerialTransport

from lwmeter.errors import UserError
from lwmeter.link import ports

ANSWER_SECONDS = 10.0  # opening the port resets many ESP32 boards, which are then deaf for 2 s or more
SILENCE_SECONDS = 6.0  # within one command
KNOCK_SECONDS = 0.25

_CTRL_A, _CTRL_C, _CTRL_D = b"\x01", b"\x03", b"\x04"
_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
_TRIES_TO_OPEN = 4  # a port that is new or just closed may be busy for a moment
_GENTLE_SHARE = 0.4  # of ANSWER_SECONDS, without Ctrl-C
_NO_SPACE = 28  # littlefs's number, whatever the laptop's system calls it
_LINE_FAULTS: tuple[type[Exception], ...] = (TransportError, OSError, ValueError, struct.error)
with contextlib.suppress(ImportError):  # Windows has none
    import termios

    _LINE_FAULTS += (termios.error,)

serial.protocol_handler_packages.append("lwmeter.link")  # where pyserial then finds protocol_sim


class LinkLost(Exception):
    """The cable was pulled, the board was reset, or bytes were garbled. A new connection may do better."""


class BoardError(Exception):
    """A command raised an exception on the board. The message is the traceback's last line."""

    @property
    def errno(self) -> int | None:
        match = re.match(r"OSError: (?:\[Errno )?(-?\d+)", str(self))
        return int(match[1]) if match else None

    @property
    def explanation(self) -> str:
        if self.errno == _NO_SPACE:
            return "the meter's flash is full. 'lwmeter sync --delete' makes room."
        return f"the board reports {self}"


class _Transport(SerialTransport):  # type: ignore[misc]
    _unread = b""

    def read_until(self, min_num_bytes: int, ending: bytes, timeout: float = 0, **_: Any) -> bytes:
        """All up to `ending`, or what came before the board fell silent for `timeout`.

        mpremote's own takes one byte a call, sleeps 10 ms whenever none is there, and waits for ever on a
        device that talks without end.
        """
        timeout = timeout or SILENCE_SECONDS
        data = self._unread
        start = heard = time.monotonic()
        while ending not in data and time.monotonic() < min(heard + timeout, start + 5 * timeout):
            if more := self.serial.read(self.serial.in_waiting or 1):
                data, heard = data + more, time.monotonic()
        before, found, self._unread = data.partition(ending)
        return before + found


class Wire:
    """An open port. After `enter`, its far end is in the raw REPL: MicroPython's own, or the meter's."""

    def __init__(self, port: str) -> None:
        self.port = port
        for _ in range(_TRIES_TO_OPEN):
            with contextlib.suppress(*_LINE_FAULTS):
                self._transport = _Transport(port, timeout=KNOCK_SECONDS)
                return
            time.sleep(KNOCK_SECONDS)
        raise UserError(ports.why_not(port))

    def enter(self, *, soft_reset: bool = False) -> None:
        """Knock until the board answers. A `soft_reset` frees its heap before anything has to run.

        Ctrl-C comes only once Ctrl-A alone has failed for a while. The meter needs none, and in a board that
        is just booting it would stop the firmware before it has started.
        """
        start = time.monotonic()
        heard = False
        with self._line():
            self._transport.serial.write_timeout = SILENCE_SECONDS
            while (waited := time.monotonic() - start) < ANSWER_SECONDS:
                interrupt = _CTRL_C if waited > _GENTLE_SHARE * ANSWER_SECONDS else b""
                self._transport.serial.write(b"\r" + interrupt + _CTRL_A)
                answer = self._transport.read_until(1, _BANNER, KNOCK_SECONDS)
                heard |= bool(answer)
                if answer.endswith(_BANNER):
                    self._transport.serial.timeout = SILENCE_SECONDS
                    if soft_reset:
                        self.soft_reset()
                    self._skip_old_answers()
                    return
        raise UserError(
            f"{self.port} {'answers, but not as MicroPython does' if heard else 'does not answer'}. "
            "If it is another device, name the meter's port with --port. If it is the meter, switch it off "
            "and on. A new board needs MicroPython first."
        )

    def run(self, code: str, seconds: float = 0) -> bytes:
        """What `code` prints. It may be silent for `seconds`, if that is longer than usual."""
        with self._line():
            output, failure = self._transport.exec_raw(code, timeout=max(seconds, SILENCE_SECONDS))
        if failure:
            raise BoardError(failure.decode(errors="replace").strip().rpartition("\n")[2])
        return bytes(output)

    def soft_reset(self) -> None:
        with self._line():
            self._transport.serial.write(_CTRL_D)
            self._expect(b"soft reboot")
            self._expect(_BANNER[:-1])

    def leave(self, restart: bool) -> None:
        """Leave the raw REPL. MicroPython's own REPL then needs a `restart` to run main.py again."""
        with contextlib.suppress(LinkLost), self._line():
            if restart:
                # It would take Ctrl-B for a part of a command that was cut off.
                self._transport.serial.write(_CTRL_C)
            self._transport.exit_raw_repl()
            if restart:
                self._expect(b">>> ")
                self._transport.serial.write(_CTRL_D)
            self._transport.serial.flush()

    def close(self) -> None:
        for close in (self._transport.close, self._transport.serial.close):  # the first fails once unplugged
            with contextlib.suppress(*_LINE_FAULTS):
                close()

    def _skip_old_answers(self) -> None:
        """A slow board answers every knock, so read on to the answer to something new."""
        token = secrets.token_hex(4).encode()
        self._transport.serial.write(b"print('%s',end='')\x04" % token)
        while not (answer := self._expect(_CTRL_D)).endswith(token + _CTRL_D):
            if b"MemoryError" in answer:
                raise BoardError("MemoryError")
        self._expect(_CTRL_D)

    def _expect(self, ending: bytes) -> bytes:
        if not (answer := self._transport.read_until(1, ending)).endswith(ending):
            raise LinkLost("it stopped answering")
        return answer

    @contextlib.contextmanager
    def _line(self) -> Iterator[None]:
        try:
            with contextlib.redirect_stdout(io.StringIO()):  # mpremote prints what it did not expect
                yield
        except (TransportError, struct.error) as error:
            raise LinkLost("it stopped answering") from error
        except _LINE_FAULTS as error:
            raise LinkLost("the port went away") from error
