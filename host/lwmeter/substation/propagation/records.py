"""The site as the compiled code reads it: arrays of records, in metres from an origin on the site.

Here z is an elevation. A path that is reflected has several legs, and s is the way along them in plan.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Record = Any  # one element of such an array; its fields are attributes
Records = NDArray[Any]

BANDS = 8
PERIODS = 2
MOST_ORDER = 3  # of a reflection
LEAF = 16  # segments that the processor tests together
# Neither of these is a power of two, or the lists would compete for the same lines of the cache.
ROOM = 16_424  # for the segments that one path meets
MOST_BENDS = 1064  # of a string round obstacles
AIR_STEP = 2.0  # m between the rows of the table of the air's absorption
DEGREES = 180
# A national grid's coordinates are rounded to 1e-8 m, so nothing may hang on less than this.
HAIR = 1e-6  # m
ON_AN_EDGE = 10 * HAIR  # a path that comes so close to one in plan is tied: it could be on either side

# The factors by which a path multiplies the energy, in the order in which they are applied.
DIVERGENCE, DIRECTION, AIR, GROUND, SCREENING, SCATTERING = range(6)
FACTORS = 6
PATCH, FOLIAGE, PLANT = range(3)


def _record(reals: str, integers: str = "", **arrays: tuple[str, int | tuple[int, ...]]) -> np.dtype[np.void]:
    fields = [(name, "f8") for name in reals.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields + [(name, *kind) for name, kind in arrays.items()], align=True)


# A wall's top or a crease of the terrain. `group` is the same for walls in one plane, and -1 otherwise.
# a and b are the sides of the rectangle round all that the wall is joined to.
SEGMENT = _record("x0 y0 z0 x1 y1 z1 ax ay bx by", "group long")
# A node of a tree of boxes, by its middle and half sides. `after` is the next node that is not under it.
NODE = _record("x y half_x half_y top", "after leaf")
LEAVES = _record("", "", **dict.fromkeys(("x0", "y0", "x1", "y1", "top"), ("f8", LEAF)), segment=("i8", LEAF))

# One face of the walls in one plane. It starts at x, y, runs along the unit vector u, and faces left.
MIRROR = _record("x y ux uy length lowest highest tallest", "group first last")
# A stretch of a mirror, from `start` to `end` along it, with the share of the sound that it sends back.
PANEL = _record("start end foot0 foot1 top0 top1", kept=("f8", BANDS))
# A ring of corners with a patch of ground, foliage or plant on its left, within a circle.
# `value` is a height, or by how much the ground factor differs from the site's.
REGION = _record("x y radius value", "kind first last")

# A box by the middle of its underside; a face or a point lacks one or all of its sizes.
# `pattern` is its row of directivity factors, or -1 for `gain` all round. `weights` is its A-weighted power.
SOURCE = _record(
    "x y z ground cos sin gain axis_x axis_y axis_z",
    "pattern doubled",
    size=("f8", 3),
    weights=("f8", (PERIODS, BANDS)),
)
# A source seen directly, or in a row of mirrors. Its energy is added to `slot`.
IMAGE = np.dtype(
    [("x", "f8"), ("y", "f8"), ("radius", "f8")]
    + [(name, "i4") for name in ("source", "slot", "order")]
    + [("mirrors", "i4", MOST_ORDER)]
)

# `column` and `layer` say how finely a source is split near walls: for a direct path and a reflected one.
SETTINGS = _record("ground", "iso general walls_end nodes_end", column=("f8", 2), layer=("f8", 2))

_LEGS = ("f8", MOST_ORDER + 2)
# What one thread keeps while it works. Lists have their count beside them.
WORK = _record(
    "receiver_x receiver_y receiver_z receiver_ground effort",
    "overflowed tied legs tops profile string",
    # the path: its corners, and the images that lead to them
    **dict.fromkeys(("x", "y", "s", "image_x", "image_y", "on_mirror", "facing", "foot"), _LEGS),
    # what a line crosses: the segment, and the share of the way along the line and along the segment
    hit=("i8", ROOM),
    **dict.fromkeys(("hit_way", "hit_share"), ("f8", ROOM)),
    # in the vertical plane: what rises over the line of sight, the ground, and the string over both
    **dict.fromkeys(("top_s", "top_z", "top_width", "profile_s", "profile_z"), ("f8", ROOM)),
    **dict.fromkeys(("string_s", "string_z"), ("f8", ROOM)),
    # a string round one side, and the ends of walls that it has been laid round
    **dict.fromkeys(("bend_x", "bend_y"), ("f8", MOST_BENDS)),
    used=("i8", MOST_BENDS),
    # over the top, round the left and round the right: δ, the way between the outer edges, and its weight
    **dict.fromkeys(("detour", "between", "weight"), ("f8", 3)),
    under=("f8", BANDS),  # the shortest way by a wall under the line of sight that is wide enough to screen
    # parts of a source that wait: the least and greatest coordinates in the box, and what is known
    parts=("f8", (256, 7)),
    soft=("f8", 4),  # G in the source's region, the middle and the receiver's, and over the whole path
    factors=("f8", (FACTORS, BANDS)),
    kept=("f8", BANDS),
    total=("f8", PERIODS),
    left_out=("f8", PERIODS),
)


class Scene(NamedTuple):
    settings: Records  # just one
    segments: Records
    nodes: Records  # the walls' tree, then the terrain's
    leaves: Records
    mirrors: Records
    panels: Records
    regions: Records
    corners: NDArray[np.float64]  # of the regions: n × 2
    air: NDArray[np.float64]  # distances × octaves: the share that is not absorbed
    patterns: NDArray[np.float64]  # directivity factors, for each degree off an axis
    sources: Records
