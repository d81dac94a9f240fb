"""Finds a decay in the A-level as it comes: any sound that falls away, and stays away."""

LISTENING, FALLING, OVER = 0, 1, 2
HOLD = 48  # steps for which the level must stay down: half a second
LONGEST = 1040  # steps from the fall: 11 s

_FALL = 10  # dB
_LEAST_DEPTH = 20  # dB: what falls less is a voice or a footstep, not a test of the room
_JUMP = 12  # dB over the level just before: a new sound
_EARLY = 10  # steps after an onset in which a jump is one of its reflections
_PROGRESS = 2  # dB that count as falling further
_LEAST_TAIL = 94  # steps of background to hear


class Trigger:
    """Feed it until it is OVER. It takes whole decibels from any reference, and allocates nothing."""

    def __init__(self) -> None:
        self.state = LISTENING
        self.steps = 0
        self.onset = 0
        """The step in which the sound began."""
        self.fallen = 0
        """The first step from which it stayed 10 dB under its top."""
        self.end = 0
        """Once OVER: the first step that is no part of the decay or of its background."""
        self.top = 0
        self._smooth = self._lowest = 0  # in quarters of a decibel
        self._lowest_at = 0

    @property
    def deep(self) -> bool:
        """Whether it fell far enough to be worth a look."""
        return self.top - self._lowest // 4 >= _LEAST_DEPTH

    def feed(self, level: int) -> int:
        """Returns the state."""
        if not self.steps:
            self.top, self._smooth = level, 4 * level
        jumps = 4 * level >= self._smooth + 4 * _JUMP
        self._smooth += level - (self._smooth >> 2)
        self.steps += 1
        if self.state == LISTENING:
            self._listen(level, jumps)
        elif self.state == FALLING:
            self._follow(jumps)
        return self.state

    def stop(self) -> None:
        """The recording has ended."""
        self._lowest = min(self._lowest, self._smooth) if self.state == FALLING else self._smooth
        self.state, self.end = OVER, self.steps

    def _listen(self, level: int, jumps: bool) -> None:
        if level > self.top - _FALL:
            if jumps and self.steps > self.onset + _EARLY:
                self.onset, self.top = self.steps - 1, level
            self.top = max(self.top, level)
            self.fallen = self.steps
        elif self.steps >= self.fallen + HOLD:
            self.state = FALLING
            self._lowest, self._lowest_at = self._smooth, self.steps

    def _follow(self, jumps: bool) -> None:
        if self._smooth <= self._lowest - 4 * _PROGRESS:
            self._lowest, self._lowest_at = self._smooth, self.steps
        # A band may ring on after the A-level has reached the background, so it waits as long again.
        rested = self.steps - self._lowest_at >= max(_LEAST_TAIL, self._lowest_at - self.fallen)
        if jumps or self._smooth >= self._lowest + 4 * _JUMP:
            self.state, self.end = OVER, self.steps - (2 if jumps else _EARLY)
        elif rested or self.steps >= self.fallen + LONGEST:
            self.state, self.end = OVER, self.steps
