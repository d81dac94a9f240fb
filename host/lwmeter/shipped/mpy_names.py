"""The table of names at the start of an .mpy file, as py/persistentcode.c reads it."""

from collections.abc import Iterable

_HEADER = 4  # bytes, before the number of names and the number of constants


def names_in(compiled: bytes) -> list[bytes]:
    """Without those that every MicroPython has, which stand as numbers."""
    return _table(compiled)[0]


def with_names(compiled: bytes, names: Iterable[bytes]) -> bytes:
    """The same module, which interns these names too as it is loaded."""
    count, after_count = _number_at(compiled, _HEADER)
    entries, end = [_number(len(name) << 1) + name + b"\0" for name in names], _table(compiled)[1]
    start = compiled[:_HEADER] + _number(count + len(entries)) + compiled[after_count:end]
    return start + b"".join(entries) + compiled[end:]


def _table(compiled: bytes) -> tuple[list[bytes], int]:
    """Its names, and where it ends."""
    count, at = _number_at(compiled, _HEADER)
    _, at = _number_at(compiled, at)
    names = []
    for _ in range(count):
        entry, at = _number_at(compiled, at)
        if not entry & 1:
            names.append(compiled[at : at + (entry >> 1)])
            at += (entry >> 1) + 1
    return names, at


def _number_at(compiled: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, the highest first. The eighth says that another byte follows."""
    number = 0
    while compiled[at] & 0x80:
        number, at = number << 7 | compiled[at] & 0x7F, at + 1
    return number << 7 | compiled[at], at + 1


def _number(number: int, last: bool = True) -> bytes:
    higher = _number(number >> 7, last=False) if number >> 7 else b""
    return higher + bytes([number & 0x7F | (0 if last else 0x80)])
