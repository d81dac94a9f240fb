"""The words of the pages, in the language that the user chose, and documents' parts as HTML."""

from functools import cache

from flask import request
from markupsafe import Markup

from lwmeter import text
from lwmeter.document import Figure, Text
from lwmeter.document.to_html import inline
from lwmeter.reports.words import Words

COOKIE = "lwmeter-language"


def language() -> str:
    """The one chosen in the menu, or else the browser's."""
    asked = [request.cookies.get(COOKIE), *(tag[:2].lower() for tag in request.accept_languages.values())]
    return next((name for name in asked if name in text.LANGUAGES), text.LANGUAGES[0])


def words() -> Words:
    return _words(language())


@cache
def _words(language: str) -> Words:
    """The reports' words, and over them every topic whose name starts with "app"."""
    return Words(language, *text.topics("app"))


def t(key: str, /, **values: object) -> str:
    """A phrase as plain text."""
    return words().plain(key, **{name: str(value) for name, value in values.items()})


def rich(key: str, /, **values: object) -> Markup:
    """A phrase with its symbols, such as $L_WA$, set as in a report. The values stay text."""
    return html(words()(key, **{name: str(value) for name, value in values.items()}))


def html(said: Text) -> Markup:
    return Markup(inline(said))


def drawn(figure: Figure) -> Markup:
    """Whoever draws a `Figure` escapes the text in it."""
    return Markup('<div class="figure" role="img" aria-label="{}">{}</div>').format(
        figure.description, Markup(figure.svg)
    )


def when(date: str | None) -> str:
    """The meter's 2026-03-14T09:30:12 as 2026-03-14 09:30. A date that a person typed stays as it is."""
    return f"{date[:10]} {date[11:16]}" if date and date[10:11] == "T" else date or ""
