"""The things of a drawing as the entries of a site file, with what had to be assumed."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from lwmeter.substation.model.equipment import EQUIPMENT
from lwmeter.substation.model.site import BOUNDARY_WALL
from lwmeter.substation.reading import site_keys
from lwmeter.substation.reading.drawings import inscriptions, linework, things
from lwmeter.substation.reading.drawings.features import Omission
from lwmeter.substation.reading.drawings.inscriptions import STOREY
from lwmeter.substation.reading.drawings.things import Thing

# Low, since an obstacle that is assumed too high would make a receiver pass.
_HEIGHTS = {"building": STOREY, "foliage": 3.0, "plant": 3.0, "wall": 2.3}
_MACHINE_HEIGHT, _EAR_HEIGHT, _FROM_FACADE = 3.5, 1.2, 1.0  # m
_USUAL_EQUIPMENT = "transformer-220-onaf"
_CONTOUR_TOLERANCE = 0.5  # m in plan
_CONTOURS_APART = 0.05  # m
_MOST_CONTOUR_CORNERS = 4000  # all together
_SPARE_CONTOURS = 20  # entries, for the lines that have too many corners for one


@dataclass(frozen=True)
class Entry:
    """`checks` has, by key, the catalogue's word for why its value should be checked."""

    table: str
    layer: str
    values: dict[str, Any]
    checks: dict[str, str] = field(default_factory=dict)

    @property
    def corners(self) -> list[list[float]]:
        """In plan. A source has just its middle."""
        return self.values.get("outline") or self.values.get("line") or [self.values["at"][:2]]


