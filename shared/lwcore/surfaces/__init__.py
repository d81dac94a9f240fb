"""The reference box, measurement surfaces and microphone positions.

Metres. The origin is on the floor under the reference box's centre; x runs along its length and z up. The
front, where the technician stands, is at -y.
"""

import math
from array import array

from lwcore.acoustics.levels import millimetres
from lwcore.inputs.job import Job, JobError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    Point = tuple[float, float, float]

MAX_POSITIONS = 500
_FLOAT = "d" if 1 + 1e-9 > 1 else "f"  # as wide as this interpreter's floats


class Box:
    """The reference box. A cylinder has a `radius`, and the length and width of the box around it."""

    def __init__(self, job: Job) -> None:
        self.radius: float | None = job.get("source.radius")
        if self.radius is None:
            self.length: float = job.need("source.length")
            self.width: float = job.need("source.width")
        else:
            self.length = self.width = 2 * self.radius
        self.height: float = job.need("source.height")
        self.base = 0.0  # height of its underside
        sides = [millimetres(side) for side in (self.length, self.width, self.height)]
        self.largest = max(sides)  # dimension, in millimetres
        self.is_slender = max(sides[:2]) > 2 * min(sides[:2])  # more than twice as long as wide
        # The radius of the circle round its plan.
        self.reach = self.radius or math.sqrt(self.length**2 + self.width**2) / 2

    @property
    def characteristic_dimension(self) -> float:
        """d0, from the origin to the farthest point."""
        return math.sqrt(self.reach**2 + self.height**2)


class Position:
    """A numbered place: of a microphone, or of the reference source."""

    name = ""  # of a work station or a boundary point
    role = ""  # in a boundary survey: boundary or building

    def __init__(self, number: int, x: float, y: float, z: float) -> None:
        self.number = number
        self.x = x
        self.y = y
        self.z = z


class Surface:
    """Where the microphones are.

    `shape` is box, full-box, cylinder, hemisphere, contour, room, or points (a boundary survey, whose
    positions have names and no coordinates). Positions come in tiers: the basic ones, then each group of
    additional ones.
    """

    distance: float | None = None  # from the reference box
    radius: float | None = None  # of a hemisphere or a cylinder
    contour_length: float | None = None
    reflecting: tuple[str, ...] = ()  # faces closed by a wall or the ceiling
    names: "Sequence[str]" = ()  # of the positions, where they have any
    roles: "Sequence[str]" = ()
    guessed = False  # the coordinates are suggestions: where the microphones stood is not recorded

    def __init__(self, shape: str, area: float | None, low: "Point", high: "Point") -> None:
        self.shape = shape
        self.area = area
        self.low = low  # two opposite corners of the box that holds the surface
        self.high = high
        self.ends: list[int] = []  # the number of each tier's last position
        self._coordinates: array[float] = array(_FLOAT)

    @property
    def count(self) -> int:
        return len(self._coordinates) // 3

    @property
    def tiers(self) -> list[list[Position]]:
        starts = [0] + self.ends
        return [self.at(range(start + 1, end + 1)) for start, end in zip(starts, self.ends)]

    def position(self, number: int) -> Position:
        position = Position(number, *self._coordinates[3 * number - 3 : 3 * number])
        if self.names:
            position.name = self.names[number - 1]
        if self.roles:
            position.role = self.roles[number - 1]
        return position

    def at(self, numbers: "Iterable[int]") -> list[Position]:
        return [self.position(number) for number in numbers]

    def add_tier(self, points: "Iterable[Point]") -> None:
        """Number the points, going on from the last tier."""
        before = self.count
        for point in points:
            self._coordinates.extend(array(_FLOAT, point))
            if self.count > MAX_POSITIONS:
                raise too_many_positions()
        if self.count > before:
            self.ends.append(self.count)


def too_many_positions() -> JobError:
    return JobError("surface.distance", f"needs over {MAX_POSITIONS} positions on a source of this size")


def numbered(points: "Iterable[Point]") -> list[Position]:
    return [Position(number, *point) for number, point in enumerate(points, 1)]
