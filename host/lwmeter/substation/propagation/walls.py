"""Barriers and buildings as what screens and what reflects, however they were split into entries."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from lwmeter.substation.model.site import ISO, Site
from lwmeter.substation.model.spectra import Array, Indices
from lwmeter.substation.propagation.records import MIRROR, PANEL, SEGMENT, Records

_JOINED = 0.1  # m; walls that come this close are built against each other
_IN_PLANE = 0.03  # m off a plane
_SAME = 1e-3  # m
_TOUCHING = 1e-5  # m; no string gets through such a gap
_LEAST_KEPT = 0.2  # ISO 9613-2, 7.5: a surface reflects only if it sends back more than this


class _Piece(NamedTuple):
    ends: Array  # 2 × 4: x, y, foot and top
    name: str
    long: bool
    absorption: tuple[float, ...]
    two_faced: bool  # or else it faces left


@dataclass(frozen=True)
class Walls:
    segments: Records
    mirrors: Records
    panels: Records
    names: list[str]  # of each mirror

    @classmethod
    def of(cls, site: Site, origin: Array) -> "Walls":
        walls = [(one, True) for one in site.barriers if one.height]
        walls += [(one.facades, False) for one in site.buildings]
        pieces = [
            _Piece(ends, wall.name, wall.long, wall.absorption, two_faced)
            for wall, two_faced in walls
            for ends in wall.pieces(site.terrain) - (*origin, 0, 0)
            if np.hypot(*(ends[1, :2] - ends[0, :2])) > _TOUCHING
        ]
        segments, mirrors, names = [], [], []
        panels: list[tuple[object, ...]] = []
        for group, (members, start, end) in enumerate(_planes(pieces)):
            segments += [(*top, 0, 0, 0, 0, group, long) for top, long in _tops(members, end - start)]
            for first, last in ((start, end), (end, start)):
                length = float(np.hypot(*(last - first)))
                along = (last - first) / length
                faces = [one for one in members if one.two_faced or _run(one) @ along > 0]
                if any(1 - min(one.absorption) > _LEAST_KEPT + 1e-9 for one in faces):
                    _, _, feet, tops = np.vstack([one.ends for one in faces]).T
                    heights = tops.min(), tops.max(), (tops - feet).max()
                    mirrors.append(
                        (*first, *along, length, *heights, group, len(panels), len(panels) + len(faces))
                    )
                    # Where walls coincide the first panel holds, so a lining covers the wall behind it.
                    faces.sort(key=lambda one: (-sum(one.absorption), -one.ends[:, 3].max()))
                    panels += [_panel(one, first, along) for one in faces]
                    names.append(", ".join(dict.fromkeys(one.name for one in faces)))
        screens = _joined(np.array(segments, SEGMENT))
        if site.method.model == ISO:
            _measure_objects(screens)
        return cls(screens, np.array(mirrors, MIRROR), np.array(panels, PANEL), names)


def _run(piece: _Piece) -> Array:
    return piece.ends[1, :2] - piece.ends[0, :2]


def _neighbours(ends: Array) -> list[list[int]]:
    """For each line (n × 2 × 2), those that are built against it."""
    lines = np.asarray(shapely.linestrings(ends))
    near: list[list[int]] = [[] for _ in lines]
    for one, other in shapely.STRtree(lines).query(lines, "dwithin", _JOINED + _TOUCHING).T.tolist():
        near[one].append(other)
    return near


def _planes(pieces: list[_Piece]) -> list[tuple[list[_Piece], Array, Array]]:
    """The pieces that continue each other in one plane, with that plane's two ends."""
    ends = np.array([piece.ends[:, :2] for piece in pieces]).reshape(-1, 2, 2)
    near, free, planes = _neighbours(ends), set(range(len(pieces))), []
    points = (ends @ [1, 1j]).tolist()
    for seed in sorted(free, key=lambda index: -round(abs(points[index][1] - points[index][0]), 4)):
        if seed not in free:
            continue
        free.remove(seed)
        members, (start, end) = [seed], points[seed]
        for member in members:
            for other in sorted(free.intersection(near[member])):
                along = (end - start) / abs(end - start)
                first, second = ((point - start) / along for point in points[other])
                run = second - first
                if max(abs(first.imag), abs(second.imag)) < _IN_PLANE and abs(run.imag) < abs(run.real) / 4:
                    free.remove(other)
                    members.append(other)
                    ordered = sorted([start, end, *points[other]], key=lambda point: (point / along).real)
                    start, end = ordered[0], ordered[-1]
        one_end, other_end = (np.array([at.real, at.imag]) for at in (start, end))
        planes.append(([pieces[index] for index in members], one_end, other_end))
    return planes


