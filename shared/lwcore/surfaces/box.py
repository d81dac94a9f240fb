"""Box-shaped measurement surfaces, and the grids of positions on their faces."""

from lwcore.acoustics.levels import millimetres
from lwcore.inputs.job import JobError
from lwcore.surfaces import MAX_POSITIONS, Box, Surface, too_many_positions

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from lwcore.surfaces import Point

FACES = ("+x", "+y", "-x", "-y", "top")
# Each face's axis, and whether it lies at that axis's high end.
_PLANES = {"+x": (0, True), "+y": (1, True), "-x": (0, False), "-y": (1, False), "top": (2, True)}


def around(box: Box, distance: float, reflecting: "Sequence[str]" = ()) -> Surface:
    """The box at `distance`, with no positions yet. It ends at the floor and at each reflecting face."""
    if any(face not in FACES for face in reflecting):
        raise JobError("surface.reflecting", "takes only " + ", ".join(FACES))
    gap = {face: 0 if face in reflecting else distance for face in FACES}
    low = (-box.length / 2 - gap["-x"], -box.width / 2 - gap["-y"], 0.0)
    high = (box.length / 2 + gap["+x"], box.width / 2 + gap["+y"], box.height + gap["top"])
    surface = Surface("box", None, low, high)
    surface.distance = distance
    surface.reflecting = tuple(face for face in FACES if face in reflecting)
    x, y, z = sides(surface)
    surface.area = sum((y * z, x * z, x * y)[_PLANES[face][0]] for face in free_faces(surface))
    return surface


def parts(length: float, longest: float) -> int:
    """The fewest equal parts of `length` that are no longer than `longest`."""
    return max(1, -(-millimetres(length) // millimetres(longest)))


def sides(surface: Surface) -> list[float]:
    return [high - low for low, high in zip(surface.low, surface.high)]


def free_faces(surface: Surface) -> list[str]:
    return [face for face in FACES if face not in surface.reflecting]


def sides_and_corners(surface: Surface, height: float) -> "tuple[list[Point], list[Point]]":
    """The middles of the four sides and the four edges between them, at `height`. For no walls."""
    a, b, _ = surface.high
    middles = [(a, 0.0, height), (0.0, b, height), (-a, 0.0, height), (0.0, -b, height)]
    return middles, [(a, b, height), (-a, b, height), (-a, -b, height), (a, -b, height)]


class Grid:
    """A surface's free faces, split into `splits` equal rectangles along x, y and z.

    Points are found on a lattice of half rectangles, in whole numbers, so that no rounding decides
    whether a point lies in a reflecting plane.
    """

    def __init__(self, surface: Surface, splits: "Sequence[int]" = (1, 1, 1)) -> None:
        if splits[0] * splits[1] + (splits[0] + splits[1]) * splits[2] > MAX_POSITIONS:
            raise too_many_positions()
        self.surface = surface
        self.steps = [2 * count for count in splits]

    def centres(self) -> "Iterator[Point]":
        return self._points(2)

    def edge_midpoints(self) -> "Iterator[Point]":
        return self._points(1)

    def corners(self) -> "Iterator[Point]":
        return self._points(0)

    def _points(self, odd: int) -> "Iterator[Point]":
        """Those with `odd` odd coordinates: round the sides from the lowest row up, then over the top."""
        nx, ny, nz = self.steps
        ring = [(nx, j) for j in range(1, ny + 1)] + [(i, ny) for i in range(nx - 1, -1, -1)]
        ring += [(0, j) for j in range(ny - 1, -1, -1)] + [(i, 0) for i in range(1, nx + 1)]
        for k in range(1, nz + 1):
            for i, j in ring:
                if i % 2 + j % 2 + k % 2 == odd:
                    yield from self._point((i, j, k))
        for j in range(1, ny):
            for i in range(1, nx):
                if i % 2 + j % 2 == odd:
                    yield from self._point((i, j, nz))

    def _point(self, index: tuple[int, int, int]) -> "Iterator[Point]":
        """None if it lies in a reflecting plane."""
        for face in self.surface.reflecting:
            axis, high = _PLANES[face]
            if index[axis] == (self.steps[axis] if high else 0):
                return
        yield at(self.surface, [step / steps for step, steps in zip(index, self.steps)])


def at(surface: Surface, fractions: "Sequence[float]") -> "Point":
    """The point that lies these fractions of the way from the surface's low corner to its high one."""
    (x0, y0, z0), (x1, y1, z1) = surface.low, surface.high
    return x0 + (x1 - x0) * fractions[0], y0 + (y1 - y0) * fractions[1], z0 + (z1 - z0) * fractions[2]


def diagonal(surface: Surface, face: str) -> "list[Point]":
    """Three points that divide a face's diagonal evenly."""
    axis, high = _PLANES[face]
    return [at(surface, [int(high) if n == axis else part for n in range(3)]) for part in (0.25, 0.5, 0.75)]
