"""What a drawing says of a thing: in its properties, its block's attributes, or the text written in it."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.substation.reading.drawings.features import Feature, Properties

STOREY = 3.0  # m

_NAMES = ("name", "名称", "编号", "tag", "ref", "label")
_HEIGHTS = ("height", "building:height", "高度", "建筑高度", "高", "h")
_FLOORS = ("floors", "building:levels", "levels", "storeys", "floor", "层数", "楼层")
_LEVELS = ("elevation", "elev", "ele", "level", "contour", "高程", "z", "height")
_NUMBER = re.compile(r"(-?\d+(?:[.,]\d+)?) *(mm|m|米|ft|')?")
_HEIGHT = re.compile(
    r"(?:(?<![a-z])h *[=:]?|高度? *[=:]?) *(\d+(?:\.\d+)? *(?:mm|m|米)?)(?![\w.])", re.IGNORECASE
)
IN_LAYER = re.compile(r"(?<![\d.])(\d+(?:\.\d+)?) *[mM米]$")  # "Barrier 4.5m"
# "3F", "3层", or as a survey has it: the structure, then the storeys.
_STOREYS = re.compile(r"(?<![\w.])(\d{1,2}) *(?:F\b|层)|^[砖混砼钢木石土] *(\d{0,2})$")
_LONGEST_NAME = 40
_HIGHEST = 500  # m; a greater number is in millimetres, or is no height


@dataclass(frozen=True)
class Inscription:
    name: str = ""
    height: float | None = None
    floors: int | None = None
    LWA: float | None = None
    equipment: str = ""


class Lettering:
    """All the text of the drawings, whatever its layer."""

    def __init__(self, features: Sequence[Feature]) -> None:
        self._texts = [one for one in features if one.text.strip()]
        self._tree = shapely.STRtree([one.shape for one in self._texts])

    def near(self, shape: BaseGeometry, distance: float = 0) -> list[str]:
        """The nearest to its middle first."""
        found = [self._texts[index] for index in sorted(self._tree.query(shape, "dwithin", distance))]
        return [one.text for one in sorted(found, key=lambda one: shape.centroid.distance(one.shape))]


def properties_of(features: Sequence[Feature]) -> Properties:
    merged: Properties = {}
    for feature in features:
        for given in (feature.properties, *(one.properties for one in feature.symbols)):
            merged |= {key: value for key, value in given.items() if value and key not in merged}
    return merged


def read(features: Sequence[Feature], texts: Sequence[str] = ()) -> Inscription:
    properties = properties_of(features)
    texts = [unicodedata.normalize("NFKC", text) for text in texts]
    heights = [_metres(properties.get(key, "")) for key in _HEIGHTS]
    heights += [_metres(found[1]) for text in texts if (found := _HEIGHT.search(text))]
    heights += [one.thickness for one in features if one.thickness >= 1]
    heights += [_metres(found[1]) for one in features[:1] if (found := IN_LAYER.search(one.layer))]
    floors = [_number(properties.get(key, "")) for key in _FLOORS]
    floors += [float(found[1] or found[2] or 1) for text in texts if (found := _STOREYS.search(text))]
    names = [properties.get(key, "") for key in _NAMES]
    names += [_STOREYS.sub("", _HEIGHT.sub("", text)).strip(" ,;()") for text in texts]
    power = _number(properties.get("lwa", ""))
    return Inscription(
        next((name[:_LONGEST_NAME] for name in names if re.search(r"[^\W\d]", name)), ""),
        next((round(one, 2) for one in heights if one and 0.1 <= one <= _HIGHEST), None),
        next((round(one) for one in floors if one and 1 <= one <= 100), None),
        power if power and 0 < power <= 180 else None,
        properties.get("equipment", ""),
    )


def level_of(feature: Feature) -> float | None:
    """Of a contour. A stated one comes first, since a flat drawing has everything at zero."""
    properties = properties_of([feature])
    stated = (_number(properties.get(key, "")) for key in _LEVELS)
    return next((one for one in stated if one is not None), feature.elevation)


def _number(text: str) -> float | None:
    found = _NUMBER.fullmatch(unicodedata.normalize("NFKC", text).strip().lower())
    if not found:
        return None
    return float(found[1].replace(",", ".")) * {"mm": 0.001, "ft": 0.3048, "'": 0.3048}.get(found[2], 1)


def _metres(text: str) -> float | None:
    number = _number(text)
    return number / 1000 if number and 1000 <= number < 100_000 else number
