"""What is kept of a series of readings: levels in hundredths of a decibel, times in tenths of a second."""

from array import array

from lwcore.shallow_copy import shallow_copy

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

# A position's marks are its reading's flags, and these.
READ = 1 << 5
UNTIMED = 1 << 6
CLOSE_A = 1 << 7  # too close to its background, under a rule that judges each position
CLOSE_IN_BANDS = 1 << 8
EDITED = 1 << 9  # paused, or partly erased
OWN_MARK = 1 << 10  # the first of five that a method may give

NEVER = 32767  # what the least of nothing is


class Tally:
    """Running sums by channel, and four numbers by position."""

    count = 0
    marked = 0  # all the marks that any position has

    def __init__(self, channels: int, per_position: bool = False) -> None:
        self.energy = array("f", [0] * channels)
        self.highest = array("h", [-NEVER] * channels)
        self.lowest = array("h", [NEVER] * channels)
        if per_position:  # the rule corrects each position for its own background
            self.corrected = self.energy[:]
            self.closest = self.lowest[:]  # the least margin over the background
        self.marks = array("h")  # this and the next three: by position, from 1
        self.levels = array("h")  # LAeq
        self.tenths = array("h")  # how long it lasted
        self.noted = array("h")  # whatever figure the method keeps, or -NEVER
        self.strays: list[int] = []  # positions that were read, and that the plan does not have

    def add(self, number: int, levels: "Sequence[float]", tenths: int, marks: int, noted: int) -> None:
        """The reading at one position. `levels` are by channel, with A first."""
        energy, highest, lowest = self.energy, self.highest, self.lowest
        for index in range(len(levels)):
            level = levels[index]
            energy[index] += 10 ** (level / 1000)
            if level > highest[index]:
                highest[index] = round(level)
            if level < lowest[index]:
                lowest[index] = round(level)
        while len(self.marks) < number:
            self.marks.append(0)
            self.levels.append(0)
            self.tenths.append(NEVER)
            self.noted.append(-NEVER)
        at = number - 1
        self.marks[at], self.levels[at] = marks | READ, round(levels[0])
        self.tenths[at], self.noted[at] = tenths, noted
        self.marked |= marks
        self.count += 1

    def has(self, number: int) -> bool:
        return number <= len(self.marks) and self.marks[number - 1] != 0

    def marked_with(self, mark: int) -> list[int]:
        return [n for n, marks in enumerate(self.marks, 1) if marks & mark] if self.marked & mark else []

    def copy(self) -> "Tally":
        other = shallow_copy(self)
        for name, value in self.__dict__.items():
            if not isinstance(value, int):
                setattr(other, name, value[:])
        return other
