"""Measuring the room: claps or stops of a noise, each reviewed and stored, until there are enough."""

from lwcore.acoustics.reverberation.decays import BANDS, Decays
from meter.screens import signals, widgets

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence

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
            from meter.flows import room_review

            answer = room_review.what_next(ctx, room, bands, needed)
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
    record = _hear(ctx, bands, room.count + 1)
    if record is None:
        return None
    from meter.flows import room_review

    answer = room_review.review(ctx, record, room, needed, told)
    if answer == "accept" and store(record):
        room.add(record)
    return answer


def _hear(ctx: "Context", bands: str, number: int) -> "Record | None":
    ctx.load_filters(bands)
    from meter.decay_recorder import DecayRecorder

    recorder = DecayRecorder()
    overload = _listen(ctx, recorder, bands, number)
    ctx.unload_filters()
    if overload is None:
        return None
    signals.done(ctx)
    return _work_out(ctx, recorder, bands, overload)


def _listen(ctx: "Context", recorder: "DecayRecorder", bands: str, number: int) -> "bool | None":
    from meter.screens import room_listening

    try:
        with ctx.listening(bands, ctx.offset()) as analyser:
            return room_listening.listening(ctx, analyser, recorder, number)
    finally:
        recorder.stop()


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
