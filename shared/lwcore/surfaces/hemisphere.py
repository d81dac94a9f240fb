"""Hemispherical measurement surfaces over one reflecting plane."""

import math

from lwcore.acoustics.levels import millimetres
from lwcore.surfaces import Box, Surface

# x/r, y/r and z/r in hundredths, positions 1 to 20.
# GB/T 9068 Table 6, which is ISO 3744's array for broadband sources.
BROADBAND = (
    (-99, 0, 15), (50, -86, 15), (50, 86, 15), (-45, 77, 45), (-45, -77, 45),
    (89, 0, 45), (33, 57, 75), (-66, 0, 75), (33, -57, 75), (0, 0, 100),
    (99, 0, 15), (-50, 86, 15), (-50, -86, 15), (45, -77, 45), (45, 77, 45),
    (-89, 0, 45), (-33, -57, 75), (66, 0, 75), (-33, 57, 75), (0, 0, 100),
)  # fmt: skip
# ISO 3744 Table B.1, for any source.
GENERAL = (
    (16, -96, 22), (78, -60, 20), (78, 55, 31), (16, 90, 41), (-83, 32, 45),
    (-83, -40, 38), (-26, -65, 71), (74, -7, 67), (-26, 50, 83), (10, -10, 99),
    (91, -34, 22), (91, 38, 20), (-9, 95, 31), (-70, 59, 41), (-69, -56, 45),
    (-7, -92, 38), (43, -55, 71), (43, 61, 67), (-56, 2, 83), (14, 4, 99),
)  # fmt: skip


def least_radius(box: Box) -> int:
    """The smallest of 1, 2, 4, 8 and 16 m that is at least 2 d0."""
    needed = millimetres(2 * box.characteristic_dimension)
    return next(radius for radius in (1, 2, 4, 8, 16) if 1000 * radius >= needed or radius == 16)


def hemisphere(
    radius: float, array: tuple[tuple[int, int, int], ...], rows: tuple[int, ...] = tuple(range(1, 11))
) -> Surface:
    """With the array's `rows` as basic positions, and the rows ten further on as additional ones."""
    surface = Surface("hemisphere", 2 * math.pi * radius**2, (-radius, -radius, 0), (radius, radius, radius))
    surface.radius = radius
    for first in (-1, 9):
        units = [array[first + row] for row in rows]
        # Positions 10 and 20 of the broadband array are one point, which is read twice.
        surface.add_tier([(x * radius / 100, y * radius / 100, z * radius / 100) for x, y, z in units])
    return surface
