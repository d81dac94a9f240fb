"""A Word document, for laboratories that fill in the blanks or add their letterhead."""

import hashlib
from io import BytesIO
from typing import Any
from uuid import UUID
from xml.sax.saxutils import escape

import docx
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor

from lwmeter.document import font, office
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
from lwmeter.document.text import Text, plain, spans
from lwmeter.document.to_pdf import png

_W = nsdecls("w")
_TEXT_WIDTH = Mm(TEXT_WIDTH_MM).twips
_STYLES = {  # points, bold, ink, points before and after
    "Normal": (9, False, INK, 3, 3),
    "Title": (17, True, INK, 0, 2),
    "Subtitle": (9, False, MUTED, 0, 8),
    "Heading 1": (13, True, INK, 0, 6),
    "Heading 2": (10, True, INK, 9, 3),
    "Caption": (7.5, False, MUTED, 2, 4),
    "Header": (10, True, INK, 0, 0),
    "Footer": (7, False, MUTED, 0, 0),
}
_TYPEABLE = "".join(map(chr, range(32, 127)))


def render(document: Document) -> bytes:
    word = docx.Document()
    word.core_properties.title = plain(document.title)[:255]
    word.core_properties.author = word.core_properties.comments = ""
    _set_styles(word)
    _set_page(word.sections[0], document)
    if logo := document.logo:
        above = word.add_paragraph()
        above.alignment = WD_ALIGN_PARAGRAPH.RIGHT
        above.add_run().add_picture(BytesIO(png(logo)), width=Mm(logo.width_mm))
    _add(word.add_paragraph(style="Title"), document.title)
    _add(word.add_paragraph(style="Subtitle"), document.subtitle)
    for block in document.blocks:
        _block(word, block)
    written = "".join(text.text or "" for text in word.element.iter(qn("w:t")))
    _embed_font(word, written + document.footer + (document.stamp[1] if document.stamp else "") + _TYPEABLE)
    file = BytesIO()
    word.save(file)
    return office.pack(office.unpack(file.getvalue()))


def _set_styles(word: Any) -> None:
    for name, (points, bold, ink, before, after) in _STYLES.items():
        style = word.styles[name]
        for themed in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            themed.getparent().remove(themed)
        style.font.name, style.font.size, style.font.bold = font.FAMILY, Pt(points), bold
        style.font.color.rgb = RGBColor.from_string(ink[1:])
        style.element.rPr.rFonts.set(qn("w:eastAsia"), font.FAMILY)
        style.element.rPr.append(parse_xml(f'<w:lang {_W} w:val="en-GB" w:eastAsia="zh-CN"/>'))
        layout = style.paragraph_format
        layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.0
    word.styles["Heading 1"].paragraph_format.page_break_before = True


