"""Changing the height or the lining of a site file's walls, with its comments kept."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lwmeter.readers.toml import document as toml
from lwmeter.readers.toml.place import Keys
from lwmeter.records import editing
from lwmeter.substation.model.site import BOUNDARY_WALL
from lwmeter.substation.reading.site_keys import PLANNED, SITE


@dataclass(frozen=True)
class Wall:
    """A barrier, the boundary's wall or one side of that, with its values as the file has them."""

    name: str
    height: float | str | None  # None if it is given by its top
    absorption: Any
    height_key: Keys
    absorption_key: Keys | None  # the sides of the boundary share the first one's


def walls_in(content: bytes, path: Path) -> list[Wall]:
    document = toml.Document(path, content, SITE)
    document.problems.refuse_if_any()

    def wall(name: str, height: Any, table: dict[str, Any], key: Keys, lining: Keys | None) -> Wall:
        absorption = table.get("absorption")
        return Wall(name, height, getattr(absorption, "id", absorption), key, lining)

    walls = [
        wall(
            one.get("name") or f"barrier {index + 1}",
            one.get("height"),
            one,
            ("barrier", index, "height"),
            ("barrier", index, "absorption"),
        )
        for index, one in enumerate(document.values.get("barrier", []))
    ]
    boundary, lining = document.values.get("boundary", {}), ("boundary", "absorption")
    if isinstance(boundary.get("wall"), list):
        walls += [
            wall(
                f"{BOUNDARY_WALL} {index + 1}",
                height,
                boundary,
                ("boundary", "wall", index),
                None if index else lining,
            )
            for index, height in enumerate(boundary["wall"])
        ]
    elif "wall" in boundary:
        walls.append(wall(BOUNDARY_WALL, boundary["wall"], boundary, ("boundary", "wall"), lining))
    return walls


def changed(
    content: bytes, path: Path, heights: Mapping[str, float], linings: Mapping[str, float | str | None]
) -> bytes:
    """By the walls' names. A height of 0 is a wall that is only planned, and a lining of None a bare one."""
    changes: dict[Keys, Any] = {}
    for wall in walls_in(content, path):
        if wall.name in heights:
            height = heights[wall.name]
            changes[wall.height_key] = (int(height) if height % 1 == 0 else height) or PLANNED
            if wall.height is None:
                changes[(*wall.height_key[:-1], "top")] = None
        if wall.name in linings and wall.absorption_key:
            changes[wall.absorption_key] = linings[wall.name]
    return editing.edited(content, path, changes) if changes else content
