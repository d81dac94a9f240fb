"""The folder that syncs fill: which file in it, if any, is the copy of a file on the meter.

A file is never replaced, except by one that starts with all of its bytes.
"""

import itertools
import os
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from lwmeter.errors import UserError
from lwmeter.link.device import digest


class Place(NamedTuple):
    path: Path
    content: bytes | None
    """What is there: the meter's file or the start of it. None if the name is free."""


def local_name(meter: str, name: str) -> str:
    """A name that is safe on every system, whatever the meter sent, and that tells the meters apart."""
    stem, _, ending = name.rpartition(".")
    return f"{_tame(meter)}-{_tame(stem)}.{_tame(ending).lower()}"


class Archive:
    def __init__(self, folder: Path, meter: str) -> None:
        self._folder, self._meter = folder, meter
        self._taken: set[Path] = set()
        self._renamed: dict[str, Path] | None = None

    def place(self, name: str, size: int, sha256: Callable[[int], str]) -> Place:
        """Where the meter's file belongs. `sha256(n)` is the meter's hash of the file's first n bytes."""
        first = self._folder / local_name(self._meter, name)
        starts = []
        for number in itertools.count(1):
            path = first.with_stem(f"{first.stem}_{number}") if number > 1 else first
            if path in self._taken:
                continue
            if not os.path.lexists(path):
                break
            content = _read(path)
            if content is not None and len(content) <= size and digest(content) == sha256(len(content)):
                starts.append(Place(path, content))
        place = max(starts, key=lambda start: len(start.content or b""), default=None)
        if place is None and size and (renamed := self._others().pop(sha256(size), None)):
            place = Place(renamed, _read(renamed))
        place = place or Place(path, None)
        self._taken.add(place.path)
        return place

    def _others(self) -> dict[str, Path]:
        """By hash, the sessions and spot readings that a person has renamed. They need no second copy."""
        if self._renamed is None:
            paths = (
                path for path in self._folder.glob("*.lw[sr]") if not re.match(r"[0-9a-f]{6}-", path.name)
            )
            self._renamed = {digest(content): path for path in paths if (content := _read(path))}
        return self._renamed


def _read(path: Path) -> bytes | None:
    """None for what cannot be a copy. A link could lead a write out of the folder."""
    try:
        return path.read_bytes() if path.is_file() and not path.is_symlink() else None
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from error


def _tame(text: str) -> str:
    return re.sub(r"[^A-Za-z0-9-]+", "_", text)[:60]
