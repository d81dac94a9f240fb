"""One cell of a sheet as a value. Each function raises `BadCell` with the cause."""

import re
from collections.abc import Mapping, Sequence

from lwmeter.readers import spelling
from lwmeter.readers.problems import choices, quoted
from lwmeter.readers.sheets import vocabulary

LOWEST_LEVEL, HIGHEST_LEVEL = -20, 160  # dB: under an anechoic room's floor; over any microphone's range
SHORTEST, LONGEST = 0.1, 86_400  # s

_LABELLED = re.compile(
    r"(?:p|pos|position|point|mic|no|#|测点|第)?[ .-]*([0-9]{1,6})(?:[.,]0*)? ?(?:#|号|点|号点)?"
)
_CLOCK = re.compile(r"([0-9]{1,2}):([0-5][0-9]):([0-5][0-9](?:\.[0-9]+)?)")
_THOUSANDS = re.compile(r"[1-9][0-9]?[.,](?!000)[0-9]{3}(?![0-9])|[1-4][.,]000(?![0-9])")


class BadCell(ValueError):
    pass


def level(text: str, channel: str) -> int:
    """A sound pressure level in hundredths of a decibel."""
    value, unit = _quantity(text)
    if unit not in (vocabulary.A_WEIGHTED if channel == "A" else vocabulary.UNWEIGHTED):
        wanted = "an A-weighted level" if channel == "A" else "an unweighted band level"
        raise BadCell(f"{quoted(text)} is not {wanted} in dB.")
    if not LOWEST_LEVEL <= value <= HIGHEST_LEVEL:
        meant = next((value / scale for scale in (10, 100) if 0 < value / scale <= HIGHEST_LEVEL), None)
        raise BadCell(
            f"{value:g} dB is outside {LOWEST_LEVEL} to {HIGHEST_LEVEL} dB."
            + (f" Is it {meant:g}?" if meant else "")
        )
    return round(value * 100)


def full_scale(text: str) -> float:
    value, unit = _quantity(text)
    if unit not in vocabulary.UNWEIGHTED or not 40 <= value <= 200:
        raise BadCell(f"{quoted(text)} is not a peak level from 40 to 200 dB.")
    return value


def seconds(text: str) -> float:
    if clock := _CLOCK.fullmatch(spelling.fold(text)):
        duration = int(clock[1]) * 3600 + int(clock[2]) * 60 + float(clock[3])
    elif _THOUSANDS.match(spelling.fold(text)):
        raise BadCell(f"{quoted(text)} may be thousands or decimals. Write 1200, or 1.2.")
    else:
        value, unit = spelling.quantity(text) or (0, "")
        duration = value * vocabulary.SECONDS.get(unit, 0)
    if not SHORTEST <= duration <= LONGEST:
        raise BadCell(f"{quoted(text)} is not a duration. Write seconds, from {SHORTEST} to {LONGEST}.")
    return duration


def ordinal(text: str, most: int) -> int:
    """The number in 7, 7.0, P7, 7# or 测点7."""
    match = _LABELLED.fullmatch(spelling.fold(_filled(text)))
    if not match or not 1 <= int(match[1]) <= most:
        raise BadCell(f"{quoted(text)} is not a whole number from 1 to {most}.")
    return int(match[1])


def one_of(text: str, spellings: Mapping[str, str], names: Sequence[str]) -> str:
    if name := spellings.get(spelling.word(_filled(text))):
        return name
    raise BadCell(f"{quoted(text)} is not known. {choices(text, names)}")


def _quantity(text: str) -> tuple[float, str]:
    if found := spelling.quantity(_filled(text)):
        return found
    raise BadCell(f"{quoted(text)} is not a number.")


def _filled(text: str) -> str:
    if not text:
        raise BadCell("is empty.")
    return text
