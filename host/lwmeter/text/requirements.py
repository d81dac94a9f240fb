"""What a requirement asks, in words."""

from collections.abc import Mapping
from typing import Any

from lwmeter.text import Phrases


def wording(name: str, limits: Mapping[str, Any], language: str = "en") -> str:
    """What the standard asks."""
    words = Phrases(language, "requirements", "findings")
    return words.say(f"requirement.{name}", **{key: _figure(value, words) for key, value in limits.items()})


def _figure(value: Any, words: Phrases) -> str:
    if isinstance(value, tuple):
        return words.say("comma").join(_figure(each, words) for each in value)
    if isinstance(value, str):
        return words.say(f"subject.{value}") if f"subject.{value}" in words else value
    return f"{value:g}".replace("-", "−")
