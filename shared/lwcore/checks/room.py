"""The way to K2, and the conditions under which each way holds."""

from lwcore import environment
from lwcore.findings import INVALID, WARNING
from lwcore.job import MEASURE_ROOM
from lwcore.levels import millimetres, tenths
from lwcore.requirements import MET, TESTER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test

_BY_ROOM = ("absorption", "reverberation")


def way(test: "Test", *, ways: tuple[str, ...]) -> str:
    if test.plan.correction not in ways:
        test.breaks("correction-not-allowed", subject=test.plan.correction)
    return MET


def room_data(test: "Test") -> str | None:
    """Each channel needs its absorption or its reverberation time."""
    plan = test.plan
    if plan.correction not in _BY_ROOM:
        return None
    for channel in ("A",) * (plan.reads_a or not plan.bands) + plan.bands:
        if not environment.absorption_area(test.job, channel, plan.correction == "reverberation"):
            test.lacks("room-data-missing", severity=INVALID, channel=channel)
    return MET


def forecast(test: "Test", *, most: float) -> None:
    """K2A by the room's data: the figure itself where K2 goes that way, else a warning before the trip."""
    job, plan = test.job, test.plan
    by_time = plan.correction == "reverberation" or job.get("environment.absorption") is None
    absorption = environment.absorption_area(job, "A", by_time)
    surface = plan.surface if plan.surface.area else plan.emission_surface
    if absorption and surface and surface.area:
        k2 = plan.predicted_k2 = environment.from_absorption(surface.area, absorption)
        if plan.correction in _BY_ROOM or not plan.correction:
            test.at_most("k2-high", k2, most, channel="A")
        elif plan.correction != "free-field":
            test.at_most("k2-predicted", k2, most, severity=WARNING)


def data_agree(test: "Test", *, within: float) -> None:
    """Of absorption and reverberation time, the one that is not used must not belie the other."""
    first, second = (environment.absorption_area(test.job, "A", by_time) for by_time in (False, True))
    if test.plan.correction in _BY_ROOM and first and second:
        k2 = [environment.from_absorption(test.plan.surface.area or 0, area) for area in (first, second)]
        test.at_most("room-data-differ", abs(k2[0] - k2[1]), within)


def enough_decays(test: "Test", *, least: int) -> None:
    if test.job.get("environment.correction") == MEASURE_ROOM and test.job.get("measurement.decays"):
        test.at_least("decays-few", test.job.get("measurement.decays"), least)


def proportions(test: "Test", *, under: float, ways: tuple[str, ...]) -> str | None:
    """These `ways` to K2 hold where the room's length and width are under so many times its height."""
    room = test.job.get("environment.room")
    if test.plan.correction not in ways:
        return None
    if room is None:
        return test.lacks("room-size-missing")
    if millimetres(max(room[:2])) >= under * millimetres(room[2]):
        test.breaks("room-flat", max(room[:2]) / room[2], under)
    return MET


def cubic(test: "Test", *, under: float) -> str | None:
    """K2 from the room's absorption needs a roughly cubic room: no side so many times another."""
    room = test.job.get("environment.room")
    if not room or test.plan.correction not in _BY_ROOM + ("",) or test.plan.predicted_k2 is None:
        return None
    if millimetres(max(room)) >= under * millimetres(min(room)):
        test.breaks("room-not-cubic", max(room) / min(room), under)
    return MET


def absorption_ratio(test: "Test", *, least: float) -> str | None:
    """A/S, where K2 is an estimate from the absorption."""
    absorption = environment.absorption_area(test.job, "A", by_time=False)
    if test.plan.correction != "absorption" or not absorption:
        return None
    test.notes("k2-estimated")
    return test.at_least("absorption-small", absorption / (test.plan.surface.area or 1), least, _hundredths)


def sabine_temperature(test: "Test", *, coldest: float, hottest: float) -> str | None:
    temperature = test.job.get("environment.temperature")
    if test.plan.correction != "reverberation":
        return None
    if temperature is None:
        return test.wants("environment.temperature")
    if not tenths(coldest) <= tenths(temperature) <= tenths(hottest):
        test.breaks("sabine-temperature", temperature)
    return MET


def sabine_room(test: "Test") -> str | None:
    """The reverberation time gives no K2 outdoors, or in a room with strongly absorbent linings."""
    if test.plan.correction != "reverberation":
        return None
    if test.job.get("room_test.room") or test.job.get("environment.outdoors"):
        test.breaks("sabine-room")
    return TESTER


def outer_area(test: "Test", *, least: float) -> str | None:
    """S2/S, of the second surface to the first."""
    inner, outer = test.plan.surface.area, test.plan.outer and test.plan.outer.area
    return test.at_least("outer-small", outer / inner, least, _hundredths) if inner and outer else None


def fits(test: "Test", *, wall: float) -> None:
    """A surface that is larger than its room shows that one of the two was given wrongly.

    A position nearer to a `wall` than that hears its reflection, which K2 does not allow for.
    """
    room, surface = test.job.get("environment.room"), test.plan.outer or test.plan.surface
    if room:
        x, y = (surface.high[axis] - surface.low[axis] for axis in (0, 1))
        for need, have in zip(sorted((x, y)) + [surface.high[2]], sorted(room[:2]) + [room[2]]):
            test.at_most("surface-outside-room", need, have, millimetres)
    if test.job.get("environment.nearest_wall") is not None and not surface.reflecting:
        test.at_least("wall-near", test.job.get("environment.nearest_wall"), wall, millimetres)


def _hundredths(ratio: float) -> int:
    return tenths(10 * ratio)
