"""The app on MicroPython, in step with a test: it stops whenever it waits for a key, and asks for one.

The flows, screens and storage are the firmware's own, on littlefs. The sound and the clock are stand-ins,
so a whole walk takes a fraction of a second. technician.py is the other end.
"""

import binascii
import gc
import json
import sys

import flash
import layout
import sound

import meter


class Unhurried:
    """The firmware's `gc`. Its many collections suit a board's heap, and take minutes on this one."""

    mem_alloc, mem_free = gc.mem_alloc, gc.mem_free
    collect = threshold = staticmethod(lambda *_: -1)


sys.modules["gc"] = Unhurried
sys.modules["meter.analyser"] = meter.analyser = sound

from meter import app, keys, modules, settings  # noqa: E402
from meter.context import Context  # noqa: E402

ROOT = flash.MOUNT + "/data"
UNLOAD, LEAVE_OUT = modules.unload, modules.Without.__enter__


class PowerCut(BaseException):
    pass


class Board:
    name = "virtual"
    uid = "0123456789abcdef"
    root = ROOT
    heap = 246_000
    display_ok = True
    lost = 0
    cover_ms = 64
    volts = None
    bookmark = 0

    def __init__(self):
        self.capture = self
        self.panel = bytearray(1024)
        self.history = []
        self.screen, self.facts = "", {}
        self.held = self.beeps = self._ms = 0
        self._date = None

    def show_page(self, frame, page):
        self.panel[128 * page : 128 * page + 128] = frame[128 * page : 128 * page + 128]
        layout.sent()

    def showing(self, screen, facts):
        self.screen, self.facts = screen, facts
        self.history.append((screen, facts, layout.texts(), len(state["flash"].journal)))
        if screen == "calibrating":
            sound.Heard.tone, sound.Heard.level = state["tone"], facts["level"] + state["error"]

    def buttons(self):
        return self.held

    def beep(self, on):
        self.beeps += on

    def battery(self):
        return self.volts

    def ticks_ms(self):
        return self._ms

    def ticks_us(self):
        return 0

    def idle(self):
        self._ms += 100

    def now(self):
        return self._date

    def set_clock(self, *parts):
        self._date = "{:04}-{:02}-{:02}T{:02}:{:02}:{:02}".format(*parts)

    def feed(self):
        pass

    def reserve(self):
        pass

    def release(self):
        pass


class Keys(keys.Keys):
    def read(self):
        board = self._board
        if board.facts.get("busy") and board.screen != state["interrupt"]:
            return 0
        if board.screen == "level" and not board.history:  # let it draw itself once more
            return 0
        return serve(board)


def serve(board):
    """Report, then run the test's statements until it presses a key."""
    report = {
        "history": board.history,
        "frame": binascii.hexlify(board.panel).decode(),
        "faults": layout.faults,
        "shortened": layout.shortened,
    }
    print(json.dumps(report))
    for told in (board.history, layout.faults, layout.shortened):
        told.clear()
    return obey()


def obey():
    while True:
        request = sys.stdin.readline()
        if not request:
            sys.exit()
        verb, argument = json.loads(request)
        if verb == "key":
            return argument
        if verb == "boot":
            raise PowerCut(argument)
        if verb == "exec":
            exec(argument, globals())
        else:
            print(json.dumps(eval(argument, globals())))


def read_file(path):
    try:
        with open(f"{ROOT}/{path}", "rb") as file:
            return binascii.hexlify(file.read()).decode()
    except OSError:
        return None


def keep_modules():
    """Until the next flash. Here they are compiled at each import, which is most of a start's time."""
    UNLOAD()
    modules.unload = modules.Without.__enter__ = lambda *_: None


def new_flash(blocks):
    modules.unload, modules.Without.__enter__ = UNLOAD, LEAVE_OUT
    state.update(flash=flash.Flash(blocks), interrupt=None, tone=True, error=0.0)
    Board.volts = None
    state["flash"].format()
    state["flash"].mount()


def boot(program):
    """`program` may stand in for the app, to bring up one screen with `ctx`."""
    state["flash"].mount()
    sound.Heard.flags, sound.Heard.gaps, sound.Heard.fault = 0, 0, None
    state["board"] = board = Board()
    if program:
        exec(program, {"ctx": Context(board, settings.load(ROOT), board.feed)})
    state["starts"] = 0
    while True:  # as after a soft reset
        state["starts"] += 1
        board.bookmark = app.run(board, settings.load(ROOT), board.feed)


gc.threshold(1 << 19)  # as in main.py: or what outlives a test leaves no room for the next flash
state = {}
sys.modules["meter.context"].Keys = Keys
try:
    obey()
except PowerCut as first:
    program = first.args[0]
while True:
    try:
        boot(program)
    except PowerCut as cut:
        program = cut.args[0]
