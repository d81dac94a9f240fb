"""Rooms that are built for testing: anechoic, hard-walled and reverberant (GB/T 9068 4.3 and 7.2)."""

from lwcore import environment
from lwcore.findings import INVALID, WARNING
from lwcore.levels import OCTAVES, millimetres, octave_of, tenths, thirds_of
from lwcore.requirements import MET

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test
    from lwcore.surfaces import Point
    from lwcore.surfaces.room import Room

    Limits = tuple[float, float, float]  # up to 630 Hz, from 800 to 5000 Hz, and from 6300 Hz


def inverse_square(test: "Test", *, anechoic: "Limits", hemi_anechoic: "Limits") -> str | None:
    """A second surface may qualify the room instead."""
    job, plan = test.job, test.plan
    deviations = job.get("room_test.deviation", {})
    if plan.correction != "free-field" or plan.outer or not (deviations or job.get("room_test.room")):
        return None
    limits = anechoic if job.need("room_test.room") == "anechoic" else hemi_anechoic
    for third in sorted(deviations, key=int):
        band = third if plan.filters == "third" else octave_of(third)
        # Of a band that was not read, there is no telling what it does to the A-level.
        if band in plan.bands or not (plan.bands and _outside_range(test, band)):
            limit = limits[(int(third) > 630) + (int(third) > 5000)]
            test.at_most(
                "room-test", abs(deviations[third]), limit, channel=band if band in plan.bands else ""
            )
    tested = [octave_of(third) for third in deviations]
    if test.clause and any(octave_of(band) not in tested for band in plan.bands or OCTAVES[1:]):
        test.lacks("room-untested")
    return MET


def volume(test: "Test", *, least: float, times: float) -> str:
    """In m³, and in volumes of the reference box."""
    box = test.plan.box
    assert box
    return test.at_least("room-small", _volume(test), max(least, times * box.length * box.width * box.height))


def source_size(test: "Test", *, small: float, large: float, above: float) -> str:
    """At most `small`, or `large` in a room `above` so many m³."""
    assert test.plan.box
    most = large if tenths(_volume(test)) > tenths(above) else small
    return test.at_most("room-source-large", test.plan.box.largest / 1000, most, millimetres)


def hard_walls(test: "Test", *, most: float) -> str:
    """The mean coefficient, as it is given or as the reverberation time gives it."""
    shown = True
    for band in test.plan.bands:
        areas = [environment.absorption_area(test.job, band, by_time) for by_time in (False, True)]
        shown = shown and any(areas)
        coefficient = max(area or 0 for area in areas) / environment.room_size(test.job)[1]
        test.at_most("room-absorbent", coefficient, most, lambda value: tenths(10 * value), channel=band)
    return MET if shown else test.wants("environment.absorption")


def source_positions(test: "Test", *, limits: tuple[float, ...]) -> str:
    """The spread between places of the source, with a limit for each octave from 125 Hz."""
    for band in test.plan.bands:
        spread = environment.by_band(test.job, "room_test.spread", band)
        if spread is None:
            spread = test.job.get("room_test.spread." + octave_of(band))
        if spread is None:
            test.lacks("room-untested")
        else:
            test.at_most("room-test", spread, limits[OCTAVES.index(octave_of(band)) - 1], channel=band)
    if test.job.get("room_test.qualified") is False:
        test.breaks("room-unqualified")
    return MET


def volume_by_band(test: "Test", *, volumes: tuple[float, ...], most: float) -> str:
    """`volumes` are the least for 100, 125, 160 and 200 Hz. A qualified room may have any."""
    qualified, found = test.job.get("room_test.qualified"), _volume(test)
    if qualified:
        return MET
    for band in test.plan.bands:
        lowest = int(band if test.plan.filters == "third" else thirds_of(band)[0])
        test.at_least(
            "room-small", found, volumes[(lowest > 100) + (lowest > 125) + (lowest > 160)], channel=band
        )
    if qualified is False:
        test.breaks("room-unqualified")
    elif tenths(found) > tenths(most):
        test.lacks("room-large", found, most)
    return MET


def reverberant(test: "Test", *, below: int) -> str:
    """T exceeds V/S. From `below` Hz up the air alone may shorten it that much, so there it is a warning."""
    cubic_metres, boundary = environment.room_size(test.job)
    for band in test.plan.bands:
        time = environment.by_band(test.job, "environment.reverberation_time", band)
        if time is None:
            test.lacks("room-data-missing", severity=INVALID, channel=band)
        elif millimetres(time) <= millimetres(cubic_metres / boundary):
            test.breaks(
                "room-dead", time, cubic_metres / boundary, WARNING * (int(band) >= below), channel=band
            )
    return MET


def enough_positions(test: "Test", *, least: int, usual: int) -> str:
    """`usual` are needed where the room has space for them."""
    count = len(test.plan.numbers)
    if least <= count < usual == len(_room(test).best()):
        test.breaks("room-has-more-positions", count, usual, WARNING)
    return test.at_least("too-few-positions", count, least)


def from_source(test: "Test") -> str:
    room = _room(test)
    for number, point in _points(test):
        test.at_least(
            "position-near-source", room.from_source(point), room.source_gap, millimetres, positions=[number]
        )
    return MET


def from_walls(test: "Test", *, least: float) -> str:
    room = _room(test)
    for number, point in _points(test):
        test.at_least("position-near-wall", room.from_walls(point), least, millimetres, positions=[number])
    return test.at_least("wall-near", test.job.get("environment.nearest_wall", least), least, millimetres)


def apart(test: "Test") -> str:
    room, points = _room(test), _points(test)
    for index, (number, point) in enumerate(points):
        nearest = room.from_others(point, [other for _, other in points[:index]])
        test.at_least("positions-close", nearest, room.spacing, millimetres, positions=[number])
    return MET


def source_clear(test: "Test", *, least: float) -> str:
    """From the reference box to walls and ceiling, at the box's most favourable angle."""
    room = _room(test)
    nearest_wall = min(-room.low[0], -room.low[1], room.high[0], room.high[1])
    gap = min(nearest_wall - min(room.box.length, room.box.width) / 2, room.high[2] - room.box.height)
    test.at_least("source-near-wall", gap, least, millimetres)
    return MET if test.job.get("environment.source_at") else test.wants("environment.source_at")


def _outside_range(test: "Test", band: str) -> bool:
    """Below 125 Hz, or left out of a result that is summed from its bands."""
    return int(octave_of(band)) < 125 or not test.plan.reads_a


def _volume(test: "Test") -> float:
    return environment.room_size(test.job)[0]


def _room(test: "Test") -> "Room":
    from lwcore.surfaces.room import Room

    assert test.plan.box
    return Room(test.job, test.plan.box, int(octave_of(test.plan.bands[0])))


def _points(test: "Test") -> "list[tuple[int, Point]]":
    if test.plan.surface.guessed:
        test.lacks("positions-unrecorded")
        return []
    return [(p.number, (p.x, p.y, p.z)) for p in test.plan.positions]