def _forwards(piece: _Piece, along: Array) -> Array:
    return piece.ends if _run(piece) @ along > 0 else piece.ends[::-1]


def _tops(members: list[_Piece], along: Array) -> list[tuple[Array, bool]]:
    """The x, y and z at both ends of each top edge, and whether it is long. A straight edge is one."""
    tops: list[tuple[Array, bool]] = []
    for piece in sorted(members, key=lambda piece: float(_forwards(piece, along)[0, :2] @ along)):
        start, end = _forwards(piece, along)[:, [0, 1, 3]]
        for top, long in tops[-3:]:
            if long == piece.long and _continues(top[:3], top[3:], start, end):
                top[3:] = end
                break
        else:
            tops.append((np.r_[start, end], piece.long))
    return tops


def _continues(first: Array, last: Array, start: Array, end: Array) -> bool:
    before, whole = np.hypot(*(last - first)[:2]), np.hypot(*(end - first)[:2])
    if whole <= before or np.hypot(*(start - last)[:2]) > _JOINED:
        return False
    straight = first[2] + (end[2] - first[2]) * before / whole
    return bool(max(abs(last[2] - straight), abs(start[2] - straight)) < _SAME)


def _panel(piece: _Piece, start: Array, along: Array) -> tuple[object, ...]:
    ends = _forwards(piece, along)
    kept = 1 - np.array(piece.absorption)
    return *((ends[:, :2] - start) @ along), *ends[:, 2], *ends[:, 3], kept * (kept > _LEAST_KEPT + 1e-9)


def _ends(segments: Records) -> Array:
    """n × 2 × 3."""
    return np.column_stack([segments[name] for name in SEGMENT.names[:6]]).reshape(-1, 2, 3)  # type: ignore[index]


def _joined(segments: Records) -> Records:
    """With a short wall across each gap between one wall's end and another wall."""
    ends = _ends(segments)
    tips, tree = ends.reshape(-1, 3), shapely.STRtree(np.asarray(shapely.linestrings(ends[..., :2])))
    tip, other = tree.query(shapely.points(tips[:, :2]), "dwithin", _JOINED + _TOUCHING)
    start, run = ends[other, 0], ends[other, 1] - ends[other, 0]
    share = np.sum((tips[tip] - start)[:, :2] * run[:, :2], axis=1) / np.sum(run[:, :2] ** 2, axis=1)
    nearest = start + np.clip(share, 0, 1)[:, None] * run
    top = np.minimum(nearest[:, 2], tips[tip, 2])
    gap = np.hypot(*(nearest - tips[tip])[:, :2].T) > _TOUCHING
    bridges = np.zeros(gap.sum(), SEGMENT)
    bridges["x0"], bridges["y0"], _ = tips[tip[gap]].T
    bridges["x1"], bridges["y1"], _ = nearest[gap].T
    bridges["z0"] = bridges["z1"] = top[gap]
    bridges["group"] = -1
    return np.concatenate([segments, bridges])


def _measure_objects(segments: Records) -> None:
    """Gives each wall the size of the object that it belongs to."""
    ends = _ends(segments)[..., :2]
    near, free = _neighbours(ends), set(range(len(segments)))
    while free:
        members = [free.pop()]
        for member in members:
            members += free.intersection(near[member])
            free.difference_update(near[member])
        segments[["ax", "ay", "bx", "by"]][members] = _rectangle(ends, np.array(members))


def _rectangle(ends: Array, members: Indices) -> tuple[float, ...]:
    """The sides of a rectangle round the walls, which lies along the longest of them."""
    points = ends[members] @ [1, 1j]
    runs = points[:, 1] - points[:, 0]
    along = np.exp(1j * np.angle(runs[np.argmax(np.abs(runs).round(4))]))
    a, b = along * np.ptp((points / along).real), 1j * along * np.ptp((points / along).imag)
    return a.real, a.imag, b.real, b.imag
