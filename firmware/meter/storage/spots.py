"""The spot readings on flash, and spots.json: the highest number given out."""

import os

from lwcore.formats import spot
from meter.storage import files

_LONGEST = 16384  # bytes. A longer file is no spot reading


def names(root: str) -> "list[str]":
    """The newest first."""
    found = [name[: -len(spot.SUFFIX)] for name in files.names(root + "/spots", spot.SUFFIX)]
    return sorted(found, key=_number, reverse=True)


def next_name(root: str) -> str:
    """A number is never given twice, even after its file is deleted."""
    noted = files.recall(root + "/spots.json").get("highest")
    return f"{max([noted if isinstance(noted, int) else 0] + [_number(name) for name in names(root)]) + 1:04}"


def save(root: str, name: str, reading: spot.Spot) -> None:
    """The file appears whole or not at all. After an OSError it may be tried again under the same name."""
    files.save(root + "/spots.json", {"highest": _number(name)})
    files.write(_path(root, name), reading.encode())


def load(root: str, name: str) -> spot.Spot:
    """Raises ValueError or OSError."""
    with open(_path(root, name), "rb") as file:
        return spot.decode(file.read(min(os.stat(_path(root, name))[6], _LONGEST)))


def _path(root: str, name: str) -> str:
    return f"{root}/spots/{name}{spot.SUFFIX}"


def _number(name: str) -> int:
    return int(name) if name.isdigit() else 0
