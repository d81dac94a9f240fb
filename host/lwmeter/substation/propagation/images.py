"""Image sources (ISO 9613-2, 7.5): each source as it is seen in every row of mirrors that may show it."""

import numpy as np

from lwmeter.substation.model.rooms import GAP
from lwmeter.substation.model.site import Source
from lwmeter.substation.propagation.records import IMAGE, Records

MOST_IMAGES = 1_000_000

_PAIRS_AT_ONCE = 200_000  # of an image and a mirror


class TooManyImagesError(ValueError):
    pass


def of(sources: list[Source], boxes: Records, mirrors: Records, highest_order: int) -> Records:
    """The sources themselves first, then their images by rising order. `boxes` are their records."""
    direct = np.zeros(len(boxes), IMAGE)
    direct["x"], direct["y"] = boxes["x"], boxes["y"]
    direct["radius"] = np.hypot(*boxes["size"][:, :2].T) / 2
    direct["source"] = direct["slot"] = np.arange(len(boxes))
    on_a_wall = np.array([bool(source.room) for source in sources]) & (boxes["size"][:, 1] == 0)
    orders, count = [direct], 0
    at_once = max(1, _PAIRS_AT_ONCE // max(len(mirrors), 1))
    for order in range(highest_order):
        found = [np.empty(0, IMAGE)]
        for first in range(0, len(orders[-1]), at_once):
            found.append(_mirrored(orders[-1][first : first + at_once], order, mirrors, on_a_wall))
            count += len(found[-1])
            if count > MOST_IMAGES:
                raise TooManyImagesError
        orders.append(np.concatenate(found))
    return np.concatenate(orders)


def _mirrored(images: Records, order: int, mirrors: Records, on_a_wall: np.ndarray) -> Records:
    """As complex numbers, dividing by a mirror's direction gives the way along it and the way before it."""
    starts, along = mirrors["x"] + 1j * mirrors["y"], mirrors["ux"] + 1j * mirrors["uy"]
    places, radius = (images["x"] + 1j * images["y"])[:, None], images["radius"][:, None]
    local = (places - starts) / along
    seen = local.imag > -radius
    if order == 0:
        # A room's wall has had its 3 dB for the half-space, which is the reflection in its own facade.
        beside = (local.real > 0) & (local.real < mirrors["length"])
        seen &= ~(on_a_wall[images["source"], None] & beside & (local.imag < 2 * GAP + 0.05))
    else:
        last = images["mirrors"][:, order - 1, None]
        seen &= mirrors["group"] != mirrors["group"][last]
        ends = [(end - starts[last]) / along[last] for end in (starts, starts + along * mirrors["length"])]
        seen &= _in_view((places - starts[last]) / along[last], radius, mirrors["length"][last], *ends)
    image, mirror = np.nonzero(seen)
    found, mirrored = images[image], starts[mirror] + local[image, mirror].conj() * along[mirror]
    found["x"], found["y"], found["order"] = mirrored.real, mirrored.imag, order + 1
    found["mirrors"][:, order] = mirror
    return found


def _in_view(
    eye: np.ndarray, radius: np.ndarray, length: np.ndarray, start: np.ndarray, end: np.ndarray
) -> np.ndarray:
    """Whether a wall can be seen through the window from 0 to `length`, from within `radius` of `eye`."""
    hidden = np.maximum(start.imag, end.imag) <= 0
    clear_of_the_window = -eye.imag > radius
    for jamb, outwards in ((0, 1), (length, -1)):
        sight = jamb - eye
        widest = np.arcsin(np.minimum(radius / np.maximum(np.abs(sight), 1e-9), 1))
        edge = sight * np.exp(1j * outwards * widest)
        beyond = [outwards * ((point - jamb) * edge.conj()).imag > 0 for point in (start, end)]
        hidden |= clear_of_the_window & beyond[0] & beyond[1]
    return ~hidden
