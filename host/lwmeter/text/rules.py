"""The rules in words: what each asks, and its findings. The top of en/rules.toml describes the file."""

from collections.abc import Iterator, Mapping
from typing import Any

from lwmeter.text import Phrases, catalogue

_SECTIONS = ("rule", "unnamed", "other")


def wording(name: str, limits: Mapping[str, Any], language: str = "en") -> str:
    """What the standard asks."""
    words = Phrases(language, "rules")
    return words.say(f"rule.{name}.sentence", **{key: _figure(value, words) for key, value in limits.items()})


def findings(language: str) -> Iterator[tuple[str, str, str, Mapping[str, str]]]:
    """Each finding in the file: the two parts of its table's name, its code, and its texts."""
    for section in _SECTIONS:
        for name, table in catalogue(language, "rules")[section].items():
            for code, texts in table.items():
                if code != "sentence":
                    yield section, name, code, texts


def _figure(value: Any, words: Phrases) -> str:
    if isinstance(value, tuple):
        return words.say("comma").join(_figure(each, words) for each in value)
    if isinstance(value, str):
        return words.say(f"subject.{value}") if f"subject.{value}" in words else value
    return f"{value:g}".replace("-", "−")
