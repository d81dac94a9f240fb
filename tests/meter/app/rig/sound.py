"""Stands in for `meter.analyser`: the levels are whatever the test says, and a reading takes no time."""

from array import array

from lwcore.inputs.flags import GAP, OVERLOAD
from lwcore.inputs.readings import CHANNELS, Reading

NOMINAL_OFFSET = 123.01
_POLLS_TO_RECOVER = 40


class Heard:
    level = 50.0  # A-weighted, at the nominal offset
    tone = False
    hum = None  # a band that stands out
    flags = 0
    gaps = 0  # so many integrations have one
    ticks = 0  # that pass at once in the level meter
    fault = None  # which passes after a while


class Chain:
    """As much of one as a recorder touches."""

    def __init__(self):
        self.memory = array("i", [0])
        self.blocks, self.overload = 0, False

    def integrals(self):
        return array("H", [0, 1])


class Analyser:
    running = False
    settled = True
    busy_us = 2000
    rate = 48_000.0

    def __init__(self, board, bands, microphone, memory):
        self.channels = CHANNELS[bands]
        self.offset = NOMINAL_OFFSET
        self.chain, self.recorder, self.gaps = Chain(), None, 0
        self._board = board

    def start(self):
        Analyser.running = True
        self.fault, Heard.fault = Heard.fault, None
        self._polls = self._polled_at = 0
        self.begin()

    def stop(self):
        self.recorder = None
        self.pause()

    def pause(self):
        Analyser.running = False
        if self.recorder:
            self.recorder.hold()

    def resume(self):
        Analyser.running = True
        self.recorder.carry_on()

    def begin(self):
        self.chain.blocks = self.chain.memory[0] = 0
        self.broken = False
        if self.recorder:
            self.recorder.clear()

    def poll(self):
        """A second passes. The level meter has no end to hurry to, and keeps to the board's clock."""
        if not Analyser.running:
            return
        self._polls += 1
        if self._polls > _POLLS_TO_RECOVER:
            self.fault = None
        if self.fault:
            return
        chain, recorder = self.chain, self.recorder
        chain.overload = bool(Heard.flags & OVERLOAD)
        ticks = 10
        if hasattr(recorder, "started"):
            ticks, Heard.ticks = Heard.ticks + (self._board.ticks_ms() != self._polled_at), 0
            self._polled_at = self._board.ticks_ms()
        for _ in range(ticks):
            chain.memory[0] = chain.blocks = recorder.due if recorder else chain.blocks + 10
            if recorder:
                recorder.tick()
        if Heard.gaps and recorder and self.seconds >= 5:
            Heard.gaps -= 1
            self.gaps += 1
            self.broken = True

    @property
    def seconds(self):
        return int(self.chain.blocks / 93.75)

    @property
    def flags(self):
        return Heard.flags | GAP * self.broken

    def leq(self, channel="A"):
        """Noise has the same level in each band, and their A-weighted sum is the A-level."""
        level = Heard.level + self.offset - NOMINAL_OFFSET
        if channel in "ACZ" or Heard.tone or channel == Heard.hum:
            return level
        return level - (7.0 if len(self.channels) < 20 else 11.7)

    slow = fast = fast_max = fast_min = peak = high = low = leq

    def reading(self, kind, position, placement=0, period=""):
        levels = array("h", [round(100 * self.leq(channel)) for channel in self.channels])
        reading = Reading(kind, position, self.channels, levels, placement, period)
        reading.high = array("h", [level + 37 for level in levels])
        reading.low = array("h", [level - 41 for level in levels])
        reading.maximum, reading.peak = levels[0] + 120, levels[0] + 1400
        reading.seconds, reading.flags, reading.time = self.seconds, self.flags, self._board.now()
        if self.recorder:
            reading.pauses, reading.erased = len(self.recorder.pauses), self.recorder.erased / 10
            reading.percentiles = self.recorder.percentiles()
        return reading
