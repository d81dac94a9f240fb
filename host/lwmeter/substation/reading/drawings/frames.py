"""Between a drawing's own coordinates and the site's metres: the [drawing] table of a site file."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from lwmeter.errors import UserError
from lwmeter.readers.problems import quoted
from lwmeter.substation.model.spectra import Array

if TYPE_CHECKING:
    import pyproj

METRES = {
    "mm": 0.001, "cm": 0.01, "dm": 0.1, "m": 1.0, "km": 1000.0,
    "in": 0.0254, "ft": 0.3048, "yd": 0.9144, "us-ft": 1200 / 3937,
}  # fmt: skip
CAD_UNITS = {
    1: "in",
    2: "ft",
    4: "mm",
    5: "cm",
    6: "m",
    7: "km",
    10: "yd",
    14: "dm",
    21: "us-ft",
}  # $INSUNITS
DEGREES = "OGC:CRS84"  # longitude and latitude, which GeoJSON has unless it names a grid


@dataclass(frozen=True)
class Frame:
    """A site keeps its drawing's grid, in metres.

    Degrees are no grid, and Web Mercator's is not to scale. Such a site has a transverse Mercator projection
    of its own, with x = y = 0 at `longitude` and `latitude`.
    """

    units: str = "m"
    crs: str | None = None
    longitude: float | None = None
    latitude: float | None = None

    @classmethod
    def of(cls, table: dict[str, Any]) -> "Frame":
        frame = cls(table.get("units", "m"), table.get("crs"), table.get("longitude"), table.get("latitude"))
        if (frame.longitude is None) != (frame.latitude is None):
            raise UserError("longitude and latitude go together.")
        return frame

    @property
    def projected(self) -> bool:
        return self.longitude is not None

    @property
    def in_degrees(self) -> bool:
        return self.projected and (self.crs is None or system(self.crs).is_geographic)

    def to_site(self, points: Array) -> Array:
        """n × 2."""
        if self.projected:
            return np.column_stack(self._projection.transform(*points.T))
        return points * METRES[self.units]

    def to_drawing(self, points: Array) -> Array:
        if self.projected:
            return np.column_stack(
                self._projection.transform(points[:, 0], points[:, 1], direction="INVERSE")
            )
        return points / METRES[self.units]

    @cached_property
    def _projection(self) -> "pyproj.Transformer":
        own = f"+proj=tmerc +lon_0={self.longitude} +lat_0={self.latitude} +k=1 +ellps=WGS84 +units=m"
        return between(self.crs or DEGREES, own)


def system(name: str) -> "pyproj.CRS":
    import pyproj

    try:
        return pyproj.CRS.from_user_input(name)
    except pyproj.exceptions.CRSError as error:
        raise UserError(
            f'The coordinate system {quoted(name)} is not known. Give its code, such as "EPSG:4547".'
        ) from error


@lru_cache(maxsize=32)
def between(source: str, target: str) -> "pyproj.Transformer":
    """East comes first in both, as in every drawing, whatever the systems' own order."""
    import pyproj

    try:
        return pyproj.Transformer.from_crs(system(source), system(target), always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise UserError(f"There is no way from {quoted(source)} to {quoted(target)}.") from error
