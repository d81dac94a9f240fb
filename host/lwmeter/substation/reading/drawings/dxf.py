"""DXF: model space as shapes in plan, with blocks put in their places and curves as chords."""

import io
import logging
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from ezdxf import path as curves
from ezdxf import recover
from ezdxf.document import Drawing as Document
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding
from shapely.geometry.base import BaseGeometry

from lwmeter.errors import UserError
from lwmeter.readers.text import decode
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.reading.drawings.features import Drawing, Feature, Omission, Symbol
from lwmeter.substation.reading.drawings.frames import CAD_UNITS

BINARY = b"AutoCAD Binary DXF"
MOST_SHAPES = 300_000  # with every block put in its place

_CURVES = {"LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE", "SOLID", "TRACE", "3DFACE"}
_ANNOTATIONS = re.compile(r".*DIMENSION|.*LEADER|TOLERANCE|ACAD_TABLE|WIPEOUT|RAY|XLINE|VIEWPORT")
_SAG = 1 / 4000  # between a curve and its chords, as a share of its size: the units are not yet known
_DEEPEST = 30  # blocks in blocks
_INHERITS = "0"  # in a block, this layer stands for that of the insertion
_CODE_PAGE = re.compile(rb"\$DWGCODEPAGE\s+3\s+(\S+)")
# Among ezdxf's repairs, those that lose a shape or change a coordinate.
_LOSS = re.compile(r"(Removed|Deleted).* (\w*LINE|INSERT|HATCH|ARC|CIRCLE|ELLIPSE)\b|float")
_END = re.compile(rb"^\s*0\s+EOF\b|\0EOF\0|^\s*0\s+ENDSEC\s*\Z", re.MULTILINE)

logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # what it repairs is counted, not printed


def read(path: Path, content: bytes, progress: Callable[[float], None]) -> Drawing:
    try:
        document, repairs = _load(path, content, progress)
        found = _Blocks(path, document).contents(document.modelspace(), ())
    except UserError:
        raise
    except Exception as error:  # ezdxf fails on a damaged file in many ways besides its own errors
        raise UserError(f"{path}: is a damaged DXF file: {error}") from error
    drawing = Drawing(path, [piece.feature() for piece in found.pieces], found.omitted)
    drawing.units = CAD_UNITS.get(document.header.get("$INSUNITS", 0))
    drawing.hidden = {_text(one.dxf.name) for one in document.layers if one.is_off() or one.is_frozen()}
    if repairs:
        drawing.omitted[Omission("", "damaged")] = repairs
    for layout in document.layouts:
        drawn = 0 if layout.is_modelspace else sum(one.dxftype() != "VIEWPORT" for one in layout)
        if drawn:
            drawing.omitted[Omission("", "paper", _text(layout.name))] = drawn
    if place := document.modelspace().get_geodata():
        x, y, *_ = place.dxf.north_direction
        drawing.north = round(math.degrees(math.atan2(-x, y)), 2)
    return drawing


class _Watched(io.BytesIO):
    """Tells how far it has been read."""

    def __init__(self, content: bytes, progress: Callable[[float], None]) -> None:
        super().__init__(content)
        self._size, self._progress, self._lines = len(content), progress, 0

    def readline(self, size: int | None = -1) -> bytes:
        self._lines += 1
        if self._lines % 20_000 == 0:
            self._progress(self.tell() / self._size)
        return super().readline(size)


def _load(path: Path, content: bytes, progress: Callable[[float], None]) -> tuple[Document, int]:
    """With the number of entities that had to be repaired or dropped."""
    binary = content.startswith(BINARY)
    content = content if binary else _as_ascii(path, content)
    if not _END.search(content[-2000:]):  # ezdxf would take the part for the whole
        raise UserError(f"{path}: ends too early, so part of the drawing is missing. Save or copy it again.")
    if binary:
        return Document.load(binary_tags_loader(content)), 0
    document, audit = recover.read(_Watched(content, progress))
    return document, sum(bool(_LOSS.search(entry.message)) for entry in (*audit.errors, *audit.fixes))


