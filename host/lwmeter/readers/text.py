"""A file's bytes, and the text that they stand for."""

import codecs
import hashlib
import stat
from dataclasses import dataclass
from pathlib import Path

from lwmeter.errors import UserError
from lwmeter.files import refuse_out_of_reach
from lwmeter.readers import code_pages

MEGABYTE = 1_000_000

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


@dataclass(frozen=True)
class InputFile:
    """A file that a result rests on."""

    path: Path
    sha256: str

    @property
    def name(self) -> str:
        return self.path.name

    @classmethod
    def of(cls, path: Path, content: bytes) -> "InputFile":
        return cls(path, hashlib.sha256(content).hexdigest())


def read_bytes(path: Path, limit: int) -> bytes:
    """All of a file that is neither empty nor longer than `limit` bytes."""
    refuse_out_of_reach(path)
    try:
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            raise UserError(f"{path}: is {'a folder, ' if stat.S_ISDIR(mode) else ''}not a file.")
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except FileNotFoundError as error:
        raise UserError(f"{path}: there is no such file.") from error
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror or error}.") from error
    except ValueError as error:
        raise UserError(f"{path}: cannot be the name of a file.") from error
    if len(content) > limit:
        raise UserError(f"{path}: is larger than the limit of {limit / MEGABYTE:g} MB.")
    if not content:
        raise UserError(f"{path}: is empty.")
    return content


def decode(content: bytes, path: Path) -> str:
    """Text as Notepad, Excel or WPS saves it, with "\\n" for every kind of line end."""
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(encoding, "replace").count("\n") + 1
        raise UserError(
            f"{path}, line {line}: is not text in UTF-8, UTF-16 or GB18030. Save the file as UTF-8."
        ) from error
    if "\0" in text:
        raise UserError(f"{path}: is not a text file, or is damaged.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    even, odd = content[0::2].count(0), content[1::2].count(0)
    if abs(even - odd) > len(content) // 8:  # UTF-16 without a mark: half of each ASCII character is zero
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return code_pages.recognised(content) or "utf-8"  # which then fails at the first line in question
    return "utf-8"
