"""A report's words, set with their symbols: the common catalogue, with a form's own laid over it."""

import re
from collections.abc import Mapping

from lwmeter.document import Span, Text, markup
from lwmeter.document.text import plain
from lwmeter.reports.symbols import SYMBOLS
from lwmeter.text import Phrases

_UNIT = re.compile(r"(?<=/) | (?=dB|Hz)")  # the spaces at which a unit would be left alone on a line


class Words(Phrases):
    def __init__(
        self, language: str, *topics: str, variant: str = "", symbols: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(language, "reports", "pictures", *topics, variant=variant)
        self.symbols = {name: markup(symbol) for name, symbol in {**SYMBOLS, **(symbols or {})}.items()}

    def __call__(self, key: str, /, **values: Text) -> tuple[Span, ...]:
        return self.formula(_UNIT.sub("\N{NO-BREAK SPACE}", self.templates[key]), **values)

    def plain(self, key: str, /, **values: Text) -> str:
        return plain(self(key, **values))

    def formula(self, template: str, /, **values: Text) -> tuple[Span, ...]:
        """`template` in markup. A `{name}` that is not among the `values` is a quantity's symbol."""
        return markup(template, **{**self.symbols, **values})

    def field(self, key: str) -> tuple[Span, ...]:
        """The label of a job key. Its last part alone names what many tables have, such as a model."""
        return self(f"field.{key}" if f"field.{key}" in self else f"field.{key.rpartition('.')[2]}")