class Draft:
    """Counts in `omitted` what it leaves out."""

    def __init__(self, found: Sequence[Thing], middle: BaseGeometry, omitted: Counter[Omission]) -> None:
        self._middle, self._omitted = middle, omitted
        self._found = found
        self._names: set[tuple[str, str]] = {("barrier", BOUNDARY_WALL)}
        self._numbers = Counter[tuple[str, str]]()
        sources = self._nearest("source", self._of("source"))
        self._machines = shapely.GeometryCollection([one.shape for one in sources])
        homes = [one for one in self._of("receiver") if isinstance(one.shape, Polygon)]
        # A receiver's value is the height of its microphone, not that of its house.
        houses = [replace(one, role=replace(one.role, kind="building", value=None)) for one in homes]
        self._buildings = self._nearest("building", things.outermost(self._of("building") + houses, omitted))
        self.entries = [
            *self._boundary(),
            *map(self._source, sources),
            *map(self._receiver, self._nearest("receiver", self._of("receiver"))),
            *map(self._barrier, self._nearest("barrier", self._of("barrier") + self._of("wall"))),
            *map(self._area, self._buildings),
            *(self._area(one) for kind in ("foliage", "plant") for one in self._areas(kind)),
            *map(self._ground, sorted(self._areas("ground"), key=lambda one: -one.shape.area)),
            *self._contours(),
        ]

    def _of(self, kind: str) -> list[Thing]:
        return [one for one in self._found if one.role.kind == kind]

    def _areas(self, kind: str) -> list[Thing]:
        return self._nearest(kind, things.outermost(self._of(kind), self._omitted))

    def _nearest(self, table: str, some: list[Thing], taken: int = 0) -> list[Thing]:
        """As many as a site may have."""
        most = site_keys.MOST[table] - (_SPARE_CONTOURS if table == "contour" else 0)
        surplus = set(sorted(some, key=lambda one: one.shape.distance(self._middle))[most - taken :])
        self._omitted.update(Omission(one.layer, "surplus", str(most)) for one in surplus)
        return [one for one in some if one not in surplus]

    def _entry(self, table: str, thing: Thing, values: dict[str, Any], **checks: str | None) -> Entry:
        name = stem = thing.said.name
        while not name or (table, name) in self._names:
            stem = stem or _stem(thing.layer) or table
            self._numbers[table, stem] += 1
            name = f"{stem} {self._numbers[table, stem] + bool(thing.said.name)}"
        self._names.add((table, name))
        return Entry(
            table, thing.layer, {"name": name, **values}, {key: why for key, why in checks.items() if why}
        )

    def _boundary(self) -> list[Entry]:
        """The smallest outline round the most sources. With none drawn, the wall round them is taken."""
        drawn = self._of("boundary")
        outlines = [(one.layer, one.shape) for one in drawn]
        if not drawn and (walls := self._of("wall")):
            lines = linework.as_lines(one.shape for one in walls)
            rings = [one for one in linework.faces(lines, things.GATE) if one.intersects(self._machines)]
            outlines = [(walls[0].layer, ring) for ring in rings]
        if not outlines:
            return []
        machines = linework.parts(self._machines)

        def merit(candidate: tuple[str, BaseGeometry]) -> tuple[int, float]:
            inside = sum(map(candidate[1].intersects, machines))
            return inside, -candidate[1].area if inside else candidate[1].area

        layer, outline = max(outlines, key=merit)
        self._omitted.update(
            Omission(one.layer, "other-boundary") for one in drawn if one.shape is not outline
        )
        values = {"outline": _outline(outline)}
        return [Entry("boundary", layer, values, {} if drawn else {"outline": "wall-as-boundary"})]

    def _source(self, thing: Thing) -> Entry:
        level, assumed = _sound_of(thing)
        typical = EQUIPMENT.get(level.get("equipment", ""))
        height = thing.said.height
        checks = {next(iter(level)): "level" if assumed else None}
        if isinstance(thing.shape, Polygon) and thing.shape.area > 0.01:
            (x, y), length, width, angle = _rectangle(thing.shape)
            size = [length, width, height or (typical.size[2] if typical else _MACHINE_HEIGHT)]
            place = {"at": [x, y], "size": size, **({"angle": angle} if angle else {})}
            checks["size"] = None if height else "height"
        elif typical and not height:
            place, checks["at"] = {"at": _xy(thing.shape.centroid)}, "typical-size"
        else:
            place = {"at": [*_xy(thing.shape.centroid), height or _MACHINE_HEIGHT / 2]}
            checks["at"] = None if height else "height"
        return self._entry("source", thing, place | level, **checks)

    def _receiver(self, thing: Thing) -> Entry:
        is_house = isinstance(thing.shape, Polygon)
        given = thing.role.value if is_house else thing.said.height or thing.role.value
        house = (
            thing
            if is_house
            else next((one for one in self._buildings if one.shape.dwithin(thing.shape, 0.05)), None)
        )
        at = self._before_facade(house.shape) if house else thing.shape
        storeys = thing.said.floors
        if house and not storeys and (house.said.floors or house.said.height) and (is_house or not given):
            storeys = house.said.floors or min(max(1, int((house.said.height or 0) / STOREY)), 100)
        values: dict[str, Any] = {"at": [*_xy(at), _EAR_HEIGHT if given is None else given]}
        if storeys or is_house:
            values["floors"] = storeys or 1
        why = "facade" if house else "height" if given is None else None
        return self._entry(
            "receiver", thing, values, at=why, floors="floors" if is_house and not storeys else None
        )

    def _before_facade(self, house: BaseGeometry) -> Point:
        """On the side towards the sources, and clear of the neighbours."""
        neighbours = [one.shape for one in self._buildings if one.shape.dwithin(house, 100)]
        clear = shapely.union_all([house, *neighbours]).buffer(_FROM_FACADE).boundary
        own = clear.intersection(house.buffer(_FROM_FACADE * 1.01))
        target = self._middle if self._machines.is_empty else self._machines.centroid
        line = shapely.shortest_line(clear, house) if own.is_empty else shapely.shortest_line(own, target)
        return Point(line.coords[0])

    def _barrier(self, thing: Thing) -> Entry:
        assert isinstance(thing.shape, LineString)
        given = thing.said.height if (thing.said.height or 0) <= 50 else None
        height = given or thing.role.value
        assumed = _HEIGHTS.get(thing.role.kind, site_keys.PLANNED)
        values = {"line": linework.corners(thing.shape, site_keys.MOST_CORNERS), "height": height or assumed}
        why = None if height else "planned" if assumed == site_keys.PLANNED else "height"
        return self._entry("barrier", thing, values, height=why)

    def _area(self, thing: Thing) -> Entry:
        height = things.height_of(thing)
        values = {"outline": _outline(thing.shape), "height": height or _HEIGHTS[thing.role.kind]}
        why = "height" if not height else "storeys" if thing.said.floors and not thing.said.height else None
        return self._entry(thing.role.kind, thing, values, height=why)

    def _ground(self, thing: Thing) -> Entry:
        factor = thing.role.value
        values = {"outline": _outline(thing.shape), "factor": 1 if factor is None else factor}
        return Entry("ground", thing.layer, values, {"factor": "soft"} if factor is None else {})

    def _contours(self) -> list[Entry]:
        """Lines before spot heights. One that touches an earlier one of another level is left out."""
        lines = self._nearest("contour", [one for one in self._of("contour") if one.shape.length])
        spots = self._nearest(
            "contour", [one for one in self._of("contour") if not one.shape.length], len(lines)
        )
        simple, tolerance = linework.simplified_together(
            [one.shape for one in lines], _CONTOUR_TOLERANCE, max(_MOST_CONTOUR_CORNERS, 6 * len(lines))
        )
        if tolerance > _CONTOUR_TOLERANCE:
            self._omitted.update(Omission(one.layer, "coarse", f"{tolerance:.1f}") for one in lines)
        found, shapes = lines + spots, simple + [one.shape for one in spots]
        tree, kept = shapely.STRtree(shapes), set[int]()
        for number, (thing, shape) in enumerate(zip(found, shapes, strict=True)):
            near = kept.intersection(tree.query(shape, "dwithin", _CONTOURS_APART).tolist())
            if any(found[other].level != thing.level for other in near):
                self._omitted[Omission(thing.layer, "touching")] += 1
            else:
                kept.add(number)
        entries = []
        for number in sorted(kept):
            line, step = linework.rounded(shapes[number]), site_keys.MOST_CORNERS - 1
            parts = (line[first : first + step + 1] for first in range(0, max(len(line) - 1, 1), step))
            entries += [
                Entry("contour", found[number].layer, {"line": one, "level": found[number].level})
                for one in parts
            ]
        return entries


