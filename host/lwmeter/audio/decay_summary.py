"""Several decays as one table: what `lwmeter decay` prints and a report shows."""

import statistics
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lwcore.acoustics.reverberation import decays
from lwcore.acoustics.reverberation.decays import BANDS, Decays, shortest
from lwcore.formats.decay_curve import worth_showing

DOUBTS = {
    decays.QUIET: "quiet", decays.OVERLOAD: "overload", decays.BENT: "bent", decays.SHORT: "short",
    decays.NEAR: "near",
}  # fmt: skip


@dataclass(frozen=True)
class BandTime:
    """Seconds. With a `doubt` the times, if there are any, are for information and go into no result."""

    t20: float | None
    t30: float | None
    counted: tuple[int, ...]  # the decays behind them, from 0
    deviation: float | None  # of T20 between those
    doubt: str | None  # one of DOUBTS' values


def summarise(records: Sequence[dict[str, Any]], bands: str) -> dict[str, BandTime]:
    """`records` all have these `bands`."""
    room = Decays()
    for record in records:
        room.add(record)
    return {band: _band(records, room, n, bands) for n, band in enumerate(BANDS[bands])}


def _band(records: Sequence[dict[str, Any]], room: Decays, n: int, bands: str) -> BandTime:
    band = BANDS[bands][n]
    doubts = [record["doubts"][n] for record in records]
    t20: float | None
    t20, count = room.mean(band, bands)
    if count:
        counted = [k for k, record in enumerate(records) if decays.counts(record["t20"][n], doubts[k])]
        doubt = decays.SHORT if t20 < shortest(band, bands) else decays.TRUSTED
    else:
        doubt = Counter(doubts or decays.QUIET).most_common(1)[0][0]
        counted = [k for k, record in enumerate(records) if doubts[k] == doubt and record["t20"][n]]
        t20 = _mean([records[k]["t20"][n] for k in counted])
    if t20 is None or not worth_showing(t20, doubt, band, bands):
        return BandTime(None, None, (), None, DOUBTS[doubt])
    t30 = _mean([records[k]["t30"][n] for k in counted if records[k]["t30"][n]])
    deviation = statistics.stdev(records[k]["t20"][n] / 1000 for k in counted) if len(counted) > 1 else None
    return BandTime(t20, t30, tuple(counted), deviation, DOUBTS.get(doubt))


def _mean(milliseconds: list[int]) -> float | None:
    return statistics.fmean(milliseconds) / 1000 if milliseconds else None
