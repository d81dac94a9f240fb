"""What a power of 1 gives where a source's level was measured, with no wall near (B.4)."""

from functools import cache

import numpy as np
import shapely

from lwmeter.substation.model.shapes import Box, Face, Point, Shape
from lwmeter.substation.model.site import ISO, Directivity, Site
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.propagation import air, ground
from lwmeter.substation.propagation.records import BANDS

_CONTOUR_POINTS = 48
_NODES = 24  # along each edge of a face


def at_distance(site: Site, shape: Shape, directivity: Directivity, distance: float, indoors: bool) -> Array:
    """By octave. For a point outdoors the reflection in the ground counts as part of its power (B.17)."""
    iso, general = site.method.model == ISO, site.method.general_ground and not indoors
    if isinstance(shape, Point):
        spreading = float(directivity.factor(0)) * (2 if indoors else 1) / distance**2
    else:
        microphones = _microphones(shape, directivity, distance)
        spreading = float(
            np.mean([_from_surface(shape, directivity, one, not general) for one in microphones])
        )
    height, over_ground = shape.centre[2], np.ones(BANDS)
    softness = site.softness(*shape.centre[:2])
    if general:
        ground.by_regions(over_ground, height, height, distance, np.full(3, softness))
    elif not indoors:
        over_ground *= ground.by_mean_height(height, distance, softness, iso)
    return 10**-1.1 * spreading * over_ground * air.passing(site.weather, distance, iso)


def _microphones(shape: Face | Box, directivity: Directivity, distance: float) -> Array:
    """n × 3: where a source faces; or else round a box at half its height, or on the axis of a face."""
    faces = shape.faces if isinstance(shape, Box) else [shape]
    if len(directivity.indices) > 1:
        axis = np.divide(directivity.axis, np.linalg.norm(directivity.axis))
        near, far = 0.0, distance + sum(shape.size)
        for _ in range(40):
            middle = (near + far) / 2
            place = shape.centre + middle * axis
            inside = isinstance(shape, Box) and _is_inside(shape, place)
            clear = not inside and min(_nearest(face, place)[1] for face in faces) > distance
            near, far = (near, middle) if clear else (middle, far)
        return np.array([np.maximum(place, (-np.inf, -np.inf, 0))])
    if len(faces) == 1:
        return np.array([faces[0].centre + distance * faces[0].normal])
    contour = shape.footprint.buffer(distance).boundary
    ways = np.arange(_CONTOUR_POINTS) / _CONTOUR_POINTS
    plan = shapely.get_coordinates(shapely.line_interpolate_point(contour, ways, normalized=True))
    return np.column_stack([plan, np.full(len(plan), shape.centre[2])])


def _is_inside(box: Box, place: Array) -> bool:
    return bool(
        box.heights[0] <= place[2] <= box.heights[1] and shapely.intersects_xy(box.footprint, *place[:2])
    )


def _nearest(face: Face, place: Array) -> tuple[Array, float]:
    """The point of a face nearest to `place`, in shares of its edges from its middle; and how near."""
    edges, off = np.array([face.along, face.across]), place - face.centre
    shares = np.clip(edges @ off / np.square(face.size), -0.5, 0.5)
    return shares, float(np.linalg.norm(off - shares @ edges))


def _from_surface(shape: Face | Box, directivity: Directivity, microphone: Array, doubled: bool) -> float:
    """The mean of 1/r² over the surface, with its directivity, and DΩ if `doubled`."""
    faces = shape.faces if isinstance(shape, Box) else [shape]
    axis, total = np.divide(directivity.axis, np.linalg.norm(directivity.axis)), 0.0
    nodes, weights = _gauss()
    for face in faces:
        shares, near = _nearest(face, microphone)
        # With x = near · sinh t, Gauss's nodes crowd where the face is nearest and loudest.
        scale = (max(near, 1e-3) / np.array(face.size))[:, None]
        first, last = np.arcsinh((np.array([-0.5, 0.5]) - shares[:, None]) / scale).T[..., None]
        t = (first + last) / 2 + nodes * (last - first) / 2
        along, across = shares[:, None] + scale * np.sinh(t)
        areas = face.area * np.outer(*(weights * (last - first) / 2 * scale * np.cosh(t)))
        points = face.centre + along[:, None, None] * face.along + across[None, :, None] * face.across
        rays = microphone - points
        squared = np.maximum(np.sum(rays**2, axis=-1), 1e-4)
        gain = directivity.factor(np.degrees(np.arccos(np.clip(rays @ axis / np.sqrt(squared), -1, 1))))
        if doubled:
            gain = gain * (1 + squared / (squared + 4 * points[..., 2] * microphone[2]))
        total += float(np.sum(areas * gain / squared))
    return total / sum(face.area for face in faces)


@cache
def _gauss() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(_NODES)
