"""What a drawing holds, whatever its format: shapes on layers, in the file's own coordinates."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from shapely.geometry.base import BaseGeometry

Properties = dict[str, Any]  # keys in lower case


@dataclass(frozen=True, eq=False)
class Symbol:
    """One insertion of a block."""

    layer: str
    block: str
    properties: Properties


@dataclass(frozen=True, eq=False)
class Feature:
    """A point, a line or a polygon in plan. A piece of text is a point with its `text`."""

    layer: str
    shape: BaseGeometry
    properties: Properties = field(default_factory=dict)
    elevation: float | None = None  # if all of it lies at one
    thickness: float = 0  # how far CAD raises it from there
    text: str = ""
    symbols: tuple[Symbol, ...] = ()  # of which it is a part, the outermost first


@dataclass(frozen=True)
class Omission:
    """Why something was passed over. The catalogue has the words for `reason`."""

    layer: str
    reason: str
    detail: str = ""


@dataclass(eq=False)
class Drawing:
    path: Path
    features: list[Feature] = field(default_factory=list)
    omitted: Counter[Omission] = field(default_factory=Counter)
    hidden: set[str] = field(default_factory=set)  # layers that are switched off or frozen
    units: str | None = None  # as the file declares them
    crs: str | None = None
    north: float = 0  # degrees anticlockwise from +y
    may_be_degrees: bool = False
    sha256: str = ""
