"""Changing values in a user's TOML file, without losing its comments or an edit that was made elsewhere."""

import codecs
import hashlib
import re
import threading
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError
from lwmeter.files import refuse_out_of_reach, write_atomically
from lwmeter.readers import spelling
from lwmeter.readers.job import EXAMPLE
from lwmeter.readers.text import read_bytes
from lwmeter.readers.toml import document
from lwmeter.readers.toml.place import STRING_OR_COMMENT, Keys, Layout

Changes = Mapping[Keys, Any]
"""New values by key. None removes one, and an index just past a list's end adds to it."""

_EXAMPLE_MARK = re.compile(rf"(?<=# ){EXAMPLE} [^:]*: ?")
_writing = threading.Lock()


class ChangedElsewhere(UserError):
    pass


def version(path: Path) -> str:
    """Tells one state of a file from another. Empty if there is no file."""
    refuse_out_of_reach(path)
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest() if path.exists() else ""
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}.") from error


def replace(path: Path, seen: str, content: bytes) -> None:
    """Write `content`, if the file is still of the version that was `seen`."""
    with _writing:
        if version(path) != seen:
            raise ChangedElsewhere(f"{path}: was changed elsewhere in the meantime, and is kept as it is.")
        write_atomically(path, content)


def update(path: Path, seen: str, changes: Changes) -> None:
    replace(path, seen, edited(read_bytes(path, document.MAX_BYTES), path, changes))


def edited(content: bytes, path: Path, changes: Changes) -> bytes:
    """The file's `content` with the changes in it: as UTF-8, with the line ends that it had."""
    import tomlkit

    text = _prepared(Layout(path, document.text_of(content, path), {}), changes)
    try:
        tables = tomlkit.parse(text)
        for keys, value in changes.items():
            _change(tables, keys, value)
    except (ValueError, TypeError, LookupError) as error:
        raise UserError(f"{path}: cannot be changed until its faults are put right: {error}.") from error
    changed = tomlkit.dumps(tables)
    if lost := _comments(text) - _comments(changed):  # with a table that was removed
        changed = "\n".join([changed.rstrip("\n"), *lost.elements(), ""])
    mark = codecs.BOM_UTF8 if content.startswith(codecs.BOM_UTF8) else b""
    return mark + changed.replace("\n", "\r\n" if b"\r\n" in content else "\n").encode()


def _prepared(layout: Layout, changes: Changes) -> str:
    """A value that is set is no example any more. One that goes is switched off, to leave its comment."""
    lines = layout.text.split("\n")
    for keys, value in changes.items():
        if number := layout.lines.get(keys):
            line = _EXAMPLE_MARK.sub("", lines[number - 1])
            is_plain = re.fullmatch(
                rf"""\s*{re.escape(str(keys[-1]))}\s*=(?!.*(\[[^]]*$|"{{3}}|'{{3}})).*""", line
            )
            lines[number - 1] = f"# {line}" if value is None and is_plain and _comments(line) else line
    return "\n".join(lines)


def _change(table: Any, keys: Keys, value: Any) -> None:
    name, *inner = keys
    if isinstance(name, int):
        is_there = name < len(table)
    else:
        band = spelling.band(name)
        name = next((key for key in table if band and spelling.band(key) == band), name)  # such as 1k
        is_there = name in table
    if inner and is_there and isinstance(table[name], dict | list):
        _change(table[name], tuple(inner), value)
        return
    if value is None:
        if is_there and not inner:
            del table[name]
        return
    for key in reversed(inner):
        value = [value] if isinstance(key, int) else {key: value}
    if isinstance(name, int) and not is_there:
        table.append(value)
    else:
        table[name] = value


def _comments(text: str) -> Counter[str]:
    return Counter(token.rstrip() for token in re.findall(STRING_OR_COMMENT, text) if token.startswith("#"))
