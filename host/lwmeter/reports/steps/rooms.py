"""Steps for what the room and the air add: K2 in its four ways, a reverberation room, and the weather."""

from lwcore.inputs.room import by_band, room_size
from lwcore.judging.result import Level
from lwcore.standards.gb9068.reverberation_room import sound_speed, waterhouse
from lwmeter.document import Text
from lwmeter.reports.steps import geometry, means
from lwmeter.reports.steps.working import Working

_FROM_ABSORPTION = "10 lg(1 + 4*{S}/{A})"
_THINNING = "−10 lg({p}/101.325)"


def environmental_correction(working: Working) -> None:
    """K2 as it is found and, where the standard caps it, as it is applied."""
    result, correction = working.result, working.report.plan.correction
    remark: Text = ""
    if correction == "free-field":
        working.given("K2", lambda level: level.k2, "dB", label="free_field")
        return
    if correction == "two-surface" and not result.plan.outer:  # the method has no such way, and finds no K2
        working.given("K2", lambda level: level.k2, "dB")
        return
    if correction == "reference-source":
        means.reference_source(working)
        working.derive("LWb", "{reference} + 10 lg({S}/{S0})", lambda level: level.reference_power)
        # The certificate holds for reference weather.
        formula = "{LWb} − {LWr}" + weather(working)
    elif correction == "two-surface":
        _two_surfaces(working)
        formula = _FROM_ABSORPTION
        if working.level.k2_found == 0:
            remark = working.words("steps.free_fall")
    else:
        _absorption(working, correction == "reverberation")
        formula = _FROM_ABSORPTION
    working.derive("K2", formula, lambda level: level.k2_found, remark=remark)
    capped = [
        level.k2 for level in result.each_level() if level.k2 != level.k2_found and level.k2 is not None
    ]
    if capped:
        working.derive(
            "K2", f"min({{K2}}, {capped[0]:g})", lambda level: level.k2, index="max", label="capped"
        )


def direct_method(working: Working) -> None:
    """Sound power in a reverberation room."""
    result = working.result
    _room(working, volume=True, boundary=True)
    normalised = weather(working)
    working.derive("speed", "20.05*(273 + {theta})^[1/2]", sound_speed(result.job), "m/s")
    working.given("fm", lambda level: int(level.channel), "Hz")
    working.given("T", lambda level: level.reverberation_time, "s")
    working.derive("A", "55.26*{V}/({speed}*{T})", _absorption_area, "m^[2]")
    working.derive(
        "waterhouse",
        "10 lg(1 + {SV}*{speed}/(8*{V}*{fm}))",
        lambda level: waterhouse(result.job, level.channel),
    )
    formula = "{pressure} + 10 lg({A}/{S0}) + 4.34*{A}/{SV} + {waterhouse}" + normalised + " − 6"
    working.derive("LW", formula, lambda level: level.power, judged=True)


def weather(working: Working) -> str:
    """Adds the steps to C1 and C2, if they were applied, and returns the terms that they add to a level."""
    air = working.result.weather
    if air is None:
        return ""
    if not working.knows("C1"):
        working.given("theta", air.temperature, "°C")
        working.given("p", air.pressure, "kPa")
        working.derive("C1", _THINNING + " + 5 lg((273.15 + {theta})/314)", air.c1)
        working.derive("C2", _THINNING + " + 15 lg((273.15 + {theta})/296)", air.c2)
    return " + {C1} + {C2}"


def _absorption_area(level: Level) -> float | None:
    return level.absorption


def _absorption(working: Working, by_time: bool) -> None:
    job = working.result.job
    _room(working, volume=by_time, boundary=not by_time)
    if by_time:
        working.given("T", lambda level: level.reverberation_time, "s")
        working.derive("A", "0.16*{V}/{T}", _absorption_area, "m^[2]", label="A_by_time")
    else:
        working.given("alpha", lambda level: by_band(job, "environment.absorption", level.channel), "")
        working.derive("A", "{alpha}*{SV}", _absorption_area, "m^[2]")


def _room(working: Working, volume: bool, boundary: bool) -> None:
    job = working.result.job
    for number, side in enumerate(job.get("environment.room"), 1):
        working.given(f"room{number}", side, "m")
    cubic_metres, square_metres = room_size(job)
    if volume:
        working.derive("V", "{room1}*{room2}*{room3}", cubic_metres, "m^[3]")
    if boundary:
        working.derive(
            "SV", "2*({room1}*{room2} + {room1}*{room3} + {room2}*{room3})", square_metres, "m^[2]"
        )


def _two_surfaces(working: Working) -> None:
    with working.aside("S2", "outer"):
        geometry.outer_surface(working)
        means.series(working, "outer", "outer", others="2")
    ratio = "10^[0.1({corrected} − {outer})]"
    formula = f"4*{{S}}*({ratio} − 1)/(1 − {ratio}*{{S}}/{{S2}})"
    unbounded = working.words("steps.unbounded") if working.level.absorption is None else ""
    working.derive("A", formula, _absorption_area, "m^[2]", label="A_by_surfaces", remark=unbounded)
