"""Runs the room's flow by itself on a virtual meter, in place of the home menu."""

import contextlib
import json

import numpy as np

from lwmeter.virtual import VirtualMeter, decays, sound
from lwmeter.virtual.acoustics import OCTAVES

PROGRAM = """
from meter import app
from meter.context import Context

def run(board, settings, heartbeat):
    import json
    from meter.flows import room

    def store(record):
        with open(board.root + "/decays.json", "a") as file:
            file.write(json.dumps(record) + "\\n")
        return True

    ctx = Context(board, settings, heartbeat)
    ctx.show("left", done=room.measure(ctx, settings["bands"], store, (), ("125", "1000", "4000")))
    while True:
        ctx.poll()

app.run = run
"""


def background(level=35):
    return sound.at_a_level(sound.shaped({1000: 0}), level)


def room(seconds, interrupted=False, seed=0, level=35):
    return decays.heard(np.full(len(OCTAVES), seconds), background(level), interrupted, seed)


@contextlib.contextmanager
def measuring_a_room(folder, level=35, **settings):
    with VirtualMeter(folder, settings=settings, prelude=PROGRAM) as meter:
        meter.play(sound.synthesise(background(level)))
        yield meter


def stored(meter):
    path = meter.data / "decays.json"
    return [json.loads(line) for line in path.read_text().splitlines()] if path.exists() else []
