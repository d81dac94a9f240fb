"""What is kept of a series of readings. lwcore.sums fills it in; this alone stays in the meter's heap."""

from array import array

from lwcore.copying import copied

# A position's marks are its reading's flags, and these.
READ = 1 << 5
UNTIMED = 1 << 6
CLOSE_A = 1 << 7  # too close to its background, under a rule that judges each position
CLOSE_IN_BANDS = 1 << 8
OTHER_PERIOD = 1 << 9  # by the meter's clock
EDITED = 1 << 10  # paused, or partly erased
TONAL = 1 << 11  # in a boundary survey, whose points have no common spectrum

NEVER = 32767  # what the least of nothing is


class Tally:
    """Running sums by channel, and four numbers by position. Levels are in hundredths of a decibel."""

    count = 0
    marked = 0  # all the marks that any position has
    longest = 0  # tenths of a second

    def __init__(self, channels: int, per_position: bool = False) -> None:
        self.energy = array("f", [0] * channels)
        self.highest = array("h", [-NEVER] * channels)
        self.lowest = array("h", [NEVER] * channels)
        if per_position:  # the rule corrects each position for its own background
            self.corrected = self.energy[:]
            self.closest = self.lowest[:]  # the least margin over the background
        self.marks = array("h")  # this and the next three: by position, from 1
        self.levels = array("h")  # LAeq
        self.tenths = array("h")  # of a second
        self.extra = array("h")  # of the source: LAFmax in a boundary survey; else half the swing of LAS
        self.strays: list[int] = []  # positions that were read, and that the plan does not have

    def has(self, number: int) -> bool:
        return number <= len(self.marks) and self.marks[number - 1] != 0

    def marked_with(self, mark: int) -> list[int]:
        return [n for n, marks in enumerate(self.marks, 1) if marks & mark] if self.marked & mark else []

    def copy(self) -> "Tally":
        other = copied(self, Tally(0))
        for name, value in self.__dict__.items():
            if not isinstance(value, int):
                setattr(other, name, value[:])
        return other
