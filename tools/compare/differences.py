"""Where two values of JSON differ. The order of keys counts, and 1 is not 1.0."""

import json
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

_ABSENT = "(absent)"


def between(old: Any, new: Any, place: str = "") -> Iterator[str]:
    if json.dumps(old) == json.dumps(new):
        return
    if isinstance(old, dict) and isinstance(new, dict) and list(old) == list(new):
        for key in old:
            yield from between(old[key], new[key], f"{place}.{key}" if place else key)
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from between(pair[0], pair[1], f"{place}[{index}]")
    elif isinstance(old, list) and isinstance(new, list):
        for index, pair in enumerate(zip_longest(map(_text, old), map(_text, new), fillvalue=_ABSENT)):
            if pair[0] != pair[1]:
                yield _shown(f"{place}[{index}]", *pair)
    else:
        yield _shown(place, _text(old), _text(new))


def _text(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _shown(place: str, old: str, new: str) -> str:
    start = max(0, next(n for n, (a, b) in enumerate(zip_longest(old, new)) if a != b) - 60)
    old, new = ("…" * bool(start) + text[start : start + 200] for text in (old, new))
    return f"{place}\n    commit: {old}\n    tree:   {new}"
