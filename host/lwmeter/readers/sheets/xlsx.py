"""The cells of an XLSX workbook, as text.

openpyxl takes longer to import than all of `compute` may take, and sets no bound on what a small
file unpacks to. Cell values are a small corner of the format (ECMA-376 part 1, 18.3), read here as a stream.
"""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from xml.parsers import expat

from lwmeter.errors import UserError
from lwmeter.readers.sheets.grid import Grid
from lwmeter.readers.text import MEGABYTE

MAX_UNPACKED = 25 * MEGABYTE
UNCALCULATED = "a formula without a saved value"

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")
_DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, LookupError, ValueError, RuntimeError)

Attributes = dict[str, str]


def worksheets(content: bytes, path: Path) -> Iterator[Grid]:
    """Each worksheet that is not hidden."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            yield from _Workbook(archive, path).worksheets()
    except _DAMAGE as error:
        raise UserError(
            f"{path}: is damaged, or is not an Excel workbook. Save it as .xlsx or .csv."
        ) from error


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile, path: Path) -> None:
        self._archive = archive
        self._path = path
        self._unpacked = 0

    def worksheets(self) -> Iterator[Grid]:
        book = next((part for kind, part in self._links("").values() if kind == "officeDocument"), "")
        links = self._links(book)
        strings = _Strings()
        for kind, part in links.values():
            if kind == "sharedStrings":
                self._parse(part, strings.start, strings.end, strings.characters)
        for sheet in self._elements(book, "sheet"):
            kind, part = links[next(value for name, value in sheet.items() if name.endswith(":id"))]
            if kind == "worksheet" and sheet.get("state", "visible") == "visible":
                cells = _Cells(Grid(self._path, sheet["name"]), strings.shared)
                self._parse(part, cells.start, cells.end, cells.characters)
                yield cells.grid

    def _links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that `part` refers to, by its id."""
        folder, name = posixpath.split(part)
        return {
            link["Id"]: (
                posixpath.basename(link["Type"]),
                posixpath.normpath(posixpath.join(folder, link["Target"])).lstrip("/"),
            )
            for link in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        }

    def _elements(self, part: str, wanted: str) -> list[Attributes]:
        found: list[Attributes] = []
        self._parse(part, lambda tag, attributes: found.append(attributes) if tag == wanted else None)
        return found

    def _parse(
        self,
        part: str,
        start: Callable[[str, Attributes], None],
        end: Callable[[str], None] = lambda tag: None,
        characters: Callable[[str], None] | None = None,
    ) -> None:
        # zipfile never gives more than the size that the archive states.
        self._unpacked += self._archive.getinfo(part).file_size
        if self._unpacked > MAX_UNPACKED:
            raise UserError(f"{self._path}: unpacks to more than the limit of {MAX_UNPACKED // MEGABYTE} MB.")
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = lambda tag, attributes: start(tag.rpartition(":")[2], attributes)
        parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = characters
        parser.StartDoctypeDeclHandler = _refuse_doctype
        with self._archive.open(part) as stream:
            while chunk := stream.read(MEGABYTE):
                parser.Parse(chunk)
        parser.Parse(b"", True)


def _refuse_doctype(*declaration: object) -> None:
    raise ValueError("a workbook has no document type, whose entities could expand without bound")


class _Strings:
    """Gathers the text of <v> and <t> elements, less the phonetic guides; each <si> is a shared string."""

    def __init__(self) -> None:
        self.shared: list[str] = []
        self._pieces: list[str] = []
        self._wanted = self._phonetic = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._phonetic = self._phonetic or tag == "rPh"
        self._wanted = tag in ("t", "v") and not self._phonetic

    def characters(self, text: str) -> None:
        if self._wanted:
            self._pieces.append(text)

    def end(self, tag: str) -> None:
        self._wanted = False
        if tag == "rPh":
            self._phonetic = False
        elif tag == "si":
            self.shared.append(self._take())

    def _take(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        return text.replace("_x000D_", "")


class _Cells(_Strings):
    def __init__(self, grid: Grid, shared: list[str]) -> None:
        super().__init__()
        self.grid = grid
        self.shared = shared
        self._row, self._column = 0, -1
        self._type = ""
        self._formula = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._column = _cell(attributes["r"])[1] if "r" in attributes else self._column + 1
            self._type, self._formula = attributes.get("t", "n"), False
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), -1
        elif tag == "f":
            self._formula = True
        elif tag == "mergeCell":
            first, _, last = attributes["ref"].partition(":")
            row, column = _cell(first)
            self.grid.fill_down(row, column, _cell(last or first)[0])
        super().start(tag, attributes)

    def end(self, tag: str) -> None:
        if tag != "c":
            super().end(tag)
            return
        text = self._take()
        if self._type == "s" and text:
            text = self.shared[int(text)]
        elif self._type == "b":
            text = "TRUE" if text == "1" else "FALSE"
        elif self._type == "n" and text:
            text = f"{float(text):.12g}"  # Excel stores 78.4 as 78.400000000000006
        elif self._formula and not text and self._type != "str":
            text = UNCALCULATED
        self.grid.put(self._row, self._column, text)


def _cell(reference: str) -> tuple[int, int]:
    """The row, from 1, and the column, from 0, of a reference such as "AB12"."""
    match = _REFERENCE.fullmatch(reference)
    if not match:
        raise ValueError(reference)
    column = 0
    for letter in match[1]:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]), column - 1
