"""Where in a TOML file a key stands, so that a problem can name its line."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from lwmeter.readers.problems import Problems, quoted

Keys = tuple[str | int, ...]

_LONG_STRING = r'"""(?:[^\\]|\\[\s\S])*?(?:"{3,5}|\Z)' + r"|'''[\s\S]*?(?:'{3,5}|\Z)"
STRING_OR_COMMENT = _LONG_STRING + r"""|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*"""
_KEY = r"""[\w\-. \t"']+"""
_HEADER = re.compile(rf"\s*(\[\[?)({_KEY})\]\]?\s*(?:#.*)?")
_ASSIGNMENT = re.compile(rf"({_KEY})=(.*)")


class Layout:
    """A file's text, the lines of its keys, and the problems found at them."""

    def __init__(self, path: Path, text: str, top_fields: Mapping[str, object]) -> None:
        self.path = path
        self.text = text
        self.top_fields = top_fields  # of its schema, to tell where a stray key belongs
        self.unchecked: dict[str, Any] = {}
        self.problems = Problems()
        self.refused: dict[Keys, str] = {}  # the first cause at each key, for a form to show at its field

    def place(self, *keys: str | int) -> "Place":
        return Place(self, keys)

    def line_of(self, keys: Keys) -> int | None:
        """Where a key stands, or else the nearest table that holds it."""
        return next((self.lines[keys[:n]] for n in range(len(keys), 0, -1) if keys[:n] in self.lines), None)

    @cached_property
    def lines(self) -> dict[Keys, int]:
        lines: dict[Keys, int] = {}
        entries: dict[Keys, int] = {}  # the current index of each array of tables
        table: Keys = ()
        text = re.sub(STRING_OR_COMMENT, _without_further_lines, self.text)
        for number, line in enumerate(text.split("\n"), 1):
            if header := _HEADER.fullmatch(line):
                *parents, name = _split(header[2])
                table = ()
                for parent in parents:
                    table = (*table, parent)
                    table = (*table, entries[table]) if table in entries else table
                table = (*table, name)
                if header[1] == "[[":
                    entries[table] = entries.get(table, -1) + 1
                    table = (*table, entries[table])
                keys = table
            elif assignment := _ASSIGNMENT.match(line):
                keys = (*table, *_split(assignment[1]))
            else:
                continue
            for n in range(1, len(keys) + 1):
                lines.setdefault(keys[:n], number)
        return lines


@dataclass(frozen=True)
class Place:
    """A key of a document, whether or not the document gives it."""

    document: Layout
    keys: Keys

    def __truediv__(self, key: str | int) -> "Place":
        return Place(self.document, (*self.keys, key))

    def __str__(self) -> str:
        line = self.document.line_of(self.keys)
        parts = [str(self.document.path), f"line {line}" if line else "", self._name()]
        return ", ".join(part for part in parts if part)

    def refuse(self, cause: str) -> None:
        self.document.refused.setdefault(self.keys, cause)
        self.document.problems.add(f"{self}: {cause}")

    def _name(self) -> str:
        """Such as `source.length`, or `receiver "House".at`: an entry goes by its name, else its number."""
        name = ""
        value: Any = self.document.unchecked
        for key in self.keys:
            try:
                value = value[key]
            except (LookupError, TypeError):
                value = None
            if isinstance(key, str):
                name += f".{key[:60]}"
            elif isinstance(value, dict) and isinstance(value.get("name"), str):
                name += f" {quoted(value['name'])}"
            else:
                name += f" no. {key + 1}"
        return name[1:]


def _without_further_lines(token: re.Match[str]) -> str:
    return "\n" * token[0].count("\n") or token[0]


def _split(dotted: str) -> list[str]:
    return [part.strip("\"'") for part in re.findall(r""""[^"]*"|'[^']*'|[\w-]+""", dotted)] or [""]
