"""A date as a person typed it."""

import re
import unicodedata
from datetime import datetime

_CHINESE_DIGITS = str.maketrans("〇○零一二三四五六七八九", "000123456789")
_CHINESE_MARKS = str.maketrans({"年": "-", "月": "-", "日": " ", "号": " ", "时": ":", "点": ":", "分": ""})
_YEAR_FIRST = re.compile(r"(?<!\d)(\d{4})\s*[-/.]\s*(\d\d?)(?!\d)(?:\s*[-/.]\s*(\d\d?)(?!\d))?")
_TIME = re.compile(r"(?<![\d:+-])(\d\d?):(\d\d)(?::(\d\d))?\s*(pm)?", re.IGNORECASE)
_NO_YEAR = datetime(4, 1, 1)  # a leap year that no test has
_EARLIEST = 1900
_LONGEST = 100  # characters


def moment(text: str | None) -> datetime | None:
    """When 2026-3-4, 2026年3月4日, 4.3.2026 or 4 March 2026 09:30 is; None if it names no year.

    Where the year comes last and either order would do, the day comes first. A span gives its start.
    """
    if not text:
        return None
    try:
        return datetime.fromisoformat(text).replace(tzinfo=None)
    except ValueError:
        pass
    plain = _in_digits(unicodedata.normalize("NFKC", text[:_LONGEST]))
    try:
        return _year_first(plain) or _year_last(plain)
    except (ValueError, ArithmeticError):
        return None


def _in_digits(text: str) -> str:
    text = text.translate(_CHINESE_DIGITS)
    text = re.sub(r"(\d?)十(\d?)", lambda tens: (tens[1] or "1") + (tens[2] or "0"), text)
    return text.translate(_CHINESE_MARKS)


def _year_first(text: str) -> datetime | None:
    """The Chinese order, with any words or the end of a span after it."""
    if not (day := _YEAR_FIRST.search(text)) or any(map(str.isdigit, text[: day.start()])):
        return None
    date = datetime(int(day[1]), int(day[2]), int(day[3] or 1))
    if not (time := _TIME.search(text, day.end())):
        return date
    hour = int(time[1]) % 12 + 12 if time[4] or "下午" in text else int(time[1])
    return date.replace(hour=hour, minute=int(time[2]), second=int(time[3] or 0))


def _year_last(text: str) -> datetime | None:
    from dateutil import parser

    first_day = re.sub(r"^(\d\d?)\s*[-–~]\s*\d\d?(?=\s+[^\W\d])", r"\1", text.strip())
    found = parser.parse(first_day, default=_NO_YEAR, dayfirst=True, fuzzy=True, ignoretz=True)
    return found if found.year >= _EARLIEST else None
