"""Draws each of the room's screens with its widest figures. tests/meter/room has the flow at work."""

from lwcore.acoustics.reverberation.decays import BANDS
from lwcore.acoustics.reverberation.trigger import FALLING, LISTENING, OVER
from lwcore.formats import vlq
from lwcore.inputs.flags import GAP
from meter.screens import room, room_listening, widgets


class Stage:
    """Both the analyser and the recorder. Each look at the level moves it on."""

    fault, settled, seconds, deep = None, True, 1, True

    def __init__(self):
        self.trigger = self
        self._acts = [
            (0, LISTENING, False),
            (GAP, LISTENING, False),
            (0, LISTENING, True),
            (0, FALLING, True),
        ]
        self._acts.append((0, OVER, True))

    def fast(self):
        self.flags, self.state, self.too_faint = self._acts.pop(0)
        return 118.8

    def start(self, chain=None):
        pass

    state, chain = LISTENING, None
    begin = stop = start


def tour(ctx):
    widgets.message(ctx, "room-intro", ctx.words("room.intro"))
    stage = Stage()
    room_listening.listening(ctx, stage, stage, 88)
    for bands, names in BANDS.items():
        for doubt in ".qobsn":
            count = len(names)
            record = {"bands": bands, "t20": [18800] * count, "t30": [8880] * count, "doubts": doubt * count}
            record.update(steps=[500] * count, curves=[vlq.encode([6] + [-4] * 27)] * count)
            room.review(ctx, record, 88, "accept")
            room.browse(ctx, record)
            if doubt != ".":
                room.explain(ctx, doubt, names[-3:], bands)
        times = dict.fromkeys(names[3:], 8.88)
        room.so_far(ctx, 88, bands, times, names, ("next", "octaves", "done"), "next")
        for lacking in ((), names[-3:], names):
            room.done_early(ctx, lacking, 3, "back")
    room.unlike_the_others(ctx, 18.8, 8.88)
