"""GB/T 16538's positions on the free faces of a box (7.2), and the reference source's places (7.3)."""

from lwcore.acoustics.levels import millimetres
from lwcore.plans import layout
from lwcore.plans import questions as ask
from lwcore.standards.gb16538.survey import BESIDE, DISTANCE, DURATION, ON_TOP, SUBSTITUTION
from lwcore.surfaces import Box, Surface, numbered
from lwcore.surfaces import box as boxes

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lwcore.inputs.job import Job
    from lwcore.inputs.readings import Readings
    from lwcore.plans.plan import Plan
    from lwcore.surfaces import Point

_PLACINGS = ("substitution", "top", "beside")


def questions(job: "Job") -> "Iterator[ask.Question]":
    yield from ask.reference_box()
    yield ask.metres("surface.distance", 1.0, DISTANCE.least, 8)
    yield ask.pick(
        "surface.reflecting",
        ("floor", []), ("wall", ["+y"]), ("corner", ["+y", "-x"]), ("niche", ["+y", "-x", "+x"]),
        ("closed-niche", ["+y", "-x", "+x", "top"]), ("enclosed", list(boxes.FACES)),
    )  # fmt: skip
    placing = ask.one_of("reference_source.placement", _PLACINGS)
    placing.default = _placing(job, Box(job))
    yield placing
    yield ask.bands()
    yield from ask.reference_source(job, "125")


def lay_out(job: "Job", readings: "Readings") -> "Plan":
    box = Box(job)
    job.choice("surface.shape", ("box",))
    distance = job.get("surface.distance", 1.0)
    plan = layout.begin(
        job,
        readings,
        box,
        _surface(job, box, distance),
        adjustable=millimetres(distance) > millimetres(DISTANCE.least),
    )
    layout.choose_bands(plan, readings, 125)
    layout.choose_seconds(plan, DURATION.least)
    layout.need(plan, "source")
    layout.need(plan, "background")
    _place_reference(plan, box, readings)
    layout.need_reference(plan, readings)
    return plan


def _surface(job: "Job", box: Box, distance: float) -> Surface:
    """7.2.2. Each later tier is what 7.4 adds when the levels spread too far."""
    surface = boxes.around(box, distance, job.get("surface.reflecting", ()))
    free = boxes.free_faces(surface)
    if not free:  # 7.2.2.6: in the enclosure's opening, which is taken to be one whole face
        free = [job.choice("surface.opening", boxes.FACES)]
        surface = boxes.around(box, distance, [face for face in boxes.FACES if face not in free])
    grid = boxes.Grid(surface)
    centres, corners, edges = list(grid.centres()), list(grid.corners()), list(grid.edge_midpoints())
    diagonals = [point for face in free for point in boxes.diagonal(surface, face)]
    across = millimetres(max(box.length, box.width))
    if len(free) == 5 and across <= millimetres(1):
        tiers = [centres, corners, edges]
    elif corners:
        tiers = [centres + corners, edges, diagonals]
    elif edges:
        tiers = [centres + edges, diagonals]
    else:
        tiers = [diagonals]
    if len(free) == 5 and across > millimetres(5):
        _add_fine_tiers(surface, centres + corners, distance)
        return surface
    taken: set[tuple[int, ...]] = set()
    for tier in tiers:
        surface.add_tier(point for point in tier if _is_new(point, taken))
    return surface


def _add_fine_tiers(surface: Surface, coarse: "list[Point]", distance: float) -> None:
    """Round a large machine, neighbours are under 2 d apart."""
    fine = boxes.Grid(surface, [boxes.parts(side + 0.001, 2 * distance) for side in boxes.sides(surface)])
    taken = [_in_millimetres(point) for point in coarse]
    corners = (point for point in fine.corners() if _in_millimetres(point) not in taken)
    surface.add_tier(point for points in (coarse, corners) for point in points)
    surface.add_tier(point for point in fine.centres() if _in_millimetres(point) not in taken)


def _is_new(point: "Point", taken: set[tuple[int, ...]]) -> bool:
    count = len(taken)
    taken.add(_in_millimetres(point))
    return len(taken) > count


def _in_millimetres(point: "Point") -> tuple[int, ...]:
    return millimetres(point[0]), millimetres(point[1]), millimetres(point[2])


def _placing(job: "Job", box: Box) -> str:
    """7.3.1, where the job does not say."""
    if job.get("source.movable") and SUBSTITUTION.allows(box):
        return "substitution"
    too_high = not ON_TOP.allows(box, job.get("surface.distance", 1.0))
    return "beside" if too_high or "top" in job.get("surface.reflecting", ()) else "top"


def _place_reference(plan: "Plan", box: Box, readings: "Readings") -> None:
    job, distance = plan.job, plan.surface.distance or 0
    stated = job.get("reference_source.placement")
    plan.placing = stated or _placing(job, box)
    points = _on_top(plan, box, distance) if plan.placing == "top" else _beside(plan, box, distance)
    # A sheet with one placement and no word on it can only have been a substitution.
    unsaid = not stated and job.get("source.movable") is None and not job.get("measurement.guided")
    if unsaid and readings.placements() == [1] and len(points) > 1 and SUBSTITUTION.allows(box):
        plan.placing = "substitution"
    if plan.placing == "substitution":
        points = [(0.0, 0.0, 0.0)]
    plan.placements = numbered(points)


def _on_top(plan: "Plan", box: Box, distance: float) -> "list[Point]":
    """7.3.2: on one line or two, at most 3 d apart. Three at most among three or more reflecting planes."""
    sides = box.length, box.width
    long = int(box.width > box.length)
    counts = [
        1 if millimetres(s) <= millimetres(2 * distance) else max(2, boxes.parts(s, 3 * distance))
        for s in sides
    ]
    counts[1 - long] = min(counts[1 - long], 2)
    if len(plan.surface.reflecting) >= 2 and counts[0] * counts[1] > 3:
        counts[long], counts[1 - long] = 3, 1
    return [(x, y, box.height) for y in _evenly(box.width, counts[1]) for x in _evenly(box.length, counts[0])]


def _beside(plan: "Plan", box: Box, distance: float) -> "list[Point]":
    """7.3.3: on each side at the height H; two or more on a free side that is longer than 3 d.

    Under a ceiling that is lower than H, it stands at half the machine's height.
    """
    height = BESIDE.height(box, distance)
    if millimetres(height) >= millimetres(plan.surface.high[2]):
        height = box.height / 2
    x, y = box.length / 2, box.width / 2
    points: list[Point] = []
    for face, side in zip(boxes.FACES, (box.width, box.length) * 2):
        for along in _evenly(side, 1 if face in plan.surface.reflecting else boxes.parts(side, 3 * distance)):
            place = {"+x": (x, along), "+y": (-along, y), "-x": (-x, -along), "-y": (along, -y)}[face]
            points.append(place + (height,))
    return points


def _evenly(side: float, count: int) -> list[float]:
    """The middles of `count` equal parts of a side, from its centre."""
    return [side * ((index + 0.5) / count - 0.5) for index in range(count)]