def _set_page(section: Any, document: Document) -> None:
    section.page_width, section.page_height = Mm(210), Mm(297)
    section.left_margin = section.right_margin = section.top_margin = section.bottom_margin = Mm(MARGIN_MM)
    section.header_distance = section.footer_distance = Mm(8)
    if document.stamp:
        tone, stamp = document.stamp
        header = section.header.paragraphs[0]
        header.alignment = WD_ALIGN_PARAGRAPH.CENTER
        _add(header, stamp, _format(ink=TONES[tone][0]))
    footer = section.footer.paragraphs[0]
    for field, before in [("PAGE", f"{document.footer} · "), ("NUMPAGES", " / ")]:
        _add(footer, before)
        footer._p.append(
            parse_xml(f'<w:fldSimple {_W} w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
        )


def _embed_font(word: Any, text: str) -> None:
    """ECMA-376 part 1, 17.8.1: an embedded font's first 32 bytes are masked with its key."""
    face = font.subset(text)
    key = UUID(bytes=hashlib.sha256(face).digest()[:16])
    masked = bytes(a ^ b for a, b in zip(face, key.bytes[::-1] * 2, strict=False)) + face[32:]
    part = Part(
        PackURI("/word/fonts/font1.odttf"),
        "application/vnd.openxmlformats-officedocument.obfuscatedFont",
        masked,
        word.part.package,
    )
    table = word.part.part_related_by(RELATIONSHIP_TYPE.FONT_TABLE)
    link = table.relate_to(part, RELATIONSHIP_TYPE.FONT)
    table._blob = (
        f'<w:fonts {nsdecls("w", "r")}><w:font w:name="{font.FAMILY}"><w:altName w:val="Microsoft YaHei"/>'
        '<w:charset w:val="86"/><w:family w:val="swiss"/><w:pitch w:val="variable"/>'
        f'<w:embedRegular r:id="{link}" w:fontKey="{{{str(key).upper()}}}" w:subsetted="1"/>'
        "</w:font></w:fonts>"
    ).encode()
    settings = word.settings.element
    settings.find(qn("w:zoom")).addnext(parse_xml(f"<w:embedTrueTypeFonts {_W}/>"))


# Tables are written as XML: through python-docx's cells, 48 positions by 24 bands take many seconds.


def _format(points: float | None = None, bold: bool = False, ink: str | None = None) -> str:
    return (
        "<w:b/>" * bold
        + "{italic}"
        + (f'<w:color w:val="{ink[1:]}"/>' if ink else "")
        + (f'<w:sz w:val="{round(2 * points)}"/>' if points else "")
    )


def _runs(text: Text, style: str) -> list[str]:
    runs = []
    for span in spans(text):
        face = f'<w:rFonts w:ascii="{office.SYMBOL_FONT}" w:hAnsi="{office.SYMBOL_FONT}"/>' * span.symbol
        script = f'<w:vertAlign w:val="{span.script}script"/>' if span.script else ""
        lines = (
            f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in office.lettering(span).split("\n")
        )
        properties = face + style.format(italic="<w:i/>" * span.symbol) + script
        runs.append(f"<w:r><w:rPr>{properties}</w:rPr>{'<w:br/>'.join(lines)}</w:r>")
    return runs


def _add(paragraph: Any, text: Text, style: str = _format()) -> None:
    paragraph._p.extend(parse_xml(f"<w:p {_W}>{''.join(_runs(text, style))}</w:p>"))


def _block(word: Any, block: Block) -> None:
    match block:
        case Heading(text, level):
            _add(word.add_heading(level=level), text)
        case Paragraph(text, note):
            _add(word.add_paragraph(style="Caption" if note else "Normal"), text)
        case Banner(tone, headline, detail):
            ink, fill = TONES[tone]
            body = _paragraph(headline, _format(19, True, ink), 19) + _paragraph(detail, _format(ink=ink), 9)
            cell = f'<w:tc><w:tcPr><w:shd w:val="clear" w:fill="{fill[1:]}"/></w:tcPr>{body}</w:tc>'
            _add_table(word, [_TEXT_WIDTH], f"<w:tr>{cell}</w:tr>", rule=(10, ink), padding=(150, 220))
        case Figure():
            paragraph = word.add_paragraph()
            paragraph.paragraph_format.keep_with_next = True
            shape = paragraph.add_run().add_picture(BytesIO(png(block)), width=Mm(block.width_mm))
            shape._inline.docPr.set("descr", plain(block.description))
            _add(word.add_paragraph(style="Caption"), block.caption)
        case Table():
            widths = [round(fraction * _TEXT_WIDTH) for fraction in block.fractions]
            _add_table(word, widths, _rows(block, widths), rule=(4, RULE), padding=(28, 70))


def _paragraph(text: Text, style: str, points: float, align: str = "left", with_next: bool = False) -> str:
    return (
        f'<w:p><w:pPr>{"<w:keepNext/>" * with_next}<w:spacing w:before="0" w:after="0"/>'
        f'<w:jc w:val="{align}"/>'
        f'<w:rPr><w:sz w:val="{round(2 * points)}"/></w:rPr></w:pPr>{"".join(_runs(text, style))}</w:p>'
    )


def _rows(table: Table, widths: list[int]) -> str:
    rows: list[dict[int, str]] = [{} for _ in table.rows]
    rows_kept = len(rows) - 1 if table.whole else table.header_rows  # each with the one below it
    for row, column, cell in table.placed():
        width = sum(widths[column : column + cell.columns])
        for below in range(cell.rows):
            rows[row + below][column] = _cell(
                cell, width, table.points, continued=below > 0, with_next=row + below < rows_kept
            )
    xml = []
    for number, cells in enumerate(rows):
        height = round(26 * table.points * max((cell.lines for cell in table.rows[number]), default=1))
        whole = all(len(plain(cell.text)) < 600 for cell in table.rows[number])
        repeat = "<w:tblHeader/>" * (number < table.header_rows)
        properties = f'<w:trPr>{"<w:cantSplit/>" * whole}<w:trHeight w:val="{height}"/>{repeat}</w:trPr>'
        xml.append(f"<w:tr>{properties}{''.join(cells[column] for column in sorted(cells))}</w:tr>")
    return "".join(xml)


def _cell(cell: Cell, width: int, points: float, continued: bool, with_next: bool) -> str:
    merge = f'<w:vMerge w:val="{"continue" if continued else "restart"}"/>' * (cell.rows > 1)
    fill = f'<w:shd w:val="clear" w:fill="{cell.fill[1:]}"/>' if cell.fill else ""
    body = _paragraph(
        "" if continued else cell.text, _format(points, cell.bold, cell.ink), points, cell.align, with_next
    )
    return (
        f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:gridSpan w:val="{cell.columns}"/>{merge}{fill}'
        f'<w:vAlign w:val="center"/></w:tcPr>{body}</w:tc>'
    )


def _add_table(
    word: Any, widths: list[int], rows: str, rule: tuple[int, str], padding: tuple[int, int]
) -> None:
    """`rule` is in eighths of a point; widths and `padding` (above and below, at the sides) in twentieths."""
    sides = ("top", "left", "bottom", "right")
    borders = "".join(
        f'<w:{side} w:val="single" w:sz="{rule[0]}" w:color="{rule[1][1:]}"/>'
        for side in (*sides, "insideH", "insideV")
    )
    margins = "".join(f'<w:{side} w:w="{padding[i % 2]}" w:type="dxa"/>' for i, side in enumerate(sides))
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    end = word.element.body.sectPr
    end.addprevious(
        parse_xml(
            f'<w:tbl {_W}><w:tblPr><w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:jc w:val="center"/>'
            f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
            f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{rows}</w:tbl>"
        )
    )
    # Word joins tables that no paragraph parts.
    gap = '<w:spacing w:before="0" w:after="0" w:line="100" w:lineRule="exact"/>'
    end.addprevious(parse_xml(f"<w:p {_W}><w:pPr>{gap}</w:pPr></w:p>"))
