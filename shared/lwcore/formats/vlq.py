"""Base64 VLQ, as in source maps: small whole numbers in half the bytes that JSON takes for them.

Each character holds five bits, the lowest first, and a sixth that says whether another follows. A number's
lowest bit is its sign.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
_MORE = 32


def encode(numbers: "Iterable[int]") -> str:
    characters = []
    for number in numbers:
        bits = 2 * abs(number) + (number < 0)
        while bits >= _MORE:
            characters.append(_DIGITS[_MORE + bits % _MORE])
            bits //= _MORE
        characters.append(_DIGITS[bits])
    return "".join(characters)


def decode(text: str) -> list[int]:
    numbers = []
    bits = shift = 0
    for character in text:
        digit = _DIGITS.index(character)
        bits += (digit % _MORE) << shift
        shift += 5
        if digit < _MORE:
            numbers.append(-(bits // 2) if bits % 2 else bits // 2)
            bits = shift = 0
    return numbers
