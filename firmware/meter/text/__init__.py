"""The meter's words: a file for each language and topic, with a line `key = text` for each.

`|` in a text starts a new line; where a screen has a title, that is the first line. `{name}` takes a value.
The topic `-rules` is generated from the laptop's rules.toml, by tools/generate/meter_words.py.
The texts stay on flash. RAM holds three bytes for each: where it starts, and a hash of its key.
"""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

LANGUAGES = ("en", "zh")
TOPICS = ("", "-level", "-board", "-room", "-rules")  # the ends of the files' names
_FOLDER = __file__.rsplit("/", 1)[0]


class Words:
    def __init__(self, language: str) -> None:
        self._language = language
        self._starts = array("H")
        self._ends = array("H")  # for each topic, the number of texts up to its last
        marks = bytearray()
        for topic in range(len(TOPICS)):
            start = 0
            with self._open(topic) as file:
                for line in file:
                    if line[0] not in b"#\r\n":
                        marks.append(hash(line.split(b" = ", 1)[0]) & 0xFF)
                        self._starts.append(start)
                    start += len(line)
            self._ends.append(len(marks))
        self._marks = bytes(marks)

    def _open(self, topic: int) -> "Any":
        return open(f"{_FOLDER}/{self._language}{TOPICS[topic]}.txt", "rb")

    def find(self, key: str) -> "str | None":
        wanted = key.encode()
        mark = bytes([hash(wanted) & 0xFF])
        n = self._marks.find(mark)
        for topic, end in enumerate(self._ends):
            if 0 <= n < end:
                with self._open(topic) as file:  # left open, it would hold 1 KB somewhere in the heap
                    while 0 <= n < end:
                        file.seek(self._starts[n])
                        found, text = file.readline().split(b" = ", 1)
                        if found == wanted:
                            return str(text, "utf-8").rstrip()
                        n = self._marks.find(mark, n + 1)
        return None

    def __call__(self, key: str, **values: object) -> str:
        """A key without words shows as itself: a poor label is better than a stopped job."""
        text = self.find(key)
        return key if text is None else text.format(**values)

    def under(self, topic: str) -> "Callable[[str], str]":
        """For a menu: the words of `topic.name` for each name."""
        return lambda name: self(f"{topic}.{name}")
