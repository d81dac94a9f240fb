"""Measuring the room: claps or stops of a noise, each reviewed and stored, until there are enough.

Listening, working out and reviewing take turns in the heap.
"""

from lwcore.acoustics.reverberation.decays import BANDS, Decays
from meter.overlay import Overlay
from meter.screens import widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import Any

    from lwcore.acoustics.reverberation.envelope import Envelope
    from lwcore.formats.records import Record
    from meter.context import Context
    from meter.decay_recorder import DecayRecorder

_BAR_Y = 48


def measure(
    ctx: "Context",
    bands: str,
    store: "Callable[[Record], bool]",
    stored: "Iterable[Record]",
    needed: "Sequence[str]" = (),
) -> bool:
    """True once the technician is done. `needed` are the job's bands, and 1 kHz stands for the A-level."""
    room = Decays()
    for earlier in stored:
        room.add(earlier)
    needed = [band for band in BANDS[bands] if band in needed or band == "1000"]
    told: set[str] = set()
    filters = bands
    while True:
        if room.count:
            with Overlay():
                answer = _review().what_next(ctx, room, bands, needed)
            if answer is None or answer == "done":
                return bool(answer)
            filters = "octave" if answer == "octaves" else bands
        elif not widgets.message(ctx, "room-intro", ctx.words("room.intro")):
            return False
        while _one_decay(ctx, filters, room, needed, told, store) == "repeat":
            pass


def _one_decay(
    ctx: "Context",
    bands: str,
    room: Decays,
    needed: "Sequence[str]",
    told: "set[str]",
    store: "Callable[[Record], bool]",
) -> "str | None":
    with Overlay():
        record = _hear(ctx, bands, room.count + 1)
    if record is None:
        return None
    with Overlay():
        answer: str | None = _review().review(ctx, record, room, needed, told)
    if answer == "accept" and store(record):
        room.add(record)
    return answer


def _review() -> "Any":
    from meter.flows import room_review

    return room_review


def _hear(ctx: "Context", bands: str, number: int) -> "Record | None":
    from meter.decay_recorder import DecayRecorder

    recorder = DecayRecorder()
    with Overlay():
        overload = _listen(ctx, recorder, bands, number)
    return None if overload is None else _work_out(ctx, recorder, bands, overload)


def _listen(ctx: "Context", recorder: "DecayRecorder", bands: str, number: int) -> "bool | None":
    microphone = ctx.listening(bands, ctx.offset())  # first, since laying the filters out takes the most heap
    from meter.screens import room_listening

    try:
        with microphone as analyser:
            overload = room_listening.listening(ctx, analyser, recorder, number)
    finally:
        recorder.stop()
        ctx.unload_filters()
    if overload is not None:
        from meter.screens import signals

        signals.done(ctx)
    return overload


def _work_out(ctx: "Context", recorder: "DecayRecorder", bands: str, overload: bool) -> "Record":
    from lwcore.formats.decay_record import decay_record

    def envelope(channel: str) -> "Envelope":
        if channel != "A":
            ctx.display.clear(_BAR_Y, 8)
            widgets.bar(ctx.display, _BAR_Y, 4, BANDS[bands].index(channel) / len(BANDS[bands]))
            ctx.show("working", busy=True)
        return recorder.envelope(channel)

    widgets.working(ctx)
    record = decay_record(recorder.trigger, envelope, bands, overload)
    record["time"] = ctx.board.now()
    return record
