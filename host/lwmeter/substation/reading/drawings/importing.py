"""From drawings to the text of a site file.

drawings = importing.load_all(paths)  # slow, and independent of the choices
site = importing.make_site(drawings, Choices(layers={"围墙": Role("wall", 2.5)}), Path("site.toml"))
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.errors import UserError
from lwmeter.readers.text import MEGABYTE, InputFile, read_bytes
from lwmeter.substation.reading import site_file
from lwmeter.substation.reading.drawings import geojson, layer_roles, linework, placing, site_text, things
from lwmeter.substation.reading.drawings.draft import Draft, Entry
from lwmeter.substation.reading.drawings.features import Drawing, Feature, Omission
from lwmeter.substation.reading.drawings.frames import Frame
from lwmeter.substation.reading.drawings.inscriptions import Lettering
from lwmeter.substation.reading.drawings.layer_roles import NONE, Role
from lwmeter.text import Phrases

MAX_BYTES = 25 * MEGABYTE  # of DXF, which takes twenty times as much memory
REACH = 300.0  # m round the station
TOPIC = "substation_import"

_USUAL_ZONE = "2"
_BESIDE_THE_WAY = 30.0  # m
_READING = 0.7  # of the time to load a DXF file; its shapes take the rest


@dataclass(frozen=True)
class Choices:
    layers: dict[str, Role] = field(default_factory=dict)
    units: str | None = None
    crs: str | None = None
    zone: str | None = None
    reach: float = REACH
    around: tuple[float, float] | None = (
        None  # in the drawing's coordinates; else the sources or the boundary
    )


@dataclass(frozen=True)
class LayerUse:
    name: str
    shapes: int
    role: Role
    hidden: bool
    entries: int = 0


@dataclass(frozen=True, eq=False)
class Imported:
    """With no `entries`, nothing was found and `text` is empty. `problems` keep the site from being read."""

    layers: list[LayerUse]
    omitted: Counter[Omission]
    placed: list[placing.Placed] = field(default_factory=list)
    frame: Frame = field(default_factory=Frame)
    entries: list[Entry] = field(default_factory=list)
    text: str = ""
    problems: tuple[str, ...] = ()

    @property
    def checks(self) -> int:
        return self.text.count("  # CHECK: ")

    @property
    def size(self) -> tuple[float, float]:
        """In metres, by which a planner sees at once whether the units are right."""
        corners = [corner for entry in self.entries for corner in entry.corners] or [[0, 0]]
        width, depth = np.ptp(corners, axis=0).round(1).tolist()
        return width, depth

    def doubts(self, language: str = "en") -> list[str]:
        """About the units."""
        say = Phrases(language, TOPIC).say
        return [
            say(
                f"units.{one.doubt}",
                file=one.drawing.path.name,
                units=one.frame.units,
                declared=one.drawing.units,
            )
            for one in self.placed
            if one.doubt
        ]

    def passed_over(self, language: str = "en") -> list[tuple[str, int, str]]:
        """The layer, how many, and why. Layers that are not used at all are in `layers`."""
        phrases, unused = Phrases(language, TOPIC), {one.name for one in self.layers if one.role.kind == NONE}
        return [
            (one.layer, count, phrases.say(f"omitted.{one.reason}", detail=one.detail))
            for one, count in sorted(self.omitted.items(), key=lambda item: item[0].layer)
            if count and (one.layer not in unused or one.reason == "xref")
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "drawing": asdict(self.frame),
            "size": self.size,
            "doubts": self.doubts(),
            "layers": [
                {"name": one.name, "shapes": one.shapes, "kind": one.role.kind, "entries": one.entries}
                for one in self.layers
            ],
            "passed_over": [
                dict(zip(("layer", "count", "reason"), row, strict=True)) for row in self.passed_over()
            ],
            "checks": self.checks,
            "problems": self.problems,
        }


def load_all(paths: Sequence[Path], progress: Callable[[float], None] = lambda _: None) -> list[Drawing]:
    drawings: list[Drawing] = []
    for path in paths:
        content = read_bytes(path, MAX_BYTES)
        drawing = _read(path, content, lambda done: progress(_READING * (len(drawings) + done) / len(paths)))
        drawings.append(replace(drawing, sha256=InputFile.of(path, content).sha256))
    return drawings


def _read(path: Path, content: bytes, progress: Callable[[float], None]) -> Drawing:
    """The format is told by the content."""
    start = content[:200].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if start.startswith(b"AC1"):
        raise UserError(f"{path}: is a DWG file. Save it as DXF in your CAD program.")
    if start.startswith((b"{", b"[")):
        return geojson.read(path, content)
    if not start[:1].isdigit() and not start.startswith(b"AutoCAD"):
        raise UserError(f"{path}: is neither DXF nor GeoJSON.")
    from lwmeter.substation.reading.drawings import dxf

    return dxf.read(path, content, progress)


def layers_of(drawings: Sequence[Drawing], chosen: dict[str, Role] | None = None) -> list[LayerUse]:
    """Those whose names suggest a use come first, whatever is `chosen` for them."""
    shapes = Counter(layer for one in drawings for feature in one.features for layer in _layers_of(feature))
    shapes.update({omission.layer: 0 for one in drawings for omission in one.omitted if omission.layer})
    hidden = {layer for one in drawings for layer in one.hidden}
    names = sorted(shapes, key=lambda name: (name in hidden, layer_roles.suggested(name).kind == NONE, name))
    roles = layer_roles.assign(names, hidden, chosen or {})
    return [LayerUse(name, shapes[name], roles[name], name in hidden) for name in names]


def make_site(drawings: Sequence[Drawing], choices: Choices, path: Path, language: str = "en") -> Imported:
    """`path` is where the text is meant to go. Nothing is written."""
    omitted = sum((one.omitted for one in drawings), Counter[Omission]())
    layers = layers_of(drawings, choices.layers)
    roles = {one.name: one.role for one in layers}
    placed, features = _on_one_site(drawings, roles, choices)
    if not placed:
        return Imported(layers, omitted)
    frame = placing.common_frame(placed)
    entries = Draft(*_things(features, roles, choices, frame, omitted), omitted).entries
    made = Counter(entry.layer for entry in entries)
    layers = [replace(one, entries=made[one.name]) for one in layers]
    imported = Imported(layers, omitted, placed, frame, entries)
    if not entries:
        return imported
    text = _text(imported, choices, Phrases(language, TOPIC))
    try:
        site_file.parse(text.encode(), path)
    except UserError as error:
        return replace(imported, text=text, problems=error.problems)
    return replace(imported, text=text)


def _layers_of(feature: Feature) -> set[str]:
    return {feature.layer, *(one.layer for one in feature.symbols)}


def _used_on(feature: Feature, roles: dict[str, Role]) -> set[str]:
    """A machine or a mark is a block on its layer, whatever layers the block was drawn on."""
    as_symbol = {
        one.layer for one in feature.symbols if roles[one.layer].kind in ("source", "receiver", "contour")
    }
    return as_symbol | ({feature.layer} if roles[feature.layer].kind != NONE else set())


def _on_one_site(
    drawings: Sequence[Drawing], roles: dict[str, Role], choices: Choices
) -> tuple[list[placing.Placed], list[Feature]]:
    """The drawings that are of use, and their text and used shapes in metres."""
    placed, wanted = [], []
    for drawing in drawings:
        if used := [one for one in drawing.features if not one.text and _used_on(one, roles)]:
            placed.append(placing.frame_of(drawing, used, choices.units, choices.crs))
            wanted.append(
                used + [one for one in drawing.features if one.text and one.layer not in drawing.hidden]
            )
    if not placed:
        return [], []
    frame = placing.common_frame(placed)
    return placed, [
        each for one, some in zip(placed, wanted, strict=True) for each in placing.on_site(one, some, frame)
    ]


def _things(
    features: list[Feature],
    roles: dict[str, Role],
    choices: Choices,
    frame: Frame,
    omitted: Counter[Omission],
) -> tuple[list[things.Thing], BaseGeometry]:
    """Those within reach of the station, and where that is."""
    lettering, by_layer = Lettering(features), defaultdict[str, list[Feature]](list)
    for feature in features:
        for layer in () if feature.text else sorted(_used_on(feature, roles)):
            by_layer[layer].append(feature)

    def shapes_of(*kinds: str) -> list[BaseGeometry]:
        return [one.shape for layer, some in by_layer.items() if roles[layer].kind in kinds for one in some]

    own = shapes_of("source") or shapes_of("boundary")
    station: BaseGeometry
    if choices.around:
        station = shapely.Point(frame.to_site(np.array([choices.around]))[0])
    else:
        station = shapely.GeometryCollection(own or shapes_of(*layer_roles.KINDS)).convex_hull
    reach: BaseGeometry = station.buffer(choices.reach)
    if not choices.around:  # the way to a far receiver counts too
        ways = shapely.GeometryCollection([station, *shapes_of("receiver", "boundary")]).convex_hull
        reach = reach.union(ways.buffer(min(choices.reach, _BESIDE_THE_WAY)))
    shapely.prepare(reach)
    found = []
    for layer, some in sorted(by_layer.items()):
        # A receiver is never too far: whoever drew it wants it judged.
        if choices.around or roles[layer].kind not in ("receiver", "boundary"):
            near = [one for one in some if reach.intersects(one.shape)]
            omitted[Omission(layer, "far", f"{choices.reach:g}")] += len(some) - len(near)
            some = near
        if roles[layer].kind == "contour":
            some = [part for one in some for part in _cut(one, reach)]
        found += things.Layer(layer, roles[layer], some, lettering, omitted).things()
    return found, station if own or choices.around else station.centroid


def _cut(feature: Feature, reach: BaseGeometry) -> list[Feature]:
    if reach.covers(feature.shape):
        return [feature]
    inside = shapely.intersection(np.array(linework.as_lines([feature.shape]), dtype=object), reach)
    return [replace(feature, shape=part) for part in linework.as_lines(inside)]


def _text(imported: Imported, choices: Choices, phrases: Phrases) -> str:
    placed, doubts = imported.placed, imported.doubts(phrases.language)
    files, frame = ", ".join(one.drawing.path.name for one in placed), imported.frame
    general = Entry(
        "site",
        "",
        {"name": placed[0].drawing.path.stem, "zone": choices.zone or _USUAL_ZONE, "ground": "hard"},
        {} if choices.zone else {"zone": "zone"},
    )
    values = {"file": files, **asdict(frame), "north": placed[0].drawing.north or None}
    if doubts or any(entry.checks for entry in (general, *imported.entries)):
        values["assumed"] = True
    values = {key: value for key, value in values.items() if value is not None}
    drawing = Entry("drawing", "", values, {"units": "units"} if doubts else {})
    width, depth = imported.size
    opening = [
        phrases.say("file.opening", files=files, width=f"{width:.0f}", depth=f"{depth:.0f}"),
        phrases.say("file.projected" if frame.projected else "file.grid"),
        *doubts,
    ]
    closing = [
        phrases.say("file.omission", layer=layer or phrases.say("file.whole"), count=count, reason=reason)
        for layer, count, reason in imported.passed_over(phrases.language)
    ]
    if unused := [one.name for one in imported.layers if one.role.kind == NONE]:
        closing.append(phrases.say("file.unused", layers=", ".join(unused)))
    closing = [phrases.say("file.passed_over"), *closing] if closing else []
    return site_text.compose([general, drawing, *imported.entries], opening, closing, phrases)