def _stem(layer: str) -> str:
    """Without the drawing or the tag before it, and a height after it."""
    return inscriptions.IN_LAYER.sub("", re.split(r"\$\d+\$|\||=", layer)[-1]).strip(" _-")


def _sound_of(thing: Thing) -> tuple[dict[str, Any], bool]:
    """The keys that give a source's level, and whether they are assumed."""
    said, value = thing.said, thing.role.value
    known = {"equipment": said.equipment} if said.equipment in EQUIPMENT else {}
    if known or said.LWA:
        return known | ({"LWA": said.LWA} if said.LWA else {}), False
    if value is not None:
        return {"equipment" if isinstance(value, str) else "LWA": value}, False
    words = f"{said.name} {thing.layer}".casefold()
    kind = "reactor" if re.search("reactor|电抗|高抗", words) else "transformer"
    voltage = re.search(r"(\d+) *kv", words)
    fitting = [name for name in EQUIPMENT if name.split("-")[:2] == [kind, voltage[1] if voltage else ""]]
    usual = "reactor-500" if kind == "reactor" else _USUAL_EQUIPMENT
    return {"equipment": max(fitting, key=lambda name: EQUIPMENT[name].LWA, default=usual)}, True


def _xy(point: BaseGeometry) -> list[float]:
    return list((shapely.get_coordinates(point)[0].round(2) + 0.0).tolist())


def _rectangle(outline: Polygon) -> tuple[list[float], float, float, float]:
    """The middle, length, width and angle of the smallest rectangle round an outline."""
    origin = shapely.get_coordinates(outline)[0]  # on a national grid, the rectangle would lose its digits
    box = shapely.oriented_envelope(shapely.transform(outline, lambda points: points - origin))
    corners = shapely.get_coordinates(box)[:4]
    along, across = sorted(
        np.diff(corners[:3], axis=0), key=lambda side: (-round(math.hypot(*side), 2), -abs(side[0]))
    )
    angle = round(math.degrees(math.atan2(along[1], along[0])), 1) % 180
    length, width = (max(round(math.hypot(*side), 2), 0.1) for side in (along, across))
    return _xy(Point(corners.mean(axis=0) + origin)), length, width, round(angle, 1)


def _outline(shape: BaseGeometry) -> list[list[float]]:
    """Rounding can make a narrow neck cross itself. Then the outline is taken a little fuller."""
    assert isinstance(shape, Polygon)
    for margin in (0, 0.03, 0.1, 0.5):
        fuller = Polygon(shape.buffer(margin, join_style="bevel").exterior) if margin else shape
        corners = linework.corners(fuller, site_keys.MOST_CORNERS)
        if len(corners) > 2 and Polygon(corners).is_valid:
            break
    return corners
