"""A band's energy over time, in bins that need not be equally long."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator, Sequence


class Envelope:
    """Bin `n` runs from step `edges[n]` to `edges[n + 1]`. Its energy is a mean square times that length."""

    def __init__(self, edges: "Sequence[int]", backwards: "Iterable[float]") -> None:
        """`backwards` are the energies, from the last bin to the first."""
        self.edges = edges
        self.last = len(edges) - 1
        # Summed from the end, small before large, so that 32-bit floats lose nothing of a decay.
        self._rest = rest = array("f", bytes(4 * len(edges)))
        n, total = self.last, 0.0
        for energy in backwards:
            n -= 1
            total += energy
            rest[n] = total

    def edge_at(self, step: float) -> int:
        """The last edge that is not after `step`, or else the first."""
        low, high = 0, self.last
        while low < high:
            middle = (low + high + 1) // 2
            if self.edges[middle] <= step:
                low = middle
            else:
                high = middle - 1
        return low

    def energy(self, first: int, last: int, background: float = 0) -> float:
        """Between two edges, less that of a steady `background`."""
        return self._rest[first] - self._rest[last] - background * (self.edges[last] - self.edges[first])

    def mean(self, first: int, last: int) -> float:
        return self.energy(first, last) / (self.edges[last] - self.edges[first])

    def windows(self, first: int, steps: float) -> "Iterator[tuple[int, int]]":
        """Pairs of edges, one after another, each at least `steps` apart."""
        edges, length = self.edges, round(steps)
        for last in range(first + 1, self.last + 1):
            if edges[last] - edges[first] >= length:
                yield first, last
                first = last

    def tail(self, first: int) -> "tuple[int, int]":
        """Where the last two tenths of the time after edge `first` begin. Each holds a bin at least."""
        end = self.edges[self.last]
        last = min(self.edge_at(end - (end - self.edges[first]) / 10), self.last - 1)
        return min(self.edge_at(2 * self.edges[last] - end), last - 1), last

    def pace(self, first: int, background: float) -> float:
        """Roughly the steps that a decibel takes: from 5 to 15 dB down the energy that is left."""
        whole = self.energy(first, self.last, background)
        early = self._edge_under(first, 0.316 * whole, background)
        late = self._edge_under(early, 0.0316 * whole, background)
        return max(1, self.edges[late] - self.edges[early]) / 10

    def _edge_under(self, low: int, energy: float, background: float) -> int:
        high = self.last
        while low < high:
            middle = (low + high) // 2
            if self.energy(middle, self.last, background) <= energy:
                high = middle
            else:
                low = middle + 1
        return low
