"""TOML as people type and save it, with the line of every key kept for messages.

document = toml.read(path, SCHEMA)  # raises on bad syntax only
document.values                     # clean; None where a value does not fit the schema
document.place("barrier", 0, "to").refuse("is the same point as from.")
document.problems.refuse_if_any()   # the schema's problems and the caller's own, all at once
"""

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lwmeter.errors import UserError
from lwmeter.readers.problems import Problems, quoted
from lwmeter.readers.text import MEGABYTE, InputFile, decode, read_bytes

if TYPE_CHECKING:
    from lwmeter.readers.toml.schema import Table

MAX_BYTES = 1 * MEGABYTE
_MAX_SYNTAX_ERRORS = 20  # each costs another parse

Keys = tuple[str | int, ...]

_LONG_STRING = r'"""(?:[^\\]|\\[\s\S])*?(?:"{3,5}|\Z)' + r"|'''[\s\S]*?(?:'{3,5}|\Z)"
_STRING_OR_COMMENT = _LONG_STRING + r"""|"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|#.*"""
_TYPED = re.compile(_STRING_OR_COMMENT + r'|[“”](?P<curly>[^“”"\n]*)[“”"]|(?P<wide>[^\x00-\x7f])')
_STAND_INS = {"【": "[", "】": "]", "。": ".", "−": "-", "‘": "'", "’": "'", "\u200b": "", "\ufeff": ""}
_KEY = r"""[\w\-. \t"']+"""
_HEADER = re.compile(rf"\s*(\[\[?)({_KEY})\]\]?\s*(?:#.*)?")
_ASSIGNMENT = re.compile(rf"({_KEY})=(.*)")
_ENDLESS_KEY = re.compile(r"(?:\.[ \t]*+[\w-]++[ \t]*+){16}")  # tomllib's cost is the square of its length
_SLIPS = (
    (r"=\s*(#.*)?$", "The value is missing."),
    (r"=\s*-?\d+,\d", "Write decimals with a point, as in 1.6."),
    (r"=\s*-?\.\d", "Write a zero before the point, as in 0.6."),
    (r"=\s*-?[\d.]+\s*(?:[a-zA-Z%°]+\s*)(#.*)?$", "Write a number without its unit, and text in quotes."),
    (r'=\s*"[^"]*\\', "Write / for each \\ in a path, or put the text in 'single quotes'."),
    (r"=\s*(?i:true|false|yes|no)\s*(#.*)?$", "Write true or false, in lower case."),
    (r"""=\s*[^\s"'\[{][^"'=]*$""", 'Put text in "quotes".'),
    (r"^[^#]*=[^#]*\s\w+\s*=", "Give each key a line of its own."),
)


class Document:
    def __init__(self, path: Path, content: bytes, schema: "Table") -> None:
        self.path = path
        self.schema = schema
        self.file = InputFile.of(path, content)
        self.problems = Problems()
        self.text = _TYPED.sub(_as_meant, decode(content, path))
        try:
            self.unchecked = self._parse()
            self.values: dict[str, Any] = schema.check(self.unchecked, self.place())
        except (RecursionError, ValueError) as error:  # Python has limits on nesting, and on an int's digits
            raise UserError(f"{path}: holds a value that is too long or too deeply nested.") from error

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
        text = re.sub(_STRING_OR_COMMENT, _without_further_lines, self.text)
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

    def _parse(self) -> dict[str, Any]:
        if _ENDLESS_KEY.search(re.sub(_STRING_OR_COMMENT, "s", self.text)):
            raise UserError(f"{self.path}: holds a key that is too deeply nested.")
        lines = self.text.split("\n")
        while len(self.problems) < min(_MAX_SYNTAX_ERRORS, 2 * MAX_BYTES // (len(self.text) + 1)):
            try:
                values = tomllib.loads("\n".join(lines) + "\n")
            except tomllib.TOMLDecodeError as error:
                if not self._set_aside(lines, str(error)):
                    break
            else:
                break
        self.problems.refuse_if_any()
        return values

    def _set_aside(self, lines: list[str], error: str) -> bool:
        """Note a syntax error and blank its line. False if the rest cannot be read without that line."""
        found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", error, re.DOTALL)
        if not found:
            self.problems.add(f"{self.path}: ends inside a value. A closing quote or bracket is missing.")
            return False
        cause, number = found[1], int(found[2])
        line = lines[number - 1].strip()
        if cause.startswith(("Cannot overwrite", "Cannot declare")):
            advice = "It is given twice."
        else:
            advice = next((hint for slip, hint in _SLIPS if re.search(slip, line[:200])), f"{cause}.")
        self.problems.add(
            f"{self.path}, line {number}, column {found[3]}: {quoted(line)} is not valid TOML. {advice}"
        )
        lines[number - 1] = ""
        whole = line.count("[") == line.count("]") and '"""' not in line and "array" not in cause
        return whole and "=" in line


@dataclass(frozen=True)
class Place:
    """A key of a document, whether or not the document gives it."""

    document: Document
    keys: Keys

    def __truediv__(self, key: str | int) -> "Place":
        return Place(self.document, (*self.keys, key))

    def __str__(self) -> str:
        line = self.document.line_of(self.keys)
        parts = [str(self.document.path), f"line {line}" if line else "", self._name()]
        return ", ".join(part for part in parts if part)

    def refuse(self, cause: str) -> None:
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


def read(path: Path, schema: "Table") -> Document:
    return Document(path, read_bytes(path, MAX_BYTES), schema)


def written(value: Any) -> str:
    """A value in TOML's own spelling."""
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, str):
        escaped = value.replace("\\", "\\\\").replace('"', '\\"')
        return '"' + re.sub(r"[\x00-\x1f\x7f]", lambda control: f"\\u{ord(control[0]):04x}", escaped) + '"'
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(written, value))}]"
    if isinstance(value, dict):
        pairs = (
            f"{k if re.fullmatch(r'[A-Za-z0-9_-]+', k) else written(k)} = {written(v)}"
            for k, v in value.items()
        )
        return f"{{ {', '.join(pairs)} }}"
    return str(value)


def _as_meant(token: re.Match[str]) -> str:
    """Outside strings and comments, what a Chinese keyboard or a word processor typed for ASCII."""
    if token["curly"] is not None:
        return written(token["curly"])
    if wide := token["wide"]:
        # Superscripts and the like would also fold into digits, and change a number.
        foldable = "\uff01" <= wide <= "\uff5e" or wide.isspace()
        return unicodedata.normalize("NFKC", wide) if foldable else _STAND_INS.get(wide, wide)
    return token[0]


def _without_further_lines(token: re.Match[str]) -> str:
    return "\n" * token[0].count("\n") or token[0]


def _split(dotted: str) -> list[str]:
    return [part.strip("\"'") for part in re.findall(r""""[^"]*"|'[^']*'|[\w-]+""", dotted)] or [""]
