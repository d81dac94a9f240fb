"""The documents' font, Noto Sans SC, and the part of it that one document carries along."""

from functools import cache
from io import BytesIO
from typing import Any, Literal

from pylopdf_fonts_zh_cn import sans_path

FAMILY = "Noto Sans SC"
PATH = sans_path()

# The font's own line is 1.45 em high; word processors would space every table row by it.
_ASCENT, _DESCENT = 1000, 260
_COPYRIGHT, _LICENCE = 0, 13  # entries of the name table


@cache
def _source() -> tuple[Any, dict[int, str], Any]:
    from fontTools.ttLib import TTFont

    font = TTFont(BytesIO(PATH.read_bytes()), lazy=True)
    return font, font.getBestCmap(), font.getGlyphSet()


@cache
def _glyph(name: str) -> Any:
    from fontTools.pens.cu2quPen import Cu2QuPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    pen = TTGlyphPen(None)
    _source()[2][name].draw(Cu2QuPen(pen, max_err=1, reverse_direction=True))
    return pen.glyph()


@cache
def _characters() -> frozenset[int]:
    from fontTools.ttLib import TTFont

    with TTFont(PATH, lazy=True) as font:
        # The glyphs' real names are slow to read, and not needed here.
        font.setGlyphOrder(list(map(str, range(font["maxp"].numGlyphs))))
        return frozenset(font.getBestCmap())


def covers(text: str) -> bool:
    return all(letter.isascii() or ord(letter) in _characters() for letter in set(text))


def subset(text: str, flavor: Literal["woff"] | None = None) -> bytes:
    """A font of just the characters in `text`, with TrueType outlines, since Word embeds no others."""
    from fontTools.fontBuilder import FontBuilder

    source, names, _ = _source()
    characters = {code: names[code] for code in sorted(set(map(ord, text))) if code in names}
    order = [".notdef", *dict.fromkeys(characters.values())]
    builder = FontBuilder(source["head"].unitsPerEm, isTTF=True)
    builder.updateHead(created=source["head"].created, modified=source["head"].modified)
    builder.setupGlyphOrder(order)
    builder.setupCharacterMap(characters)
    builder.setupGlyf({name: _glyph(name) for name in order})
    builder.setupHorizontalMetrics({name: source["hmtx"][name] for name in order})
    builder.setupHorizontalHeader(ascent=_ASCENT, descent=-_DESCENT)
    builder.setupNameTable(
        {
            "copyright": source["name"].getDebugName(_COPYRIGHT),
            "licenseDescription": source["name"].getDebugName(_LICENCE),
            "familyName": FAMILY,
            "fullName": FAMILY,
            "styleName": "Regular",
            "uniqueFontIdentifier": f"{FAMILY} subset",
            "psName": "NotoSansSC-Regular",
            "version": "Version 1.0",
        }
    )
    builder.setupOS2(
        version=4,
        fsType=0,
        fsSelection=0x40,
        sTypoAscender=_ASCENT,
        sTypoDescender=-_DESCENT,
        usWinAscent=_ASCENT,
        usWinDescent=_DESCENT,
        ulCodePageRange1=source["OS/2"].ulCodePageRange1,
    )
    builder.setupPost(keepGlyphNames=False)
    builder.font.flavor = flavor
    builder.font.recalcTimestamp = False
    file = BytesIO()
    builder.save(file)
    return file.getvalue()
