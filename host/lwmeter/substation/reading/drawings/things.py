"""A layer's shapes as the things of a site: outlines, walls, sources, points and contours, in metres."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import shapely
from shapely import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from lwmeter.substation.reading.drawings import inscriptions, linework
from lwmeter.substation.reading.drawings.features import Feature, Omission, Symbol
from lwmeter.substation.reading.drawings.inscriptions import Inscription, Lettering
from lwmeter.substation.reading.drawings.layer_roles import Role

GATE = 15.0  # m; the widest gap that is closed to make a boundary of a wall
_LEAST_AREA = 2.0  # m²; columns and steps are smaller
_SHORTEST_WALL = 1.0  # m
_LARGEST_MACHINE = 30.0  # m; a larger block is a part of the plan
_LARGEST_MARK = 4.0  # m; of a symbol that stands for a point
_LOWEST, _HIGHEST = -500, 9000  # m; of any ground
_TOGETHER = 0.5  # m between the parts of one machine
_CAPTION = 2.0  # m from a wall or a point to its text


@dataclass(frozen=True, eq=False)
class Thing:
    layer: str
    role: Role
    shape: BaseGeometry
    said: Inscription = field(default_factory=Inscription)
    level: float | None = None  # of a contour


class Layer:
    """Counts in `omitted` what it cannot use."""

    def __init__(
        self,
        name: str,
        role: Role,
        features: Sequence[Feature],
        lettering: Lettering,
        omitted: Counter[Omission],
    ) -> None:
        self._name, self._role, self._lettering, self._omitted = name, role, lettering, omitted
        self._features = [one for one in features if not one.text]

    def things(self) -> list[Thing]:
        match self._role.kind:
            case "source":
                return list(self._machines())
            case "receiver":
                return list(self._receivers())
            case "wall" | "barrier":
                return list(self._walls())
            case "contour":
                return list(self._contours())
            case "boundary":
                return list(self._areas(self._features, GATE))
        return list(self._areas(self._features))

    def _omit(self, reason: str, count: int = 1) -> None:
        if count:
            self._omitted[Omission(self._name, reason)] += count

    def _thing(self, shape: BaseGeometry, features: Sequence[Feature], reach: float = 0) -> Thing:
        said = inscriptions.read(features, self._lettering.near(shape, reach))
        return Thing(self._name, self._role, shape, said)

    def _without_points(self, features: Sequence[Feature]) -> list[Feature]:
        drawn = [one for one in features if one.shape.length > 0.001]
        self._omit("point", len(features) - len(drawn))
        return drawn

    def _areas(self, features: Sequence[Feature], gap: float = 0.1) -> Iterator[Thing]:
        found: list[tuple[Polygon, list[Feature]]] = []
        loose = []
        for feature in self._without_points(features):
            rings = linework.ring_of(feature.shape)
            found += [(ring, [feature]) for ring in rings]
            loose += [] if rings else [feature]
            self._omit("hole", len(feature.shape.interiors) if isinstance(feature.shape, Polygon) else 0)
        tree, used = shapely.STRtree([one.shape for one in loose]), set[int]()
        for outline in linework.enclosed(linework.as_lines(one.shape for one in loose), gap):
            members = sorted(tree.query(outline.buffer(gap), "covers").tolist())
            found.append((outline, [loose[index] for index in members]))
            used.update(members)
        self._omit("open", len(loose) - len(used))
        self._omit("small", sum(outline.area < _LEAST_AREA for outline, _ in found))
        yield from (
            self._thing(outline, members) for outline, members in found if outline.area >= _LEAST_AREA
        )

    def _walls(self) -> Iterator[Thing]:
        alike: dict[Inscription, list[Feature]] = defaultdict(list)
        for feature in self._without_points(self._features):
            alike[inscriptions.read([feature])].append(feature)
        for said, features in alike.items():
            for wall in linework.walls(linework.as_lines(one.shape for one in features)):
                if wall.length < _SHORTEST_WALL:
                    self._omit("small")
                    continue
                # Text beside a long wall is as likely another thing's, so only a height is taken from it.
                height = inscriptions.read(features, self._lettering.near(wall, _CAPTION)).height
                yield Thing(self._name, self._role, wall, Inscription(said.name, height))

    def _contours(self) -> Iterator[Thing]:
        """Lines of one level are joined. A point or a small block is a spot height."""
        symbols, loose = self._symbols(_LARGEST_MARK)
        by_level: dict[float, list[BaseGeometry]] = defaultdict(list)
        for feature in (*loose, *(replace(some[0], shape=_middle(some)) for some in symbols.values())):
            level = inscriptions.level_of(feature)
            if level is None or not _LOWEST <= level <= _HIGHEST:
                self._omit("no-level")
            else:
                by_level[round(level, 2) + 0.0].append(feature.shape)
        if set(by_level) == {0}:
            self._omit("no-level", len(by_level.pop(0)))
        for level, shapes in sorted(by_level.items()):
            lines = linework.as_lines(
                [shapely.line_merge(shapely.MultiLineString(linework.as_lines(shapes)))]
            )
            long = [line for line in lines if line.length >= _SHORTEST_WALL]
            self._omit("small", len(lines) - len(long))
            spots = [one for one in shapes if isinstance(one, Point)]
            yield from (Thing(self._name, self._role, one, level=level) for one in (*long, *spots))

    def _symbols(self, largest: float) -> tuple[dict[Symbol, list[Feature]], list[Feature]]:
        """The blocks on this layer that are small enough to be one thing, and the shapes in none."""
        members: dict[Symbol, list[BaseGeometry]] = defaultdict(list)
        for feature in self._features:
            for symbol in feature.symbols:
                members[symbol].append(feature.shape)
        small = {
            symbol
            for symbol, shapes in members.items()
            if symbol.layer == self._name and _span(shapely.GeometryCollection(shapes)) <= largest
        }
        groups: dict[Symbol, list[Feature]] = defaultdict(list)
        loose: list[Feature] = []
        for feature in self._features:
            owner = next((one for one in feature.symbols if one in small), None)
            if owner:
                groups[owner].append(feature)
            elif feature.layer == self._name:
                loose.append(feature)
        return groups, loose

    def _machines(self) -> Iterator[Thing]:
        symbols, loose = self._symbols(_LARGEST_MACHINE)
        groups = list(symbols.values())
        # A feature of a GIS layer is one thing as it stands, however near the next.
        groups += [[one] for one in loose if one.properties or isinstance(one.shape, Point)]
        loose = [one for one in loose if not one.properties and not isinstance(one.shape, Point)]
        groups += [
            [loose[index] for index in some]
            for some in linework.clusters([one.shape for one in loose], _TOGETHER)
        ]
        for features in groups:
            hull = shapely.GeometryCollection([one.shape for one in features]).convex_hull
            if isinstance(hull, LineString) or _span(hull) > 500:
                self._omit("no-machine", len(features))
            else:
                yield self._thing(hull, features, _CAPTION)

    def _receivers(self) -> Iterator[Thing]:
        """A point, a mark such as a circle or a block, or else a building."""
        symbols, loose = self._symbols(_LARGEST_MARK)
        marks = [one for one in loose if _is_mark(one.shape)]
        for features in (*symbols.values(), *([one] for one in marks)):
            yield self._thing(_middle(features), features, _CAPTION)
        yield from self._areas([one for one in loose if not _is_mark(one.shape)])


def _middle(features: Sequence[Feature]) -> Point:
    return shapely.GeometryCollection([one.shape for one in features]).envelope.centroid


def _span(shape: BaseGeometry) -> float:
    return 2 * float(shapely.minimum_bounding_radius(shape))


def _is_mark(shape: BaseGeometry) -> bool:
    return isinstance(shape, Point) or (_span(shape) <= _LARGEST_MARK and bool(linework.ring_of(shape)))


def outermost(areas: Sequence[Thing], omitted: Counter[Omission]) -> list[Thing]:
    """Without those that lie in another and rise no higher: an inner face, a hatch, a copy."""
    ordered = sorted(areas, key=lambda one: (-round(one.shape.area), one.said.height is None))
    tree = shapely.STRtree([one.shape for one in ordered])
    kept: dict[int, Thing] = {}
    for number, area in enumerate(ordered):
        around = (kept[one] for one in tree.query(area.shape, "intersects") if one in kept)
        if any(
            other.shape.buffer(linework.TOLERANCE * 2).covers(area.shape) and not _stands_out(area, other)
            for other in around
        ):
            omitted[Omission(area.layer, "inside")] += 1
        else:
            kept[number] = area
    chosen = set(kept.values())
    return [one for one in areas if one in chosen]


def _stands_out(inner: Thing, outer: Thing) -> bool:
    if inner.role.kind == "ground":
        return inner.role != outer.role
    return (height_of(inner) or 0) > (height_of(outer) or 0)


def height_of(thing: Thing) -> float | None:
    """As the drawing has it, or else the user for its layer."""
    if thing.said.height:
        return thing.said.height
    if thing.said.floors:
        return thing.said.floors * inscriptions.STOREY
    return thing.role.value if isinstance(thing.role.value, float) else None
