"""MicroPython's raw REPL, for when main.py has ended: a meter that does not start can still be synced."""

from typing import Any

from lwmeter.shipped.cpython.runtime import Runtime

_ENTER, _LEAVE, _CANCEL, _END = b"\x01", b"\x02", b"\x03", b"\x04"
_ASK_TO_PASTE, _WILL_NOT_PASTE = b"\x05A", b"R\x00"
_BANNER = b"raw REPL; CTRL-B to exit\r\n>"
_PROMPT = b"\r\n>>> "  # only as a sign of life: nothing that is typed there runs


def serve(runtime: Runtime, names: dict[str, Any]) -> None:
    """Returns for a soft reset."""
    console, raw, command = runtime.console, False, b""
    while True:
        byte = console.read(1)
        if byte == _ENTER:
            console.write(_WILL_NOT_PASTE if command == _ASK_TO_PASTE else _BANNER)
            raw = True
        elif byte == _LEAVE:
            console.write(_PROMPT)
            raw = False
        elif byte == _END and command:
            _execute(runtime, command, names)
        elif byte == _END:
            console.write(b"OK\r\n" if raw else b"\r\n")
            return
        elif raw and byte != _CANCEL:
            command += byte
            continue
        command = b""


def _execute(runtime: Runtime, command: bytes, names: dict[str, Any]) -> None:
    runtime.console.write(b"OK")
    try:
        runtime.run(command, "<stdin>", names)
    except Exception as error:
        runtime.console.write(_END)
        runtime.sys.print_exception(error)
    else:
        runtime.console.write(_END)
    runtime.console.write(_END + b">")
