"""TOML as people type and save it, with the line of every key kept for messages.

document = toml.read(path, SCHEMA)  # raises on bad syntax only
document.values                     # clean; None where a value does not fit the schema
document.place("barrier", 0, "to").refuse("is the same point as from.")
document.problems.refuse_if_any()   # the schema's problems and the caller's own, all at once
"""

import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError
from lwmeter.readers.problems import quoted
from lwmeter.readers.text import MEGABYTE, InputFile, decode, read_bytes
from lwmeter.readers.toml.place import STRING_OR_COMMENT, Layout, Place
from lwmeter.readers.toml.schema import Table
from lwmeter.readers.toml.writing import written

__all__ = ["MAX_BYTES", "Document", "Place", "read", "text_of", "written"]

MAX_BYTES = 1 * MEGABYTE
_MAX_SYNTAX_ERRORS = 20  # each costs another parse

_TYPED = re.compile(STRING_OR_COMMENT + r'|[“”](?P<curly>[^“”"\n]*)[“”"]|(?P<wide>[^\x00-\x7f])')
_STAND_INS = {"【": "[", "】": "]", "。": ".", "−": "-", "‘": "'", "’": "'", "\u200b": "", "\ufeff": ""}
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


class Document(Layout):
    def __init__(self, path: Path, content: bytes, schema: Table) -> None:
        super().__init__(path, text_of(content, path), schema.fields)
        self.file = InputFile.of(path, content)
        try:
            self.unchecked = self._parse()
            self.values: dict[str, Any] = schema.check(self.unchecked, self.place())
        except (RecursionError, ValueError) as error:  # Python has limits on nesting, and on an int's digits
            raise UserError(f"{path}: holds a value that is too long or too deeply nested.") from error

    def _parse(self) -> dict[str, Any]:
        if _ENDLESS_KEY.search(re.sub(STRING_OR_COMMENT, "s", self.text)):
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


def read(path: Path, schema: Table) -> Document:
    return Document(path, read_bytes(path, MAX_BYTES), schema)


def text_of(content: bytes, path: Path) -> str:
    return _TYPED.sub(_as_meant, decode(content, path))


def _as_meant(token: re.Match[str]) -> str:
    """Outside strings and comments, what a Chinese keyboard or a word processor typed for ASCII."""
    if token["curly"] is not None:
        return written(token["curly"])
    if wide := token["wide"]:
        # Superscripts and the like would also fold into digits, and change a number.
        foldable = "\uff01" <= wide <= "\uff5e" or wide.isspace()
        return unicodedata.normalize("NFKC", wide) if foldable else _STAND_INS.get(wide, wide)
    return token[0]