def _as_ascii(path: Path, content: bytes) -> bytes:
    """With \\U+XXXX for all else. The bytes tell the encoding, as converters leave a stale code page."""
    declared = _CODE_PAGE.search(content)
    page = toencoding(declared[1].decode("latin-1").upper()) if declared else "cp1252"
    text = None
    for encoding in ("utf-8-sig", *([] if page == "cp1252" else ["gb18030" if page == "gbk" else page])):
        if text is None and b"\0" not in content:
            try:
                text = content.decode(encoding)
            except UnicodeDecodeError:
                continue
    if text is None:
        try:
            text = decode(content, path)
        except UserError:
            if page == "cp1252":
                raise
            text = content.decode(page, "replace")  # CAD cuts a long text in the middle of a character
    text = re.sub(r"(?<![ \t])[ \t]++(?=\n)", "", text.replace("\r\n", "\n").replace("\r", "\n")).lstrip("\n")
    return re.sub(r"[^\0-\x7f]", lambda found: f"\\U+{min(ord(found[0]), 0xFFFD):04X}", text).encode()


def _text(text: str) -> str:
    return decode_dxf_unicode(text).encode(errors="replace").decode().strip()


@dataclass(frozen=True, eq=False)
class _Piece:
    layer: str
    points: Array  # n × 3
    filled: bool = False
    thickness: float = 0
    text: str = ""
    symbols: tuple[Symbol, ...] = ()

    def feature(self) -> Feature:
        plan, heights = self.points[:, :2], self.points[:, 2]
        shape: BaseGeometry = shapely.Point(plan[0]) if len(plan) == 1 else shapely.LineString(plan)
        if self.filled and len(plan) > 3:
            shape = shapely.Polygon(plan)
        elevation = float(heights[0]) if np.ptp(heights) < 1e-3 else None
        return Feature(self.layer, shape, {}, elevation, self.thickness, self.text, self.symbols)


@dataclass
class _Contents:
    pieces: list[_Piece] = field(default_factory=list)
    omitted: Counter[Omission] = field(default_factory=Counter)


class _Blocks:
    """Each block is worked out once, however often it is inserted."""

    def __init__(self, path: Path, document: Document) -> None:
        self._path, self._document = path, document
        self._known: dict[str, _Contents] = {}

    def contents(self, entities: Iterable[Any], within: tuple[str, ...]) -> _Contents:
        found = _Contents()
        for entity in entities:
            kind, layer = entity.dxftype(), _layer_of(entity)
            if kind == "INSERT":
                self._insert(entity, layer, within, found)
            elif kind != "ATTDEF" and not _is_invisible(entity):
                pieces = list(_pieces(entity, layer))
                found.pieces += [one for one in pieces if np.all(np.abs(one.points) < 1e15)]
                if not pieces:
                    annotates = _ANNOTATIONS.fullmatch(kind)
                    found.omitted[Omission(layer, *(["annotation"] if annotates else ["entity", kind]))] += 1
                elif not all(np.all(np.abs(one.points) < 1e15) for one in pieces):
                    found.omitted[Omission(layer, "damaged")] += 1
        return found

    def _insert(self, insert: Any, layer: str, within: tuple[str, ...], found: _Contents) -> None:
        name, block = insert.dxf.name, insert.block()
        if _is_invisible(insert):
            return
        if block is None or name in within or len(within) > _DEEPEST:
            found.omitted[Omission(layer, "damaged")] += 1
            return
        if block.block.is_xref or block.block.is_xref_overlay:
            found.omitted[Omission(layer, "xref", _text(block.block.dxf.get("xref_path", name)))] += 1
            return
        if name not in self._known:
            self._known[name] = self.contents(block, (*within, name))
        inner = self._known[name]
        if len(found.pieces) + insert.mcount * (len(inner.pieces) + 1) > MOST_SHAPES:
            raise UserError(f"{self._path}: has over {MOST_SHAPES:,} shapes. Save only the layers you need.")
        if insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict():
            found.omitted[Omission(layer, "clip", _text(name))] += 1
        for omission, count in inner.omitted.items():
            found.omitted[replace(omission, layer=_inherited(omission.layer, layer))] += count
        properties = {_text(one.dxf.tag).casefold(): _text(one.dxf.text) for one in insert.attribs}
        for each in insert.multi_insert() if insert.mcount > 1 else [insert]:
            symbol = Symbol(layer, _text(name), properties)
            at = np.array([each.ocs().to_wcs(each.dxf.insert).xyz])
            placed = list(_placed(inner.pieces, np.array(list(each.matrix44().rows())), symbol))
            found.pieces += placed or [_Piece(layer, at, symbols=(symbol,))]


