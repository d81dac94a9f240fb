"""A decay as a session holds it: its times and doubts, and its curves for the report."""

from lwcore import heartbeat
from lwcore.acoustics.reverberation.curves import Curve, Event
from lwcore.acoustics.reverberation.decays import BANDS, BENT, NEAR, SHORT, STEP, TRUSTED
from lwcore.acoustics.reverberation.fit import Fit
from lwcore.formats import vlq

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lwcore.acoustics.reverberation.curves import Points
    from lwcore.acoustics.reverberation.envelope import Envelope
    from lwcore.acoustics.reverberation.trigger import Trigger

_POINTS = 28  # kept of a curve, in halves of a decibel: about a byte each


def decay_record(
    trigger: "Trigger", envelope_of: "Callable[[str], Envelope]", bands: str, overload: bool = False
) -> "dict[str, Any]":
    """`envelope_of` is asked for "A" and then for each band, one at a time."""
    event, too_near = _overall(trigger, envelope_of("A"))
    record: dict[str, Any] = {
        "type": "decay", "bands": bands, "source": "impulse" if event.impulse else "noise",
        "t20": [], "t30": [], "doubts": "", "steps": [], "curves": [],
    }  # fmt: skip
    for band in BANDS[bands]:
        heartbeat.beat()
        curve = Curve(envelope_of(band), event)
        fit = Fit(curve, band, bands, overload)
        step, levels = _thinned(curve.points) if fit.t20 else (0, "")
        record["t20"].append(round(1000 * (fit.t20 or 0)))
        record["t30"].append(round(1000 * (fit.t30 or 0)))
        record["doubts"] += fit.doubt
        record["steps"].append(step)
        record["curves"].append(levels)
    record["doubts"] = _shared(record["doubts"], BANDS[bands].index("500"), too_near)
    return record


def _overall(trigger: "Trigger", a_weighted: "Envelope") -> "tuple[Event, bool]":
    event = Event(trigger, a_weighted)
    return event, Fit(Curve(a_weighted, event), "1000", "octave").doubt == NEAR


def _shared(doubts: str, first_wide: int, too_near: bool) -> str:
    """What spoils most of the wide bands spoils the narrow ones too, where chance would hide it."""
    wide = doubts[first_wide:]
    bent, near = wide.count(BENT), wide.count(NEAR) * too_near
    if 2 * (bent + near) <= len(wide):
        return doubts
    doubt = BENT if bent > near else NEAR
    return doubts.replace(TRUSTED, doubt).replace(SHORT, doubt)


def _thinned(points: "Points") -> "tuple[int, str]":
    """The milliseconds between evenly spaced levels, and the change to each."""
    start = points[0][0]
    step = (points[-1][0] - start) / (_POINTS - 1)
    changes, n, before = [], 0, 0
    for count in range(_POINTS):
        at = start + count * step
        while n + 2 < len(points) and points[n + 1][0] < at:
            n += 1
        (early, high), (late, low) = points[n], points[n + 1]
        level = round(2 * (high + (low - high) * (at - early) / (late - early)))
        changes.append(level - before)
        before = level
    return max(1, round(1000 * STEP * step)), vlq.encode(changes)
