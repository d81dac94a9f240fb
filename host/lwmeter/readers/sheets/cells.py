"""One cell of a sheet as a value. Each function raises `BadCell` with the cause."""

import re

from lwcore.acoustics.bands import THIRDS
from lwcore.inputs.readings import KINDS, PERIODS
from lwmeter.readers import spelling
from lwmeter.readers.problems import choices, quoted
from lwmeter.readers.sheets import vocabulary
from lwmeter.readers.sheets.meaning import meaning

LOWEST_LEVEL, HIGHEST_LEVEL = -20, 160  # dB: under an anechoic room's floor; over any microphone's range
_LOWEST_BAND = -99  # dB, which an A-weighted band at the lowest frequencies comes near
SHORTEST, LONGEST = 0.1, 86_400  # s
USED_BANDS = frozenset(THIRDS)  # many meters give more than any of the standards uses

_LABELLED = re.compile(
    r"(?:p|pos|position|point|mic|microphone|mp|m|n|no|#|▲|△|测点|测量点|点位?|位置|第)?[ .-]*"
    r"([0-9]{1,6})(?:[.,]0*)? ?"
    r"(?:#|号)?(?:测?点)?(?: ?\([^()0-9]*\))?"
)
_CLOCK = re.compile(r"(?:([0-9]{1,2}):)?([0-5]?[0-9]):([0-5][0-9](?:[.,][0-9]+)?)")
_MINUTES_AND_SECONDS = re.compile(r"([0-9]{1,3}) ?(?:min|m|分钟?) ?([0-5]?[0-9]) ?(?:s|秒)")
_THOUSANDS = re.compile(r"[1-9][0-9]?[.,](?!000)[0-9]{3}(?![0-9])|[1-4][.,]000(?![0-9])")


class BadCell(ValueError):
    pass


def level(text: str, weighting: str, channel: str = "A") -> float:
    """A sound pressure level in dB. A unit in the cell must not tell another `weighting`."""
    value, unit = _quantity(text)
    if vocabulary.WEIGHTING_OF_UNIT.get(unit) not in ("", weighting):
        name = {"A": "an A-weighted", "C": "a C-weighted", "Z": "an unweighted"}[weighting]
        raise BadCell(f"{quoted(text)} is not {name} {'level' if channel == 'A' else 'band level'} in dB.")
    lowest = LOWEST_LEVEL if channel == "A" or weighting == "Z" else _LOWEST_BAND
    if not lowest <= value <= HIGHEST_LEVEL:
        meant = next((value / scale for scale in (10, 100) if 0 < value / scale <= HIGHEST_LEVEL), None)
        raise BadCell(
            f"{value:g} dB is outside {lowest} to {HIGHEST_LEVEL} dB."
            + (f" Is it {meant:g}?" if meant else "")
        )
    if value == 0 and channel == "A":
        raise BadCell("is 0 dB, which a formula gives for an empty cell. Fill in the level.")
    return value


def weighting_in(text: str) -> str:
    """That of the cell's own unit, if it has one."""
    return vocabulary.WEIGHTING_OF_UNIT.get((spelling.quantity(text) or (0, ""))[1], "")


def full_scale(text: str) -> float:
    value, unit = _quantity(text)
    if vocabulary.WEIGHTING_OF_UNIT.get(unit) not in ("", "Z") or not 40 <= value <= 200:
        raise BadCell(f"{quoted(text)} is not a peak level from 40 to 200 dB.")
    return value


def clock(text: str) -> float | None:
    """The seconds in 00:01:30. Of the two ways to read 1:30 it takes the shorter, to be safe."""
    match = _CLOCK.fullmatch(spelling.fold(text))
    return (
        int(match[1] or 0) * 3600 + int(match[2]) * 60 + float(match[3].replace(",", ".")) if match else None
    )


def seconds(text: str, unit: float = 1) -> float:
    """`unit` is that of the column, for a cell that has none."""
    if (duration := clock(text)) is None:
        if parts := _MINUTES_AND_SECONDS.fullmatch(spelling.fold(text)):
            duration = 60 * int(parts[1]) + int(parts[2])
        elif _THOUSANDS.match(spelling.fold(text)):
            raise BadCell(f"{quoted(text)} may be thousands or decimals. Write 1200, or 1.2.")
        else:
            value, own = spelling.quantity(text) or (0, "")
            duration = value * (vocabulary.SECONDS.get(own, 0) if own else unit)
    if not SHORTEST <= duration <= LONGEST:
        raise BadCell(f"{quoted(text)} is not a duration. Write seconds, from {SHORTEST} to {LONGEST}.")
    return duration


def number_in(text: str) -> int:
    """The number in 7, 7.0, P7, 7#, 测点7 or "7 (top)"; 0 if there is none."""
    match = _LABELLED.fullmatch(text if text.isascii() and text.isdigit() else spelling.fold(text))
    return int(match[1]) if match else 0


def ordinal(text: str, most: int) -> int:
    said = meaning(_filled(text))
    number = number_in(text) or (0 if said.rest else said.repeat or said.placement)
    if not 1 <= number <= most:
        raise BadCell(f"{quoted(text)} is not a whole number from 1 to {most}.")
    return number


def flag(text: str) -> bool:
    """Yes or no, a count, or a mark."""
    if number := spelling.quantity(text.rstrip("% ")):
        return number[0] != 0
    if (lasted := clock(text)) is not None:
        return lasted > 0
    word = spelling.word(text)
    if word not in vocabulary.YES | vocabulary.NO or text in (
        "×",
        "✗",
    ):  # a cross is yes to some, no to others
        raise BadCell(f'{quoted(text)} is neither "yes" nor "no".')
    return word in vocabulary.YES or (not word and text not in vocabulary.DASHES)


def kind(text: str) -> frozenset[str]:
    said = meaning(_filled(text))
    if said.rest or not said.kinds:
        raise BadCell(f"{quoted(text)} is not known. {choices(text, KINDS)}")
    return said.kinds


def period(text: str) -> str:
    if name := meaning(_filled(text)).period:
        return name
    raise BadCell(f"{quoted(text)} is not known. {choices(text, PERIODS)}")


def _quantity(text: str) -> tuple[float, str]:
    if found := spelling.quantity(_filled(text)):
        return found
    raise BadCell(f"{quoted(text)} is not a number.")


def _filled(text: str) -> str:
    if not text:
        raise BadCell("is empty.")
    return text
