"""A draft as the text of a site file, with comments that tell the planner what to check."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

from lwmeter.readers.toml.writing import written
from lwmeter.substation.reading.drawings.draft import Entry
from lwmeter.text import Phrases

_WIDTH = 110
_SINGLE = ("site", "drawing", "boundary")  # the other tables are lists


def compose(
    entries: Sequence[Entry], opening: Sequence[str], closing: Sequence[str], phrases: Phrases
) -> str:
    """`opening` and `closing` are paragraphs of comment."""
    lines = [line for paragraph in opening for line in _comment(paragraph)]
    for (table, layer), group in groupby(entries, lambda entry: (entry.table, entry.layer)):
        origin = phrases.say("file.from_layer", layer=layer) if layer else ""
        heading = ["", *_comment(f"{phrases.say(f'advice.{table}')} {origin}")]
        for entry in group:
            lines += [*heading, f"[{table}]" if table in _SINGLE else f"[[{table}]]", *_keys(entry, phrases)]
            heading = [""]
    lines += ["", *(line for paragraph in closing for line in _comment(paragraph))]
    return "\n".join(lines).rstrip() + "\n"


def _keys(entry: Entry, phrases: Phrases) -> Iterator[str]:
    for key, value in entry.values.items():
        why = entry.checks.get(key)
        remark = f"  # CHECK: {phrases.say(f'check.{why}')}" if why else ""
        text = written(_short(value))
        if len(key) + len(text) < _WIDTH or not isinstance(value, list):
            yield f"{key} = {text}{remark}"
            continue
        yield f"{key} = [{remark}"
        corners = " ".join(written(_short(corner)).replace(" ", "\0") + "," for corner in value)
        for line in textwrap.wrap(corners, _WIDTH - 4, break_on_hyphens=False):
            yield "    " + line.replace("\0", " ")
        yield "]"


def _short(value: Any) -> Any:
    """12 for 12.0."""
    if isinstance(value, list):
        return list(map(_short, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _comment(paragraph: str) -> list[str]:
    """A layer's name cannot break out of it."""
    text = re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]", " ", paragraph)
    wide = sum(letter > "\u2e7f" for letter in text) * 3 > len(text)
    lines = textwrap.wrap(
        text, _WIDTH // 2 + 10 if wide else _WIDTH - 2, break_on_hyphens=False, break_long_words=wide
    )
    return [f"# {line}" for line in lines] or ["#"]
