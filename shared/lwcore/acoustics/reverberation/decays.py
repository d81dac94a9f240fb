"""A room's reverberation times, as the mean of the decays in a session. docs/room.md has the record."""

from array import array

from lwcore.acoustics.bands import OCTAVES, THIRDS, octave_of, thirds_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# What is wrong with a band of a decay, as a record spells it.
TRUSTED, QUIET, OVERLOAD, BENT, SHORT, NEAR = ".", "q", "o", "b", "s", "n"
BANDS = {"octave": OCTAVES, "third": THIRDS}
STEP = 512 / 48_000  # seconds between the levels that a decay is made of


def bandwidth(band: str, bands: str) -> float:
    return int(band) * (0.705 if bands == "octave" else 0.231)


def shortest(band: str, bands: str) -> float:
    """The least time in which a band's filter does not ring along (B T = 16), and 20 dB take four steps."""
    return max(16 / bandwidth(band, bands), 12 * STEP)


def counts(time: int, doubt: str) -> bool:
    """Too short is judged on the mean: to drop the shorter decays one by one would lengthen it."""
    return time > 0 and doubt in (TRUSTED, SHORT)


class Decays:
    def __init__(self) -> None:
        self.count = 0
        self._sums: dict[str, array[int]] = {}  # by kind of bands: milliseconds and a count for each band

    def add(self, record: "dict[str, Any]") -> None:
        bands, doubts = record["bands"], record["doubts"]
        times = [int(time) for time in record["t20"]]
        if not len(BANDS[bands]) == len(times) == len(doubts) or not 0 <= min(times) <= max(times) < 1 << 20:
            raise ValueError("decay")
        if bands not in self._sums:
            self._sums[bands] = array("i", [0] * (2 * len(times)))
        sums = self._sums[bands]
        for n, time in enumerate(times):
            if counts(time, doubts[n : n + 1]):
                sums[2 * n] += time
                sums[2 * n + 1] += 1
        self.count += 1

    def mean(self, band: str, bands: str) -> "tuple[float, int]":
        """The mean T20 in seconds and how many decays gave it, even if that is too short to trust."""
        sums, at = self._sums.get(bands), 2 * BANDS[bands].index(band)
        return (sums[at] / sums[at + 1] / 1000, sums[at + 1]) if sums and sums[at + 1] else (0.0, 0)

    def trusted(self, band: str, bands: str) -> "tuple[float, int]":
        """As `mean`, or zeros if it is not to be trusted.

        A third-octave that has no time takes its octave's, and an octave the mean of its three thirds.
        """
        for kind, names in (
            (bands, (band,)),
            ("octave", (octave_of(band),)) if bands == "third" else ("third", thirds_of(band)),
        ):
            found = [self.mean(name, kind) for name in names]
            if all(time >= shortest(name, kind) for name, (time, _) in zip(names, found)):
                return sum(time for time, _ in found) / len(found), min(count for _, count in found)
        return 0.0, 0

    def times(self, bands: str) -> "dict[str, float]":
        """Of the bands that have a trusted time."""
        return {band: time for band in BANDS[bands] if (time := self.trusted(band, bands)[0])}
