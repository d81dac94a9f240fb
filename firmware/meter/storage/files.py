"""Files that a power cut leaves either old or new, and the room that is left for them."""

import json
import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

FORMAT = 1
_EIO = 5


def names(folder: str, ending: str) -> "list[str]":
    try:
        return sorted(name for name in os.listdir(folder) if name.endswith(ending))
    except OSError:
        return []


def free_bytes(root: str) -> int:
    _, block_bytes, blocks, _, free = os.statvfs(_parent(root))[:5]  # a new meter has no `root` yet
    # littlefs counts each folder's blocks twice, so on a flash that is nearly full `free` wraps round.
    return int(block_bytes * free) if 0 <= free <= blocks else 0


def write(path: str, content: bytes) -> None:
    """littlefs renames atomically. Opening `path` itself would leave it empty if the power failed."""
    _make_folder(_parent(path))
    with open(path + ".new", "wb") as file:
        file.write(content)
    os.rename(path + ".new", path)
    _confirm(path, len(content))


def append(path: str, content: bytes) -> int:
    """littlefs commits it whole when the file is closed. Returns where in the file it starts."""
    with open(path, "ab") as file:
        file.write(content)
        size = file.tell()
    _confirm(path, size)
    return int(size) - len(content)


def save(path: str, values: "dict[str, Any]") -> None:
    write(path, json.dumps(dict(values, format=FORMAT)).encode())


def load(path: str) -> "dict[str, Any] | None":
    """What `save` wrote; None if there is no such file. ValueError if it is damaged or of a newer format."""
    try:
        with open(path, "rb") as file:
            values = json.load(file)
    except OSError:
        return None
    if not isinstance(values, dict) or values.pop("format", FORMAT) != FORMAT:
        raise ValueError("not a file of format 1")
    return values


def recall(path: str) -> "dict[str, Any]":
    """As `load`, for what the meter can do without: empty unless the file is there and sound."""
    try:
        return load(path) or {}
    except ValueError:
        return {}


def _confirm(path: str, size: int) -> None:
    """After a failed write littlefs may flush the old commit late, and so undo a new one with no error."""
    if os.stat(path)[6] != size:
        raise OSError(_EIO)


def _make_folder(path: str) -> None:
    try:
        os.stat(path)
    except OSError:
        _make_folder(_parent(path))
        os.mkdir(path)


def _parent(path: str) -> str:
    return path.rsplit("/", 1)[0] or "/"
