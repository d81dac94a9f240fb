"""MicroPython's built-in modules: CPython's own where the two agree, and stand-ins where they differ."""

import calendar
import importlib
import json
import math
import platform
import sys
import time
import traceback
from collections.abc import Callable
from types import SimpleNamespace as Module
from typing import Any

from lwmeter.shipped.cpython import filesystem, framebuf
from lwmeter.shipped.cpython.console import Console

HEAP = 2 << 20  # CPython has no heap of a fixed size. This is what the Unix port is given

_ALIKE = (
    "array", "binascii", "cmath", "collections", "hashlib", "heapq", "io", "math", "random", "re", "struct",
)  # fmt: skip
_TICKS = 1 << 30  # after which they wrap, as on a board
_POLLIN = 1


def modules(files: filesystem.FileSystem, console: Console) -> dict[str, Any]:
    """A set of their own for one runtime, by name."""
    return {
        **{name: importlib.import_module(name) for name in _ALIKE},
        "errno": Module(**filesystem.ERRNO, errorcode={n: name for name, n in filesystem.ERRNO.items()}),
        "framebuf": framebuf,
        "gc": _gc(),
        "json": _json(),
        "micropython": _micropython(),
        "os": Module(sep="/", **{name: getattr(files, name) for name in filesystem.OS}),
        "select": Module(poll=lambda: _Poll(console), POLLIN=_POLLIN),
        "sys": _sys(console),
        "time": _time(console),
        "vfs": Module(),  # a board mounts its bundle with it, and here the modules are plain files
    }


def unchanged(value: Any) -> Any:
    return value


def _nothing(*_: Any) -> None:
    pass


def _gc() -> Module:
    ignored = dict.fromkeys(("collect", "enable", "disable", "threshold"), _nothing)
    return Module(**ignored, isenabled=lambda: True, mem_alloc=lambda: 0, mem_free=lambda: HEAP)


def _micropython() -> Module:
    ignored = (
        "alloc_emergency_exception_buf",
        "heap_lock",
        "heap_unlock",
        "kbd_intr",
        "mem_info",
        "opt_level",
    )
    return Module(
        **dict.fromkeys(ignored, _nothing),
        const=unchanged,
        native=unchanged,
        schedule=lambda function, argument: function(argument),
    )


def _json() -> Module:
    def dumps(value: Any, separators: tuple[str, str] | None = None) -> str:
        return json.dumps(value, separators=separators, ensure_ascii=False)

    def loads(text: Any) -> Any:
        return json.loads(text if isinstance(text, str) else bytes(text).decode())

    return Module(
        dumps=dumps,
        loads=loads,
        dump=lambda value, file, **options: file.write(dumps(value, **options)),
        load=lambda file: loads(file.read()),
    )


def _sys(console: Console) -> Module:
    stream = Module(buffer=console, write=console.write, read=lambda size: console.read(size).decode())

    def print_exception(error: BaseException, file: Any = stream) -> None:
        places = [
            f'  File "{frame.f_code.co_filename}", line {line}, in {frame.f_code.co_name}\n'
            for frame, line in traceback.walk_tb(error.__traceback__)
        ]
        file.write(f"Traceback (most recent call last):\n{''.join(places)}{type(error).__name__}: {error}\n")

    machine = f"virtual meter on {platform.python_implementation()}"
    return Module(
        argv=[],
        byteorder=sys.byteorder,
        exit=sys.exit,
        implementation=Module(name=sys.implementation.name, version=sys.version_info[:3], _machine=machine),
        maxsize=sys.maxsize,
        modules={},
        path=[],
        platform=sys.platform,
        print_exception=print_exception,
        stderr=stream,
        stdin=stream,
        stdout=stream,
        version=sys.version,
    )


def _time(console: Console) -> Module:
    def ticks(per_second: int) -> Callable[[], int]:
        return lambda: math.floor(time.perf_counter() * per_second) % _TICKS

    def gmtime(seconds: float | None = None) -> tuple[int, ...]:
        return tuple(time.gmtime(seconds))[:8]

    return Module(
        gmtime=gmtime,
        localtime=gmtime,  # a board knows no time zone
        mktime=calendar.timegm,
        sleep=console.sleep,
        sleep_ms=lambda ms: console.sleep(ms / 1e3),
        sleep_us=lambda us: console.sleep(us / 1e6),
        ticks_add=lambda start, more: (start + more) % _TICKS,
        ticks_cpu=ticks(1_000_000),
        ticks_diff=lambda end, start: (end - start + _TICKS // 2) % _TICKS - _TICKS // 2,
        ticks_ms=ticks(1000),
        ticks_us=ticks(1_000_000),
        time=lambda: int(time.time()),
        time_ns=time.time_ns,
    )


class _Poll:
    """Standard input is the only stream that there is to wait for."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._ready: list[tuple[Any, int]] = []

    def register(self, stream: Any, events: int = _POLLIN) -> None:
        self._ready = [(stream, _POLLIN)]

    def unregister(self, stream: Any) -> None:
        self._ready = []

    def poll(self, ms: int = -1, flags: int = 0) -> list[tuple[Any, int]]:
        return self._ready if self._console.has_input(ms / 1000 if ms >= 0 else None) else []

    ipoll = poll
