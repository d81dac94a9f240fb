"""The measurement surface, the machine's size, and where the reference source stands."""

from lwcore.findings import INVALID
from lwcore.levels import millimetres
from lwcore.requirements import MET, TESTER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test


def distance_fixed(test: "Test", *, metres: float) -> str:
    distance = test.plan.surface.distance or 0
    if millimetres(distance) != millimetres(metres):
        test.breaks("distance-fixed", distance, metres)
    return MET


def distance(test: "Test", *, least: float) -> str | None:
    found = test.plan.surface.distance
    return None if found is None else test.at_least("distance-small", found, least, millimetres)


def distance_listed(test: "Test", *, listed: tuple[float, ...]) -> str:
    found = test.plan.surface.distance or 0
    if millimetres(found) not in [millimetres(metres) for metres in listed]:
        test.breaks("distance-unlisted", found)
    return MET


def clearance(test: "Test", *, least: float) -> str | None:
    surface = test.plan.surface
    return (
        test.at_least("clearance-small", surface.low[2], least, millimetres)
        if surface.shape == "full-box"
        else None
    )


def radius(test: "Test", *, times: float) -> str | None:
    """A hemisphere's, in characteristic dimensions d0."""
    d0 = _characteristic_dimension(test)
    return (
        test.at_least("radius-small", test.plan.surface.radius or 0, times * d0, millimetres) if d0 else None
    )


def radius_range(test: "Test", *, least: float, most: float) -> str | None:
    if test.plan.surface.shape != "hemisphere":
        return None
    test.at_least("radius-small", test.plan.surface.radius or 0, least, millimetres)
    return test.at_most("radius-large", test.plan.surface.radius or 0, most, millimetres)


def hemisphere_source(test: "Test", *, most: float) -> str | None:
    d0 = _characteristic_dimension(test)
    return test.at_most("hemisphere-source-large", d0, most, millimetres) if d0 else None


def reflecting_plane(test: "Test") -> str | None:
    """The surface ends on a floor. In a fully anechoic room half the sound would pass under it."""
    if test.job.get("room_test.room") != "anechoic":
        return None
    if not test.job.get("answers.reflecting_plane"):
        test.breaks("no-reflecting-plane")
    return TESTER


def size_at_most(test: "Test", *, most: float) -> str:
    return test.at_most("source-too-large", _largest(test) / 1000, most, millimetres)


def size_over(test: "Test", *, over: float) -> str:
    if _largest(test) <= millimetres(over):
        test.breaks("source-not-large", _largest(test) / 1000, over)
    return MET


def substitution(test: "Test", *, under: float) -> str | None:
    """GB/T 16538 7.3.4."""
    job = test.job
    if test.plan.placing != "substitution":
        return None
    if job.get("source.movable") is False:
        test.breaks("substitution-fixed")
    elif not (job.get("reference_source.placement") or job.get("source.movable")):
        test.lacks("substitution-assumed")
    if _largest(test) >= millimetres(under):
        test.breaks("substitution-large", _largest(test) / 1000, under)
    return MET


def on_top(test: "Test", *, times: float) -> str | None:
    """GB/T 16538 7.3.1: up to a height of so many measurement distances, and inside the surface."""
    plan = test.plan
    if plan.placing != "top" or not plan.box:
        return None
    if "top" in plan.surface.reflecting:
        test.breaks("reference-outside", severity=INVALID)
    return test.at_most("top-high", plan.box.height, times * (plan.surface.distance or 0), millimetres)


def beside(test: "Test") -> str | None:
    """GB/T 16538 7.3.3.1: at the height H, unless a ceiling is in the way."""
    plan = test.plan
    if plan.placing != "beside" or not plan.box:
        return None
    height = (plan.box.height + (plan.surface.distance or 0)) / 2
    return test.at_least("reference-lowered", plan.placements[0].z, height, millimetres)


def _largest(test: "Test") -> int:
    return test.plan.box.largest if test.plan.box else 0


def _characteristic_dimension(test: "Test") -> float:
    """0 unless the surface is a hemisphere."""
    if test.plan.surface.shape != "hemisphere" or not test.plan.box:
        return 0
    from lwcore.surfaces import hemisphere

    return hemisphere.characteristic_dimension(test.plan.box)
