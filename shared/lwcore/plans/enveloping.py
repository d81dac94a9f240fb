"""The hemispheres and box arrays that ISO 3744, ISO 3746 and GB/T 9068 share."""

from lwcore.inputs.job import Job, JobError
from lwcore.plans import questions as ask
from lwcore.surfaces import Box, Surface, hemisphere
from lwcore.surfaces import box as boxes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.surfaces import Point

SHAPES = ("box", "hemisphere")


def questions(job: Job) -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield ask.one_of("surface.shape", SHAPES)
    if job.get("surface.shape") == "hemisphere":
        yield ask.metres("surface.radius", hemisphere.least_radius(Box(job)), 1, 16)
    else:
        yield ask.metres("surface.distance", 1.0, 0.25, 8)


def size(job: Job, box: Box) -> float:
    """The hemisphere's radius or the box's distance."""
    if job.choice("surface.shape", SHAPES) == "box":
        job.refuse("surface.radius", "is for a hemisphere; a box has a distance")
        return float(job.get("surface.distance", 1.0))
    job.refuse("surface.distance", "is for a box; a hemisphere has a radius")
    job.refuse("surface.reflecting", "is for a box; a hemisphere stands on the floor alone")
    return float(job.get("surface.radius") or hemisphere.least_radius(box))


def box_array(job: Job, box: Box, distance: float) -> boxes.Grid:
    """Each free face split into the fewest equal rectangles with sides of at most 3 d."""
    reflecting = job.get("surface.reflecting", ())
    on_one_axis = len({face[-1] for face in reflecting}) < len(reflecting)
    if "top" in reflecting or on_one_axis:
        raise JobError(
            "surface.reflecting", "takes one wall, or the two walls of a corner, for " + job.method
        )
    surface = boxes.around(box, distance, reflecting)
    return boxes.Grid(surface, [boxes.parts(side, 3 * distance) for side in boxes.sides(surface)])


def outer_box(inner: Surface, box: Box, distance: float) -> Surface:
    """A second box at `distance`, with each position where the first has it, in proportion."""
    outer = boxes.around(box, distance, inner.reflecting)
    lengths = boxes.sides(inner)

    def moved(number: int) -> "Point":
        p = inner.position(number)
        return boxes.at(
            outer, [(at - low) / side for at, low, side in zip((p.x, p.y, p.z), inner.low, lengths)]
        )

    for start, end in zip([0] + inner.ends, inner.ends):
        outer.add_tier(moved(number) for number in range(start + 1, end + 1))
    return outer