def _placed(pieces: list[_Piece], matrix: Array, symbol: Symbol) -> Iterator[_Piece]:
    copies: dict[Symbol, Symbol] = {}  # a block inside is another symbol at each insertion
    for piece in pieces:
        for inner in piece.symbols:
            if inner not in copies:
                copies[inner] = replace(inner, layer=_inherited(inner.layer, symbol.layer))
        yield _Piece(
            _inherited(piece.layer, symbol.layer),
            piece.points @ matrix[:3, :3] + matrix[3, :3],
            piece.filled,
            piece.thickness * abs(matrix[2, 2]),
            piece.text,
            (symbol, *(copies[inner] for inner in piece.symbols)),
        )


def _inherited(layer: str, outer: str) -> str:
    return outer if layer == _INHERITS else layer


def _layer_of(entity: Any) -> str:
    """Of an entity that ezdxf does not know, only the tags are kept."""
    if hasattr(entity, "graphic_properties") and not entity.dxf.is_supported("layer"):
        return _text(entity.graphic_properties().get("layer", _INHERITS))
    return _text(entity.dxf.layer) if entity.dxf.is_supported("layer") else _INHERITS


def _is_invisible(entity: Any) -> bool:
    """The other states of a dynamic block are."""
    return bool(entity.dxf.is_supported("invisible") and entity.dxf.invisible)


def _pieces(entity: Any, layer: str) -> Iterator[_Piece]:
    kind = entity.dxftype()
    if kind == "POINT":
        yield _Piece(layer, np.array([entity.dxf.location.xyz]))
    elif kind in ("TEXT", "MTEXT"):
        at = entity.dxf.insert if kind == "MTEXT" else entity.ocs().to_wcs(entity.get_placement()[1])
        yield _Piece(layer, np.array([at.xyz]), text=" ".join(_text(entity.plain_text()).split()) or " ")
    elif kind == "MLINE" and len(entity) > 1:
        corners = entity.get_locations()
        yield _Piece(layer, np.array([one.xyz for one in corners + corners[:1] * entity.is_closed]))
    elif kind in ("HATCH", "MPOLYGON"):
        outlines = (part for outline in curves.from_hatch(entity) for part in outline.sub_paths())
        yield from (_Piece(layer, _chords(part), filled=True) for part in outlines if len(part))
    elif kind in _CURVES and not (
        kind == "POLYLINE" and (entity.is_polygon_mesh or entity.is_poly_face_mesh)
    ):
        curve = curves.make_path(entity)
        thickness = entity.dxf.thickness if entity.dxf.is_supported("thickness") else 0
        if len(curve):
            yield _Piece(layer, _chords(curve), thickness=abs(thickness))


def _chords(curve: curves.Path) -> Array:
    corners = np.array([one.xyz for one in curve.control_vertices()])
    size = float(np.ptp(corners, axis=0).max())
    if not curve.has_curves or not 0 < size < 1e15:
        return corners
    return np.array([one.xyz for one in curve.flattening(size * _SAG, segments=2)])
