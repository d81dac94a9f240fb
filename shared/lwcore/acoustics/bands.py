"""The frequency bands, each named by its nominal midband frequency in Hz."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

THIRDS = (
    "50", "63", "80", "100", "125", "160", "200", "250", "315", "400", "500", "630",
    "800", "1000", "1250", "1600", "2000", "2500", "3150", "4000", "5000", "6300", "8000", "10000",
)  # fmt: skip
OCTAVES = ("63", "125", "250", "500", "1000", "2000", "4000", "8000")


def has_thirds(channels: "Iterable[str]") -> bool:
    return any(channel in THIRDS and channel not in OCTAVES for channel in channels)


def octave_of(third: str) -> str:
    return OCTAVES[THIRDS.index(third) // 3]


def thirds_of(octave: str) -> tuple[str, ...]:
    first = 3 * OCTAVES.index(octave)
    return THIRDS[first : first + 3]


def covers_range(bands: tuple[str, ...]) -> bool:
    """Whether they make up all the octaves from 125 to 8000 Hz."""
    return all(band in bands for band in (THIRDS[3:] if has_thirds(bands) else OCTAVES[1:]))
