"""The releases, oldest first, by commit. What each offered was taken from its own code, and is frozen."""

import json

from tests.lwmeter.released.desk import SAMPLES

RELEASES = {
    release: json.loads((SAMPLES / name).read_text("utf-8"))
    for release, name in {"6ce56ae": "interface-0.1.0.json", "c56da5e": "interface-c56da5e.json"}.items()
}


def each(part):
    """Every release with every name in that part of its sample. An early release lacks some parts."""
    return [(release, name) for release, offered in RELEASES.items() for name in offered.get(part, ())]
