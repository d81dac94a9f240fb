"""PDF, by Typst. The document reaches the template as JSON, so no text of it is ever read as code."""

import json
import re
from functools import cache
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any, Literal

import typst

from lwmeter.document import font
from lwmeter.document.model import (
    INK,
    MARGIN_MM,
    MUTED,
    POINTS_PER_MM,
    RULE,
    TEXT_WIDTH_MM,
    TONES,
    Banner,
    Block,
    Cell,
    Document,
    Figure,
    Heading,
    Paragraph,
    Table,
)
from lwmeter.document.text import Number, Span, Text, plain, spans, width_in_ems

_WORD = re.compile(r"([!-~\u00a1-\u052f]{6,})")  # in Latin, Greek or Cyrillic letters
_PADDING_EMS = 1.0
_PICTURE = b"""#set page(width: auto, height: auto, margin: 0pt, fill: white)
#set document(date: none)
#image(bytes(sys.inputs.svg), format: "svg")"""


@cache
def _fonts(with_the_machines: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=with_the_machines, font_paths=[str(font.PATH.parent)])


def _compile(source: bytes, inputs: dict[str, str], file_format: Literal["pdf", "png"]) -> bytes:
    # With our font alone every machine sets the same pages. Only a name in another script needs more.
    fonts = _fonts(with_the_machines=not font.covers("".join(inputs.values())))
    content = typst.compile(source, font_paths=fonts, sys_inputs=inputs, format=file_format, ppi=220)
    assert isinstance(content, bytes)
    return content


def png(figure: Figure) -> bytes:
    """One figure alone, with its lettering, for where SVG and our font cannot go."""
    return _compile(_PICTURE, {"svg": figure.svg}, "png")


def render(document: Document) -> bytes:
    data = {
        "title": plain(document.title),
        "heading": _text(document.title, points=17),
        "subtitle": _text(document.subtitle),
        "footer": _text(document.footer, points=7),
        "stamp": document.stamp and {"ink": TONES[document.stamp[0]][0], "text": plain(document.stamp[1])},
        "logo": document.logo and document.logo.svg,
        "language": document.language,
        "style": {"font": font.FAMILY, "margin": MARGIN_MM, "ink": INK, "muted": MUTED, "rule": RULE},
        "blocks": [_block(block) for block in document.blocks],
    }
    return _compile(
        Path(__file__).with_name("page.typ").read_bytes(),
        {"document": json.dumps(data, ensure_ascii=False)},
        "pdf",
    )


def _text(text: Text, millimetres: float = TEXT_WIDTH_MM, points: float = 9) -> list[dict[str, Any]]:
    """Typst lets a word run over the edge, so one that may be too long is marked to break `anywhere`."""
    if isinstance(text, Number):
        return [vars(Span(str(text))) | {"anywhere": False}]
    ems = millimetres * POINTS_PER_MM / points - _PADDING_EMS
    parts = []
    for span in spans(text):
        words = _WORD.split(span.text)
        for anywhere, run in groupby(
            words, lambda word: bool(_WORD.match(word)) and width_in_ems(word) > ems
        ):
            parts.append(vars(span) | {"text": "".join(run), "anywhere": anywhere})
    return parts


def _block(block: Block) -> dict[str, Any]:
    match block:
        case Heading(text, level):
            return {"kind": "heading", "text": _text(text), "level": level}
        case Paragraph(text, note):
            return {"kind": "paragraph", "text": _text(text), "note": note}
        case Banner(tone, headline, detail):
            ink, fill = TONES[tone]
            return {
                "kind": "banner",
                "ink": ink,
                "fill": fill,
                "headline": _text(headline, points=19),
                "detail": _text(detail),
            }
        case Figure():
            return {
                "kind": "figure",
                "svg": block.svg,
                "alt": plain(block.description),
                "caption": _text(block.caption),
            }
        case Table():
            rows: list[list[dict[str, Any]]] = [[] for _ in block.rows]
            edges = list(accumulate(block.fractions, initial=0.0))
            for row, column, cell in block.placed():
                width = TEXT_WIDTH_MM * (edges[column + cell.columns] - edges[column])
                rows[row].append(_cell(cell, width, block.points))
            return {
                "kind": "table",
                "widths": block.fractions,
                "points": block.points,
                "whole": block.whole,
                "head": rows[: block.header_rows],
                "body": rows[block.header_rows :],
            }


def _cell(cell: Cell, millimetres: float, points: float) -> dict[str, Any]:
    text = _text(cell.text, millimetres, points)
    return vars(cell) | {"text": text, "ink": cell.ink, "fill": cell.fill, "bold": cell.bold}
