"""Reading a decay's record, to show it."""

from lwcore.acoustics.reverberation.decays import NEAR, shortest
from lwcore.formats import vlq

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def worth_showing(seconds: float, doubt: str, band: str, bands: str) -> bool:
    """Under half the shortest time a figure is the filter's own, and near the source it is not the room's."""
    return seconds >= shortest(band, bands) / 2 and doubt != NEAR


def curve(record: "dict[str, Any]", index: int) -> "list[tuple[float, float]]":
    """Seconds and decibels of the band at `index`. It is empty where the band has no figure."""
    points, level = [], 0
    for count, change in enumerate(vlq.decode(record["curves"][index])):
        level += change
        points.append((count * record["steps"][index] / 1000, level / 2))
    return points
