"""The weather, and whether a place that is called a free field is one."""

import math

from lwcore import environment, weather
from lwcore.findings import WARNING
from lwcore.levels import millimetres, tenths
from lwcore.requirements import MET, TESTER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test

_NEGLIGIBLE_K2 = 0.5  # dB: what GB/T 9068 and GB/T 21271 let a free field add
_NO_WINDSCREEN = ("no", "none", "-", "/", "无", "否", "未使用")


def free_field(test: "Test", *, most: float) -> str | None:
    """K2 may be taken as 0. The job's own room may show otherwise, and even a K2 over `most`."""
    job, plan = test.job, test.plan
    if plan.correction != "free-field":
        return None
    qualified = job.get("room_test.room")
    areas = [environment.absorption_area(job, "A", by_time) for by_time in (False, True)]
    absorption = min([area for area in areas if area] or [0])
    # The formula is for a diffuse field, which a room with absorbent linings does not have.
    if absorption and not (qualified and absorption >= environment.room_size(job)[1] / 2):
        k2 = environment.from_absorption(plan.surface.area or 0, absorption)
        if tenths(k2) > tenths(_NEGLIGIBLE_K2):
            over = tenths(k2) > tenths(most)
            test.breaks("room-not-free", k2, most if over else _NEGLIGIBLE_K2, "" if over else WARNING)
        return MET
    if job.get("room_test.qualified") is False:
        test.breaks("room-unqualified")
    elif not (qualified or plan.outer) and _is_indoors(test):
        test.lacks("room-untested")
    elif not (qualified or plan.outer or job.get("environment.correction")):
        test.lacks("free-field-assumed")
    return TESTER


def walls_beyond(test: "Test", *, metres: float) -> str | None:
    """On an open site nothing reflects within so many metres of a position."""
    return _clear(test, metres)


def walls_further(test: "Test", *, times: float, lowest: bool = False) -> str | None:
    """Nor within so many times the machine's distance to the farthest position, or `lowest` one."""
    if test.plan.correction != "free-field":
        return None
    positions = test.plan.surface.at(range(1, test.plan.surface.ends[0] + 1))
    floor = min(millimetres(p.z) for p in positions)
    far = max(
        math.sqrt(p.x**2 + p.y**2 + p.z**2) for p in positions if not lowest or millimetres(p.z) == floor
    )
    return _clear(test, (times - 1) * far)  # the wall's distance is given from a position


def wind(test: "Test", *, under: float) -> str | None:
    speed = test.job.get("environment.wind")
    if speed is None:
        return None if _is_indoors(test) else test.wants("environment.wind")
    if tenths(speed) >= tenths(under):
        test.breaks("wind", speed, under)
    return MET


def calm(test: "Test", *, most: float) -> str | None:
    speed = test.job.get("environment.wind")
    if speed is None:
        return None if _is_indoors(test) else test.wants("environment.wind")
    return test.at_most("wind", speed, most)


def windscreen(test: "Test") -> str | None:
    """Outdoors."""
    job = test.job
    if job.get("environment.outdoors") or job.get("environment.wind"):
        return _has_windscreen(test, "windscreen-outdoors", 0)
    if _is_indoors(test) or job.get("environment.wind") == 0:
        return None
    return MET if _windscreen(test) else test.wants("environment.windscreen")


def windscreen_in_wind(test: "Test", *, above: float) -> str | None:
    speed = test.job.get("environment.wind")
    if speed is None:
        return None if _is_indoors(test) else MET if _windscreen(test) else test.wants("environment.wind")
    return _has_windscreen(test, "windscreen", above) if tenths(speed) > tenths(above) else MET


def dry(test: "Test") -> str | None:
    wet = test.job.get("environment.precipitation")
    if wet:
        test.breaks("precipitation")
    if wet is None:
        return None if _is_indoors(test) else test.wants("environment.precipitation")
    return MET


def climate(test: "Test", *, altitude: float, coldest: float, hottest: float) -> str:
    if weather.is_beyond(test.job, altitude, coldest, hottest):
        test.breaks("weather-outside")
    return (
        MET
        if weather.is_recorded(test.job)
        else test.wants("environment.temperature", "environment.altitude")
    )


def _is_indoors(test: "Test") -> bool:
    job = test.job
    outdoors = job.get("environment.outdoors")
    return outdoors is False or (
        not outdoors and bool(job.get("environment.room") or job.get("room_test.room"))
    )


def _clear(test: "Test", least: float) -> str | None:
    job = test.job
    if test.plan.correction != "free-field" or job.get("room_test.room") or test.plan.outer:
        return None
    if job.get("environment.nearest_wall") is None:
        return None if _is_indoors(test) else test.wants("environment.nearest_wall")
    return test.at_least("wall-near", job.get("environment.nearest_wall"), least, millimetres)


def _windscreen(test: "Test") -> bool | None:
    """Whether there was one, by the job's flag or by its description of it."""
    fitted, described = test.job.get("environment.windscreen"), test.job.get("instrument.windscreen")
    return described.lower() not in _NO_WINDSCREEN if fitted is None and described else fitted


def _has_windscreen(test: "Test", code: str, above: float) -> str:
    fitted, speed = _windscreen(test), test.job.get("environment.wind", 0)
    if fitted is None:
        return test.lacks(code, speed, above)
    if not fitted:
        test.breaks(code, speed, above)
    return MET
