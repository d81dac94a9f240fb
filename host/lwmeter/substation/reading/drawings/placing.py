"""Finding out what a drawing's numbers mean, and bringing several drawings onto one site."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from lwmeter.errors import UserError
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.reading.drawings import frames
from lwmeter.substation.reading.drawings.features import Drawing, Feature
from lwmeter.substation.reading.drawings.frames import DEGREES, METRES, Frame

# A site measures from 8 m to 8 km across: a factor of 1000, so that m and mm exclude each other.
_SMALLEST, _LARGEST = 8.0, 8000.0
_WIDEST, _WIDEST_IN_DEGREES = 30_000, 1.0
_TRUE_TO_SCALE = 0.005  # 0.04 dB; a national grid is well within it


@dataclass(frozen=True)
class Placed:
    """`doubt` is the catalogue's key for why the units should be checked."""

    drawing: Drawing
    frame: Frame
    doubt: str | None = None


def frame_of(drawing: Drawing, used: list[Feature], units: str | None, crs: str | None) -> Placed:
    """`used` are the features by which to judge. `units` and `crs` are the user's word."""
    shapes = [one.shape for one in used]
    middle = np.median(shapely.get_coordinates(shapes), axis=0)
    span = _span(shapes)
    crs = drawing.crs or crs
    if drawing.may_be_degrees and not units and not drawing.crs and span < _WIDEST_IN_DEGREES:
        if abs(middle[0]) <= 90 < abs(middle[1]) <= 180:
            raise UserError(f"{drawing.path}: has latitude before longitude. GeoJSON has longitude first.")
        crs = DEGREES if abs(middle[0]) <= 180 and abs(middle[1]) <= 90 else crs
    if crs and (drawing.may_be_degrees and not units):
        return Placed(drawing, _mapped(drawing, crs, middle))
    if crs and frames.system(crs).is_geographic:
        raise UserError(
            f"{drawing.path}: is drawn to a scale, so its coordinate system cannot be in degrees."
        )
    if units:
        return Placed(drawing, Frame(units, crs))
    declared = drawing.units or ("m" if drawing.may_be_degrees else None)
    metres = span * METRES[declared or "m"]
    if declared and (not span or _SMALLEST <= metres < _LARGEST):
        # Inches and feet are what a CAD program's blank drawing has, whatever is then drawn in it.
        return Placed(drawing, Frame(declared, crs), "imperial" if declared in ("in", "ft") else None)
    likely = "mm" if span >= _LARGEST else "m"
    if declared and (declared == likely or (declared == "m" and metres < _WIDEST)):  # a district's survey
        return Placed(drawing, Frame(declared, crs), "odd-size")
    return Placed(drawing, Frame(likely, crs), "overruled" if drawing.units else "undeclared")


def _span(shapes: list[BaseGeometry]) -> float:
    """Across nearly all of them, so that a stray mark does not count, or else across the largest."""
    bounds = shapely.bounds(shapes)
    low, high = np.quantile(bounds.reshape(-1, 2), (0.05, 0.95), axis=0, method="nearest")
    return max(math.dist(low, high), float(np.hypot(*(bounds[:, 2:] - bounds[:, :2]).T).max()))


def _mapped(drawing: Drawing, crs: str, middle: Array) -> Frame:
    try:
        system, to_degrees = frames.system(crs), frames.between(crs, DEGREES)
    except UserError as error:
        raise UserError(f"{drawing.path}: {error}") from error
    longitude, latitude = map(float, to_degrees.transform(*middle))
    if not (abs(longitude) <= 180 and abs(latitude) <= 89):
        raise UserError(f"{drawing.path}: its coordinates do not fit {system.name}. Give --units.")
    own = Frame("m", None if system.equals(DEGREES, True) else crs, round(longitude, 4), round(latitude, 4))
    if system.is_projected:
        here, *others = own.to_site(middle + np.array([[0, 0], [100, 0], [0, 100]]))
        if all(abs(math.dist(here, other) / 100 - 1) < _TRUE_TO_SCALE for other in others):
            return Frame("m", crs)
    return own


def common_frame(placed: list[Placed]) -> Frame:
    """A grid if any drawing has one: the planner's own plan is drawn on it."""
    frame = next((one.frame for one in placed if not one.frame.projected), placed[0].frame)
    if frame.projected or frame.crs:
        return frame
    return replace(
        frame, crs=next((one.frame.crs for one in placed if not one.frame.projected and one.frame.crs), None)
    )


def on_site(placed: Placed, features: list[Feature], site: Frame) -> list[Feature]:
    """The features in the site's metres."""
    own = placed.frame
    if own.projected and not site.projected and not site.crs:
        raise UserError(
            f"{placed.drawing.path}: is a map of the globe, and another drawing is on a grid with no name. "
            "Name the grid with --crs, such as EPSG:4547."
        )
    source, target = (one.crs or (DEGREES if one.projected else None) for one in (own, site))
    change = frames.between(source, target) if source and target and source != target else None
    scale = METRES[own.units]

    def moved(points: Array) -> Array:
        points = points * scale
        points = np.column_stack(change.transform(*points.T)) if change else points
        return site.to_site(points) if site.projected else points

    shapes = shapely.transform([one.shape for one in features], moved)
    if not np.all(np.isfinite(shapely.get_coordinates(shapes))):
        raise UserError(f"{placed.drawing.path}: has coordinates that do not fit its coordinate system.")
    return [
        replace(
            one,
            shape=shape,
            elevation=None if one.elevation is None else one.elevation * scale,
            thickness=one.thickness * scale,
        )
        for one, shape in zip(features, shapes, strict=True)
    ]
