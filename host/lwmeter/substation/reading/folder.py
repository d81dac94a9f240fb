"""The site files and drawings in a folder. It imports nothing heavy, so that a list of them comes at once."""

import os
import re
from contextlib import suppress
from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.readers.text import decode, read_bytes
from lwmeter.readers.toml.document import MAX_BYTES

DRAWING_ENDINGS = (".dxf", ".geojson")

_SITE = re.compile(r"^\s*(\[\[\s*source\s*\]\]|\[\s*drawing\s*\]|source\s*=\s*\[)", re.MULTILINE)


def find(folder: Path) -> list[Path]:
    """In it and below it."""
    found = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        paths = (Path(parent, name) for name in names if not name.startswith("."))
        found += [path for path in paths if path.is_file() and (is_drawing(path) or _is_site(path))]
    return sorted(found)


def is_drawing(path: Path) -> bool:
    return path.suffix.lower() in DRAWING_ENDINGS


def _is_site(path: Path) -> bool:
    with suppress(UserError):
        return path.suffix.lower() == ".toml" and bool(
            _SITE.search(decode(read_bytes(path, MAX_BYTES), path))
        )
    return False
