"""The many ways in which people write a number, a band or a word."""

import re
import unicodedata

# Nominal midband frequencies, IEC 61260-1.
BANDS = (
    "6.3", "8", "10", "12.5", "16", "20", "25", "31.5", "40", "50", "63", "80", "100", "125", "160", "200",
    "250", "315", "400", "500", "630", "800", "1000", "1250", "1600", "2000", "2500", "3150", "4000", "5000",
    "6300", "8000", "10000", "12500", "16000", "20000",
)  # fmt: skip
MAX_LENGTH = 80  # of a cell that is anything but a remark or a file's name

_STAND_INS = str.maketrans(
    {
        "。": ".",
        "−": "-",
        "–": "-",
        "【": "[",
        "】": "]",
        "\u200b": None,
        "\u200e": None,
        "\u200f": None,
        "\ufeff": None,
    }
)
_SUPERSCRIPT = re.compile("[\u00b2\u00b3\u00b9\u2070-\u2079]")
_DIGIT = re.compile(r"\d")
_PLAIN = re.compile(r"[0-9]{1,9}(?:\.[0-9]{1,15})?")
_QUANTITY = re.compile(r"([+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:e[+-]?[0-9]+)?) ?([^0-9]*)")
_HERTZ = re.compile(r"([0-9]{1,2}[.,']?[0-9]{3}|[0-9]{1,3})(?:[.,]([0-9]+))?")
_SCIENTIFIC = re.compile(r"[0-9][.,][0-9]+e\+0?[0-4]")
_KILOHERTZ = re.compile(r"([0-9]{1,2})(?:[.,]([0-9]+)[k千]|[k千]([0-9]*))")


def fold(text: str, longest: int = 2 * MAX_LENGTH) -> str:
    """Lower case, ASCII for full-width forms, single spaces, and no apostrophe or ="..." that marks text."""
    text = _SUPERSCRIPT.sub("^", text[:longest])  # a footnote mark must not become a digit
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_STAND_INS).casefold().split())
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")


def word(text: str) -> str:
    """Only the letters and digits of `text`, folded."""
    return re.sub(r"[\W_]+", "", fold(text))


def quantity(text: str) -> tuple[float, str] | None:
    """A number with a decimal point or comma, and the unit after it as a `word`."""
    if _PLAIN.fullmatch(text):  # as nearly every cell is
        return float(text), ""
    match = _QUANTITY.fullmatch(fold(text)) if _DIGIT.search(text) else None
    if not match or len(text) > MAX_LENGTH or (match[2] and not word(match[2])):
        return None
    return float(match[1].replace(",", ".")), word(match[2])


def band(text: str) -> str | None:
    """The band that 1000, 1 000, 1,000, 1000.0, 1k, 1 kHz, 1.25k or 1k25 names."""
    frequency = re.sub(r" |(?:hz|赫兹?)$", "", fold(text))
    if match := _HERTZ.fullmatch(frequency):
        hertz = float(f"{word(match[1])}.{match[2] or 0}")
    elif match := _KILOHERTZ.fullmatch(frequency):
        hertz = float(f"{match[1]}.{match[2] or match[3] or 0}e3")
    elif _SCIENTIFIC.fullmatch(frequency):  # a spreadsheet's number format has caught the header too
        hertz = float(frequency.replace(",", "."))
    else:
        return None
    return f"{hertz:g}" if f"{hertz:g}" in BANDS else None
