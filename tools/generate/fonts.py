"""Writes the meter's three font files, for the texts in firmware/meter/text.

    python tools/generate/fonts.py FUSION [--x11 /usr/share/fonts/X11]

FUSION is the font file of Fusion Pixel 12px proportional, simplified Chinese, in any format that FreeType
reads. The Latin letters and the digits are X.Org's Helvetica, which Debian has as xfonts-100dpi. All are
drawn on a pixel grid, so nothing is scaled or smoothed. meter/fonts/__init__.py describes the file layouts.
"""

import argparse
import struct
from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

METER = Path(__file__).parents[2] / "firmware" / "meter"
ASCII = "".join(map(chr, range(32, 127)))
LATIN_1 = "".join(map(chr, range(0xA0, 0x100)))
WIDE_INK = 11


class Source:
    """A bitmap font, cut to cells `height` pixels high with the baseline under row `baseline` - 1."""

    def __init__(self, path: Path, size: int, height: int, baseline: int) -> None:
        if not path.is_file():
            raise SystemExit(f"{path} is missing; --help says which fonts are needed")
        self.font = ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)
        self.height = height
        self.baseline = baseline

    def overhang(self, character: str) -> int:
        """How far a glyph reaches left of its origin, as j does. The meter draws none outside its cell."""
        return max(0, -int(self.font.getbbox(character, anchor="ls")[0]))

    def width(self, character: str) -> int:
        return round(self.font.getlength(character)) + self.overhang(character)

    def cell(self, character: str, width: int) -> Image.Image:
        image = Image.new("1", (width, self.height))
        origin = (self.overhang(character), self.baseline)
        ImageDraw.Draw(image).text(origin, character, font=self.font, fill=1, anchor="ls")
        return image


def bitmap(cells: Sequence[Image.Image]) -> bytes:
    """The cells one under the other, as MONO_VLSB: for each 8 rows a byte a column, the top row in bit 0."""
    width = cells[0].width
    rows = [[cell.getpixel((x, y)) for x in range(width)] for cell in cells for y in range(cell.height)]
    return bytes(
        sum(1 << bit for bit, row in enumerate(rows[top : top + 8]) if row[x])
        for top in range(0, len(rows), 8)
        for x in range(width)
    )


def resident_font(source: Source, characters: str) -> bytes:
    widths = [source.width(character) for character in characters]
    bitmaps = b"".join(bitmap([cell]) for cell in map(source.cell, characters, widths))
    return bytes([source.height, len(characters)]) + characters.encode("ascii") + bytes(widths) + bitmaps


def flash_font(latin: Source, chinese: Source, characters: set[str]) -> bytes:
    codes = sorted(map(ord, characters))
    firsts = [sum(code >> 8 < row for code in codes) for row in range(257)]
    cells = [(latin if code < 0x100 else chinese).cell(chr(code), WIDE_INK) for code in codes]
    index = struct.pack("<257H", *firsts) + bytes(map(latin.width, LATIN_1))
    return index + bytes(code & 0xFF for code in codes) + bitmap(cells)


def common_hanzi() -> str:
    """Level 1 of GB 2312, so that the names of machines and points show as they were typed."""
    pairs = (bytes([row, cell]) for row in range(0xB0, 0xD8) for cell in range(0xA1, 0xFF))
    return "".join(pair.decode("gb2312") for pair in pairs if pair < b"\xd7\xfa")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("fusion", type=Path, metavar="FUSION")
    parser.add_argument("--x11", type=Path, default=Path("/usr/share/fonts/X11"), help="X11's font folder")
    arguments = parser.parse_args()
    latin = Source(arguments.x11 / "100dpi/helvR08.pcf.gz", 11, 12, 10)
    digits = Source(arguments.x11 / "100dpi/helvB24.pcf.gz", 34, 24, 24)
    chinese = Source(arguments.fusion, 12, 12, 10)

    words = "".join(path.read_text(encoding="utf-8") for path in (METER / "text").glob("*.txt"))
    wide = set(words + common_hanzi() + LATIN_1 + "（），、：＃") - set(ASCII + "\n")
    files = {
        "text.bin": resident_font(latin, ASCII),
        "digits.bin": resident_font(digits, "0123456789.-+/ "),
        "wide.bin": flash_font(latin, chinese, wide),
    }
    for name, content in files.items():
        (METER / "fonts" / name).write_bytes(content)
        print(f"{name}: {len(content):,} bytes")


if __name__ == "__main__":
    main()
