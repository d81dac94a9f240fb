"""What a map shows of a site: each thing's kind, outline and label."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import shapely
from shapely.geometry.base import BaseGeometry

from lwcore.acoustics.levels import rounded
from lwmeter.substation.assessment.receiver_levels import Outcome
from lwmeter.substation.model.obstacles import Barrier
from lwmeter.substation.model.site import Site
from lwmeter.substation.output import wording

if TYPE_CHECKING:
    from lwmeter.substation.reading.drawings.draft import Entry

_FROM_THE_GROUND_UP = (
    "contour",
    "ground",
    "plant",
    "foliage",
    "building",
    "boundary",
    "barrier",
    "source",
    "receiver",
)


@dataclass(frozen=True)
class Item:
    kind: str  # of `symbols`
    shape: BaseGeometry
    label: str = ""


def items(site: Site, outcomes: Sequence[Outcome], period: str, language: str) -> Iterator[Item]:
    """From the ground up. A receiver stands at its worst point, with the level that it is judged on."""
    for contour in site.terrain.contours:
        yield Item("terrain", contour.footprint, f"{contour.level:g} m")
    for patch in site.patches:
        yield Item("ground", patch.footprint, f"G = {patch.factor:g}")
    for kind, areas in (("plant", site.plant), ("foliage", site.foliage), ("building", site.buildings)):
        yield from (Item(kind, area.footprint, area.name) for area in areas)
    yield from (
        Item("lined", one.footprint.exterior) for one in site.buildings if wording.is_lined(one.absorption)
    )
    gates = site.boundary.gates if site.boundary else ()
    if site.boundary:
        yield Item("boundary", site.boundary.footprint.exterior)
    walls = [one for one in site.barriers if one not in gates]
    longest = {one.name: one for one in sorted(walls, key=lambda one: one.footprint.length)}
    for wall in walls:
        kind = "planned" if not wall.height else "lined" if wording.is_lined(wall.absorption) else "barrier"
        yield Item(kind, wall.footprint, _with_height(wall, language) if longest[wall.name] is wall else "")
    yield from (Item("gate", gate.footprint, _with_height(gate, language)) for gate in gates)
    yield from (Item("source", one.footprint, one.name) for one in site.sources if not one.room)
    for verdict in (outcome.worst[period] for outcome in outcomes):
        level = "" if verdict.judged is None else f": {rounded(verdict.judged, 1):.1f}"
        yield Item(
            "passes" if verdict.passes else "fails",
            shapely.Point(verdict.receiver.points[:2, verdict.point]),
            wording.receiver(verdict.receiver, language) + level,
        )


def drafted(entries: Sequence["Entry"]) -> Iterator[Item]:
    for entry in sorted(entries, key=lambda one: _FROM_THE_GROUND_UP.index(one.table)):
        corners, kind = entry.corners, "terrain" if entry.table == "contour" else entry.table
        shape: BaseGeometry
        if "outline" in entry.values:
            shape = (
                shapely.LineString(corners + corners[:1]) if kind == "boundary" else shapely.Polygon(corners)
            )
        else:
            shape = shapely.LineString(corners) if corners[1:] else shapely.Point(corners[0])
        yield Item(
            kind, shape, f"{entry.values['level']:g} m" if kind == "terrain" else entry.values.get("name", "")
        )


def _with_height(barrier: Barrier, language: str) -> str:
    name = wording.barrier(barrier.name, language)
    return f"{name}, {round(barrier.height, 1):g} m" if barrier.height else name
