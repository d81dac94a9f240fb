"""What a document is made of. Pages are A4, upright."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from lwmeter.document.text import Text, plain

MARGIN_MM = 17
TEXT_WIDTH_MM = 210 - 2 * MARGIN_MM
POINTS_PER_MM = 72 / 25.4

Tone = Literal["good", "caution", "bad"]
Role = Literal["value", "label", "head", "total"]
Align = Literal["left", "center", "right"]

INK, MUTED, RULE = "#1b2229", "#56616c", "#98a2ac"
TONES: dict[Tone, tuple[str, str]] = {  # ink, background
    "good": ("#17603a", "#e7f4ec"),
    "caution": ("#8a4b00", "#fff1d6"),
    "bad": ("#b01c1c", "#fde5e3"),
}
_MOST_ROWS_KEPT, _MOST_LETTERS_KEPT = 30, 700
_FILLS: dict[Role, str] = {"label": "#f2f4f6", "head": "#e1e6eb", "total": "#f2f4f6"}


@dataclass(frozen=True)
class Heading:
    """Level 1 starts a page, and in a spreadsheet a sheet, which `tab` names if the heading is long."""

    text: str
    level: Literal[1, 2] = 2
    tab: str = ""


@dataclass(frozen=True)
class Paragraph:
    text: Text
    note: bool = False  # small print


@dataclass(frozen=True)
class Banner:
    """The answer, framed in its tone."""

    tone: Tone
    headline: Text
    detail: Text = ""


@dataclass(frozen=True)
class Figure:
    """An SVG picture, such as `Canvas` draws. `description` is for those who cannot see it."""

    svg: str
    width_mm: float
    height_mm: float
    description: str
    caption: Text = ""


@dataclass(frozen=True)
class Cell:
    text: Text = ""
    role: Role = "value"
    columns: int = 1
    rows: int = 1
    align: Align = "left"
    tone: Tone | None = None
    lines: int = 1  # the least height, to leave room for a pen

    @property
    def bold(self) -> bool:
        return self.role in ("head", "total")

    @property
    def ink(self) -> str:
        return TONES[self.tone][0] if self.tone else INK

    @property
    def fill(self) -> str | None:
        return TONES[self.tone][1] if self.tone else _FILLS.get(self.role)


@dataclass(frozen=True)
class Table:
    """As wide as the text; `widths` are the columns' shares. A row leaves out cells that others span."""

    widths: Sequence[float]
    rows: Sequence[Sequence[Cell]]
    header_rows: int = 0  # repeated on each page
    dense: bool = False  # small type, for many numbers

    def __post_init__(self) -> None:
        covered = sum(cell.rows * cell.columns for _, _, cell in self.placed())
        if covered != len(self.rows) * len(self.widths):
            raise ValueError("the table's cells do not fill its grid")

    @property
    def fractions(self) -> list[float]:
        return [width / sum(self.widths) for width in self.widths]

    @property
    def points(self) -> float:
        return 7.5 if self.dense else 8.5

    @property
    def whole(self) -> bool:
        """Whether to move it to the next page rather than split it: a short form or table of numbers."""
        if self.header_rows and not self.dense:
            return False
        letters = (max((len(plain(cell.text)) for cell in row), default=0) for row in self.rows)
        return len(self.rows) <= _MOST_ROWS_KEPT and sum(letters) <= _MOST_LETTERS_KEPT

    def placed(self) -> Iterator[tuple[int, int, Cell]]:
        """Each cell with its row and column."""
        free_from_row = [0] * len(self.widths)
        for row, cells in enumerate(self.rows):
            for cell in cells:
                column = next((c for c, free in enumerate(free_from_row) if free <= row), None)
                if column is None or column + cell.columns > len(self.widths):
                    raise ValueError(f"row {row} of the table is wider than its grid")
                free_from_row[column : column + cell.columns] = [row + cell.rows] * cell.columns
                yield row, column, cell


Block = Heading | Paragraph | Banner | Figure | Table


@dataclass(frozen=True)
class Document:
    title: str
    language: str
    blocks: Sequence[Block]
    subtitle: str = ""
    footer: str = ""  # on every page, beside its number
    stamp: tuple[Tone, str] | None = None  # at the head of every page, so that a loose one cannot mislead
    logo: Figure | None = None  # beside the title
