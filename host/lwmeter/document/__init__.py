"""One document model and a renderer for each format. The same document always gives the same bytes."""

import importlib
from pathlib import Path

from lwmeter.document.model import (
    Banner,
    Block,
    Cell,
    Document,
    Figure,
    Heading,
    Paragraph,
    Table,
    Tone,
)
from lwmeter.document.text import Number, Span, Text, markup
from lwmeter.errors import UserError
from lwmeter.files import Kept, write_output

__all__ = [
    "FORMATS", "Banner", "Block", "Cell", "Document", "Figure", "Heading", "Number", "Paragraph", "Span",
    "Table", "Text", "Tone", "format_of", "markup", "picture", "render", "write",
]  # fmt: skip

FORMATS = ("html", "pdf", "docx", "xlsx")


def format_of(path: Path, formats: tuple[str, ...] = FORMATS) -> str:
    """The format that a file's ending asks for."""
    ending = path.suffix.lower().removeprefix(".")
    if ending not in formats:
        raise UserError(f"{path}: the name must end in {', '.join(f'.{name}' for name in formats)}")
    return ending


def render(document: Document, file_format: str) -> bytes:
    # Each renderer has a heavy library of its own, so only the one in use is imported.
    content: bytes = importlib.import_module(f"{__name__}.to_{file_format}").render(document)
    return content


def picture(figure: Figure, file_format: str) -> bytes:
    """One figure alone, as "svg" or "png"."""
    if file_format == "svg":
        return figure.svg.encode()
    from lwmeter.document.to_pdf import png

    return png(figure)


def write(document: Document, path: Path) -> Kept | None:
    return write_output(path, render(document, format_of(path)))
