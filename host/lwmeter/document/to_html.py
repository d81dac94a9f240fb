"""One self-contained page: no script, and nothing to fetch."""

import base64
from html import escape, unescape
from pathlib import Path

from lwmeter.document import font
from lwmeter.document.model import (
    INK,
    MARGIN_MM,
    MUTED,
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
from lwmeter.document.text import Span, Text, plain, spans

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; font-src data:; img-src data:"


def render(document: Document) -> bytes:
    tone, stamp = document.stamp or ("good", "")
    body = "\n".join(
        [
            f'<p class="stamp {tone}">{inline(stamp)}</p>' if stamp else "",
            f"<header>{document.logo.svg if document.logo else ''}<h1>{inline(document.title)}</h1>"
            f"<p>{inline(document.subtitle)}</p></header>",
            *map(_block, document.blocks),
            f"<footer>{inline(document.footer)}</footer>",
        ]
    )
    face = base64.b64encode(font.subset(unescape(body) + "0123456789/", "woff")).decode()
    tones = "\n".join(f".{name} {{ --ink: {ink}; --fill: {fill}; }}" for name, (ink, fill) in TONES.items())
    return f"""<!DOCTYPE html>
<html lang="{document.language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="{_POLICY}">
<title>{escape(plain(document.title))}</title>
<style>
:root {{ --ink: {INK}; --muted: {MUTED}; --rule: {RULE}; --width: {TEXT_WIDTH_MM}mm; }}
{tones}
{Path(__file__).with_name("page.css").read_text(encoding="utf-8")}
@page {{
  size: A4; margin: {MARGIN_MM}mm; font: 7pt "{font.FAMILY}", sans-serif; color: {MUTED};
  @top-center {{ content: {_css_string(stamp)}; font-size: 10pt; color: {TONES[tone][0]}; }}
  @bottom-left {{ content: {_css_string(document.footer)}; }}
  @bottom-right {{ content: counter(page) " / " counter(pages); white-space: nowrap; }}
}}
@font-face {{ font-family: "{font.FAMILY}"; src: url(data:font/woff;base64,{face}); }}
</style>
</head>
<body>
{body}
</body>
</html>
""".encode()


def _css_string(text: str) -> str:
    return '"' + "".join(c if c.isalnum() else f"\\{ord(c):x} " for c in plain(text)) + '"'


def _span(span: Span) -> str:
    html = escape(span.text).replace("\n", "<br>")
    if span.symbol:
        html = f'<var class="mean">{html}</var>' if span.bar else f"<var>{html}</var>"
    if span.lowered:
        html = f"<sub>{html}</sub>"
    return f"<{span.script[:3]}>{html}</{span.script[:3]}>" if span.script else html


def inline(text: Text) -> str:
    """Any text as HTML."""
    return "".join(map(_span, spans(text)))


def _block(block: Block) -> str:
    match block:
        case Heading(text, level):
            return f"<h{level + 1}>{inline(text)}</h{level + 1}>"
        case Paragraph(text, note):
            return f'<p class="note">{inline(text)}</p>' if note else f"<p>{inline(text)}</p>"
        case Banner(tone, headline, detail):
            return f'<div class="banner {tone}"><strong>{inline(headline)}</strong>{inline(detail)}</div>'
        case Figure():
            picture = f'<div role="img" aria-label="{escape(plain(block.description))}">{block.svg}</div>'
            return f"<figure>{picture}<figcaption>{inline(block.caption)}</figcaption></figure>"
        case Table():
            return _table(block)


def _table(table: Table) -> str:
    columns = "".join(f'<col style="width:{fraction:.2%}">' for fraction in table.fractions)
    rows = [f"<tr>{''.join(map(_cell, row))}</tr>\n" for row in table.rows]
    head, body = "".join(rows[: table.header_rows]), "".join(rows[table.header_rows :])
    return (
        f'<table style="font-size:{table.points}pt{";break-inside:avoid" * table.whole}">'
        f"<colgroup>{columns}</colgroup>\n"
        f"<thead>{head}</thead><tbody>{body}</tbody></table>"
    )


def _cell(cell: Cell) -> str:
    element = "th" if cell.role in ("head", "label") else "td"
    classes = " ".join(filter(None, [cell.align, "bold" * cell.bold, cell.tone]))
    style = ";".join(
        filter(None, [cell.fill and f"background:{cell.fill}", f"height:{cell.lines}lh" * (cell.lines > 1)])
    )
    attributes = f' class="{classes}"' + (f' style="{style}"' if style else "")
    attributes += "".join(
        f' {name}="{n}"' for name, n in [("colspan", cell.columns), ("rowspan", cell.rows)] if n > 1
    )
    return f"<{element}{attributes}>{inline(cell.text)}</{element}>"
