"""GeoJSON (RFC 7946), and the `crs` member with which GIS programs write a national grid."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from lwmeter.errors import UserError
from lwmeter.readers.text import decode
from lwmeter.substation.reading.drawings.features import Drawing, Feature, Omission, Properties

_LAYER_KEYS = ("layer", "图层")
_MAP_TAGS = ("power", "barrier", "landuse", "natural", "highway", "railway", "waterway", "leisure", "amenity")


def read(path: Path, content: bytes) -> Drawing:
    top = _parsed(path, content)
    drawing = Drawing(path, crs=_crs(top), may_be_degrees=True)
    usual_layer = _text(top.get("name") or path.stem)
    records = top["features"] if top["type"] == "FeatureCollection" else [top]
    for record in records:
        record = record if isinstance(record, dict) else {}
        properties = _properties(record)
        layer = _layer(properties) or usual_layer
        try:
            with np.errstate(invalid="ignore"):
                parts = list(_parts(shape(record.get("geometry", record))))
        except (ShapelyError, AttributeError, LookupError, TypeError, ValueError, OverflowError):
            parts = []
        if not parts or not all(np.all(np.abs(shapely.get_coordinates(one)) < 1e15) for one in parts):
            drawing.omitted[Omission(layer, "damaged")] += 1
            continue
        drawing.features += [Feature(layer, shapely.force_2d(one), properties, _level(one)) for one in parts]
    return drawing


def _parsed(path: Path, content: bytes) -> dict[str, Any]:
    try:
        top = json.loads(decode(content, path))
    except json.JSONDecodeError as error:
        raise UserError(f"{path}, line {error.lineno}: is not valid JSON: {error.msg}.") from error
    except (RecursionError, ValueError) as error:
        raise UserError(f"{path}: holds a value that is too long or too deeply nested.") from error
    if not isinstance(top, dict) or not isinstance(top.get("type"), str) or top["type"] == "Topology":
        raise UserError(f"{path}: is JSON, but not GeoJSON. Export the layer as GeoJSON.")
    if top["type"] == "FeatureCollection" and not isinstance(top.get("features"), list):
        raise UserError(f'{path}: has no list of "features".')
    return top


def _crs(top: dict[str, Any]) -> str | None:
    try:
        named = top["crs"]["properties"]
        return _text(named["name"] if "name" in named else f"EPSG:{named['code']}")
    except (KeyError, TypeError):
        return None


def _text(value: Any) -> str:
    return str(value).encode(errors="replace").decode().strip()


def _properties(record: dict[str, Any]) -> Properties:
    given = record.get("properties")
    given = given if isinstance(given, dict) else {}
    tags = given["tags"] if isinstance(given.get("tags"), dict) else {}
    return {
        key.casefold(): _text(value)
        for key, value in (tags | given).items()
        if isinstance(value, str | int | float) and _text(value)
    }


def _layer(properties: Properties) -> str | None:
    """OpenStreetMap has tags for layers, and its `layer` is a number that tells bridges from tunnels."""
    if properties.get("building", "no") != "no":
        return "building"
    tag = next((f"{key}={properties[key]}" for key in _MAP_TAGS if key in properties), None)
    named = next((properties[key] for key in _LAYER_KEYS if key in properties), None)
    return tag if tag and (named is None or named.lstrip("-").isdigit()) else named


def _parts(geometry: BaseGeometry) -> Iterator[BaseGeometry]:
    if hasattr(geometry, "geoms"):
        for part in geometry.geoms:
            yield from _parts(part)
    elif not geometry.is_empty:
        yield geometry


def _level(geometry: BaseGeometry) -> float | None:
    heights = shapely.get_coordinates(geometry, include_z=True)[:, 2]
    return float(heights[0]) if np.all(np.isfinite(heights)) and np.ptp(heights) < 1e-3 else None
