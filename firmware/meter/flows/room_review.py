"""The room's two decisions: whether to keep a decay, and whether there are enough."""

from lwcore.acoustics.bands import octave_of
from lwcore.acoustics.reverberation.decays import BANDS, counts, shortest
from meter.screens import room as screens

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lwcore.acoustics.reverberation.decays import Decays
    from lwcore.formats.records import Record
    from meter.context import Context

_FEWEST, _ENOUGH, _MOST = 3, 6, 12  # decays: for a band, as a rule, and before a band is given up
_UNLIKE = 1.5  # times the mean at 1 kHz: more than places in a room differ, so a source ran down slowly, say


def review(
    ctx: "Context", record: "Record", room: "Decays", needed: "Sequence[str]", told: "set[str]"
) -> "str | None":
    """A doubt is put in words once, or each time that it spoils 1 kHz, which every job needs."""
    bands = record["bands"]
    middle = BANDS[bands].index("1000")
    for doubt, named in screens.doubts(record, needed).items():
        if doubt == record["doubts"][middle] or doubt not in told:
            screens.explain(ctx, doubt, named, bands)
            told.add(doubt)
    good = counts(record["t20"][middle], record["doubts"][middle])
    time, mean = record["t20"][middle] / 1000, room.trusted("1000", bands)[0]
    if good and mean and max(time / mean, mean / time) > _UNLIKE:
        screens.unlike_the_others(ctx, time, mean)
        good = False
    while (answer := screens.review(ctx, record, room.count + 1, "accept" if good else "repeat")) == "bands":
        screens.browse(ctx, record)
    return answer


def what_next(ctx: "Context", room: "Decays", bands: str, needed: "Sequence[str]") -> "str | None":
    """What follows the decays so far: "next", "octaves", "done" or None."""
    times = room.times(bands)
    lacking = [band for band in needed if band not in times]
    thin = [band for band in needed if room.trusted(band, bands)[1] < _FEWEST]
    too_short = bands == "third" and any(
        0 < room.mean(band, bands)[0] < shortest(band, bands) for band in thin
    )
    options = ("next", "octaves", "done") if too_short else ("next", "done")
    if room.count >= (_ENOUGH if all(_hopeless(room, band) for band in thin) else _MOST):
        selected = "done"
    else:
        selected = "octaves" if too_short and room.mean("1000", bands)[1] >= _FEWEST else "next"
    while True:
        answer = screens.so_far(ctx, room.count, bands, times, needed, options, selected)
        if answer != "done" or not thin:
            return answer
        if screens.done_early(ctx, lacking, _FEWEST, "done" if selected == "done" else "back"):
            return answer


def _hopeless(room: "Decays", band: str) -> bool:
    """More decays do not help where the room is too dead even for the octave's filter."""
    time, count = room.mean(octave_of(band), "octave")
    return count >= _FEWEST and time < shortest(octave_of(band), "octave")
