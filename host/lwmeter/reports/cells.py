"""Numbers in table cells, and the marks that tell an upper bound or an invalid level from a valid one."""

from lwcore.acoustics.levels import rounded
from lwcore.findings import INVALID, UPPER_BOUND, VALID
from lwmeter.document import Cell, Number, Text, Tone
from lwmeter.document.text import join

NOTHING = "—"  # does not apply, or could not be had. A blank to fill in is empty.
LEAST = "least"  # beside the verdicts: a valid sum of bands that leaves a part of the spectrum out
TONES: dict[str, Tone] = {VALID: "good", LEAST: "caution", UPPER_BOUND: "caution", INVALID: "bad"}
_MARKS = {VALID: ("", ""), LEAST: ("≥", ""), UPPER_BOUND: ("≤", ""), INVALID: ("(", ")")}


def exact(value: float, most: int = 4) -> Number:
    """A value that someone gave, with no more decimals than it has."""
    return Number(value, len(f"{value:.{most}f}".rstrip("0").partition(".")[2]))


def dimensions(*metres: float) -> Text:
    return join(*(exact(length, 3) for length in metres), separator=" × ")


def marked(level: float, verdict: str = VALID, digits: int = 1) -> Number:
    """A level as it is reported: rounded as it is when it meets a limit."""
    return Number(rounded(level, digits) if digits < 2 else level, digits, *_MARKS[verdict])


def level_cell(level: float | None, verdict: str = VALID, digits: int = 1, columns: int = 1) -> Cell:
    if level is None:
        return centred(NOTHING, columns)
    tone = None if verdict == VALID else TONES[verdict]
    return Cell(marked(level, verdict, digits), columns=columns, align="center", tone=tone)


def centred(text: Text, columns: int = 1, rows: int = 1) -> Cell:
    return Cell(text, columns=columns, rows=rows, align="center")


def head(text: Text, columns: int = 1, rows: int = 1) -> Cell:
    return Cell(text, "head", columns, rows, "center")
