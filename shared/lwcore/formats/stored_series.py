"""A series whose readings stay on the meter's flash. It holds only where each one starts."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lwcore.inputs.readings import Reading


class StoredSeries:
    """As much of a dict from position to reading as the rules use. `fetch` reads one from the file."""

    _held: "Reading | None" = None  # one that is being judged, and is not stored yet

    def __init__(self, fetch: "Callable[[int], Reading]") -> None:
        self._fetch = fetch
        self._places = array("i")  # by position; 0 if there is none, since a file starts with other records
        self._count = 0

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> "Iterator[int]":
        return (number for number, place in enumerate(self._places, 1) if place)

    def __contains__(self, position: int) -> bool:
        return 0 < position <= len(self._places) and self._places[position - 1] != 0

    def __setitem__(self, position: int, reading: "Reading") -> None:
        self._count += position not in self
        self._places.extend(array("i", [0] * (position - len(self._places))))
        self._places[position - 1] = reading.stored_at or -1
        if not reading.stored_at:
            self._held = reading

    def __getitem__(self, position: int) -> "Reading":
        place = self._places[position - 1]
        return self._held if self._held and place < 0 else self._fetch(place)

    def copy(self) -> "StoredSeries":
        other = StoredSeries(self._fetch)
        other._places, other._count = self._places[:], self._count
        return other
