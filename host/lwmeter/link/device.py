"""A connected board: who it is, and its files."""

import ast
import base64
import binascii
import hashlib
import json
from collections.abc import Callable
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

from lwmeter.link.wire import BoardError, LinkLost, Wire

DATA = "/data"  # meter.boards.ROOT

_CHUNK = 1536  # its Base64 and the board's copies of that fit a fragmented heap

Progress = Callable[[int, int], None]
"""Is told the bytes done and the bytes in all."""


class Tally:
    def __init__(self, total: int, progress: Progress | None) -> None:
        self._done, self._total, self._progress = 0, total, progress

    def add(self, size: int) -> None:
        self._done += size
        if self._progress:
            self._progress(self._done, self._total)


class Device:
    def __init__(self, wire: Wire) -> None:
        self.wire = wire
        self.port = wire.port
        wire.run(_errands())
        about = self.call("identify")
        self.served: bool = about["served"]
        """Whether the meter's firmware answers, and not MicroPython's own REPL."""
        self.board: str | None = about["board"]
        """None unless the firmware runs and has set its board up."""
        self.firmware: str | None = about["firmware"]
        """The version of lwmeter that runs on it."""
        self.fault: str | None = about["fault"]
        """What has just made the firmware stop. It is about to start again."""
        self.uid: str = about["uid"]
        self.heap: int = about["heap"]
        """In bytes, with what an ESP32 can still add to it. Only the running firmware knows all of that."""
        self.python: str = about["python"]
        self.version: tuple[int, ...] = about["version"]
        self.mpy: int = about["mpy"]
        self.machine: str = about["machine"]

    def call(self, errand: str, *arguments: object, seconds: float = 0) -> Any:
        """Call a function of on_board.py."""
        request = f"{errand}(*{arguments!a})".encode()
        printed = self.wire.run(f"ask({request!r},{binascii.crc32(request)})", seconds)
        checksum, _, answer = printed.strip().rpartition(b"\n")[2].partition(b" ")
        if checksum != b"%d" % binascii.crc32(answer):
            raise LinkLost("its answer was garbled")
        return ast.literal_eval(answer.decode())

    def stop_app(self) -> None:
        """Needed before any change. The app starts afresh when the laptop leaves, and offers to resume."""
        self.wire.soft_reset()
        self.wire.run(_errands())

    def set_clock(self) -> None:
        """To the laptop's local time, if the firmware runs."""
        if self.board:
            self.call("set_clock", *datetime.now().timetuple()[:6])

    def entries(self, folder: str) -> dict[str, int | None]:
        """Sizes by name, None for a folder. A folder that does not exist is empty."""
        found = self.call("entries", _raw(folder))
        return {name.decode(errors="surrogateescape"): size for name, size in sorted(found)}

    def sha256(self, path: str, size: int) -> str:
        """Of the file's first `size` bytes."""
        return str(self.call("sha256", _raw(path), size))

    def read(
        self, path: str, size: int, known: bytes = b"", step: Callable[[int], None] | None = None
    ) -> bytes:
        """The file, checked against the board's own hash of it. Its `known` start is not fetched again."""
        content = bytearray(known)
        for start in range(len(known), size, _CHUNK):
            chunk = base64.b64decode(self.call("read", _raw(path), start, min(_CHUNK, size - start)))
            content += chunk
            if step:
                step(len(chunk))
        if digest(content) != self.sha256(path, size):
            raise LinkLost(f"{path} arrived garbled")
        return bytes(content)

    def read_json(self, path: str) -> dict[str, Any] | None:
        """None if there is no such file. ValueError if it is damaged."""
        folder, _, name = path.rpartition("/")
        size = self.entries(folder).get(name)
        if size is None:
            return None
        values = json.loads(self.read(path, size))
        if not isinstance(values, dict):
            raise ValueError("not a table")
        return values

    def write(self, path: str, content: bytes, step: Callable[[int], None] | None = None) -> None:
        """Afterwards the file is as it was before, or is all of `content`, read back from the flash."""
        try:
            self.call("begin", _raw(path))
            for start in range(0, len(content), _CHUNK):
                chunk = content[start : start + _CHUNK]
                self.call("append", base64.b64encode(chunk))
                if step:
                    step(len(chunk))
            if not self.call("finish", _raw(path), digest(content)):
                raise LinkLost(f"{path} arrived garbled")
        except BoardError:
            self.call("abandon", _raw(path))
            raise

    def remove(self, path: str, only_with_digest: str | None = None) -> bool:
        return bool(self.call("remove", _raw(path), only_with_digest))


def digest(content: bytes | bytearray) -> str:
    return hashlib.sha256(content).hexdigest()


def _raw(path: str) -> bytes:
    return path.encode(errors="surrogateescape")


@cache
def _errands() -> str:
    """on_board.py without what only readers need: every byte crosses the wire at each connection."""
    tree = ast.parse(Path(__file__).with_name("on_board.py").read_text(encoding="utf-8"))
    tree.body = [node for node in tree.body if isinstance(node, ast.Import | ast.FunctionDef)]
    for function in tree.body:
        if isinstance(function, ast.FunctionDef):
            function.body = function.body[1:] if ast.get_docstring(function) else function.body
            function.returns = None
            for argument in function.args.args:
                argument.annotation = None
    return ast.unparse(tree).replace("    ", " ")
