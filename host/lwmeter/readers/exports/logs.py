"""A log's many short rows as one measurement."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import median

from lwcore.acoustics.levels import decibels, energy
from lwmeter.readers.exports.record import EXTREMES, Record
from lwmeter.readers.weighting import Spectrum


def averaged(rows: Sequence[Record]) -> Record:
    """The energy mean. Each row counts for its own `seconds`, or else for the usual step between the rows."""
    steps = [(b.start - a.start).total_seconds() for a, b in pairwise(rows) if a.start and b.start]
    step = (median(steps) or sum(steps) / len(steps)) if steps else 0  # times may be coarser than the rows
    weights = [row.seconds or max(step, 0) for row in rows]
    whole = Record(
        start=rows[0].start, seconds=sum(weights) or None, weighting=rows[0].weighting, from_log=True
    )
    weights = weights if all(weights) else [1] * len(rows)
    whole.levels = _mean([row.levels for row in rows], weights)
    for name, extreme in EXTREMES.items():
        if name in whole.levels:
            whole.levels[name] = extreme(row.levels[name] for row in rows)
    whole.octaves = _mean([row.octaves for row in rows], weights)
    whole.thirds = _mean([row.thirds for row in rows], weights)
    whole.overload = any(row.overload for row in rows)
    whole.has_overload_flag = rows[0].has_overload_flag
    whole.under_range = any(row.under_range for row in rows)
    return whole


def _mean(rows: Sequence[Spectrum], weights: Sequence[float]) -> Spectrum:
    """Of the levels that every row has."""
    return {
        name: decibels(
            sum(w * energy(row[name]) for row, w in zip(rows, weights, strict=True)) / sum(weights)
        )
        for name in rows[0]
        if all(name in row for row in rows)
    }
