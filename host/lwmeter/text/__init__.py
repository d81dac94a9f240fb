"""The laptop's words: one catalogue per language, a folder with one TOML file a topic."""

import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from lwmeter.errors import UserError

LANGUAGES = ("en", "zh")


class Phrases:
    """Some topics in one language, by dotted key: `Phrases("zh", "substation").say("name.side", number=2)`.

    Later topics win over earlier ones, and the keys in a table named `variant` over all.
    """

    def __init__(self, language: str, *topics: str, variant: str = "") -> None:
        if language not in LANGUAGES:
            raise UserError(f"The language must be {' or '.join(LANGUAGES)}, not {language!r}.")
        self.language = language
        self.templates = _templates(language, topics, variant)

    def __contains__(self, key: str) -> bool:
        return key in self.templates

    def say(self, key: str, /, *values: object, **named: object) -> str:
        """The phrase with its {fields} filled in."""
        return self.templates[key].format(*values, **named)


@cache
def catalogue(language: str, topic: str) -> dict[str, Any]:
    """One topic's tables, as its file has them."""
    return tomllib.loads((Path(__file__).parent / language / f"{topic}.toml").read_text(encoding="utf-8"))


def topics(prefix: str) -> list[str]:
    return sorted(path.stem for path in (Path(__file__).parent / LANGUAGES[0]).glob(f"{prefix}*.toml"))


def flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, str]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from flattened(value, f"{prefix}{name}.")
        else:
            yield prefix + name, value


@cache
def _templates(language: str, topics: tuple[str, ...], variant: str) -> Mapping[str, str]:
    templates: dict[str, str] = {}
    for topic in topics:
        texts = catalogue(language, topic)
        templates.update(flattened(texts))
        templates.update(flattened(texts.get(variant, {})))
    return templates
