"""Each requirement of each method, from both sides. The limits here are the standards', not the methods'."""

from lwcore import methods
from lwcore.inputs import flags
from lwcore.judging.outcome import BROKEN, MET, NOT_SHOWN, TESTER
from lwcore.judging.requirement import TESTERS
from tests.lwcore.support import BANDS, ROOMS, USUAL, by_band, job, only_at, state_of, tried

ALL = ("A",) + BANDS
# What the tester records and says about the machine, the site and the instruments.
RECORD = {
    "source": (
        "name",
        "model",
        "maker",
        "serial",
        "made",
        "description",
        "auxiliary",
        "mounting",
        "location",
    ),
    "driver": ("name", "model", "speed", "power"),
    "rated": ("speed", "suction_pressure", "discharge_pressure", "flow"),
    "operating": ("speed", "suction_pressure", "discharge_pressure", "flow", "load", "description"),
    "environment": ("floor", "description"),
    "instrument": ("model", "maker", "serial", "windscreen"),
    "reference_source": ("model", "maker", "serial"),
    "calibrator": ("calibrated_by",),
    "calibration": ("method",),
    "test": ("operator", "place", "laboratory", "impression"),
}
NUMBERS = {"environment__temperature": 20, "environment__pressure": 101, "environment__humidity": 50}
DATES = {
    "test__date": "2026-03-14",
    "instrument__calibrated_on": "2026-01-05",
    "calibrator__calibrated_on": "2026-01-05",
}


def outcome(method, name, values):
    """The requirement's state, and the verdict. `values` are what `tried` takes."""
    result = tried(method, **values)
    return state_of(result, name), result.verdict


def by_method(method, **values):
    """`gb4980_survey` is for that method, `gb4980` for any other of the standard, `others` for the rest."""
    return values.get(method.replace("-", "_"), values.get(method.split("-")[0], values.get("others")))


def varied(key, inside, outside, verdict="invalid", state=BROKEN, **common):
    return dict(common, **{key: inside}), dict(common, **{key: outside}), state, verdict


def without(kind, verdict="invalid", state=BROKEN, **common):
    def edit(readings):
        return [r for r in readings if not (r.kind == kind and r.position == 1)]

    return varied("edit", None, edit, verdict, state, **common)


def changed(name, value, verdict, state=BROKEN, **common):
    def edit(readings):
        setattr(readings[0], name, value)
        return readings

    return varied("edit", None, edit, verdict, state, **common)


def basic_only(count, inside, outside, **common):
    """Position 1 differs from the rest by so much, and only the basic positions are read."""

    def edit(readings):
        return [r for r in readings if r.position <= count]

    return varied("source", only_at(1, 80 + inside), only_at(1, 80 + outside), edit=edit, **common)


def k2(method):
    limit = by_method(method, gb4980=2, gb4980_survey=7, gb9068=4, gb21271=2, iso3744=4, others=7)
    verdict = "upper-bound" if method == "gb21271" else "invalid"
    if method == "transformer":  # 400 m² of boundary and 7.36 m² of surface: 7.05 dB at 0.01808
        return varied("environment__absorption", 0.0182, 0.018, room=[10, 10, 5], **BY_ABSORPTION)
    level = 74.86 + limit  # 10 lg 33 = 15.185
    return varied("reference", level, level + 0.01, verdict, size=(1, 1, 1), **BY_REFERENCE)


def margin(method, each):
    least = by_method(method, gb4980_survey=3, gb16538=3, iso3746=3, transformer=3, others=6)
    verdict = by_method(
        method, gb4980="invalid", gb16538="valid" if each else "invalid", others="upper-bound"
    )
    close = 60 + least - 0.05
    sides = [only_at(1, x, close + 1) if each else x for x in (close, close - 0.01)]
    return varied(
        "source", sides[0], sides[1], verdict, background=60, reference=80 if "hard" in method else 75
    )


def recorded(key):
    whole = {f"{table}__{name}": "x" for table in RECORD for name in RECORD[table]}
    whole.update(NUMBERS, environment__wind=0, **DATES)
    return dict(whole), dict(whole, **{key: None}), NOT_SHOWN, "valid"


def placed(third):
    return [[-3, 0, 1], [3, 2, 1], third]


BY_REFERENCE = {"environment__correction": "reference-source", "reference_source": {"A": 90}}
BY_ABSORPTION = {"environment__correction": "absorption"}
BY_TIME = {
    "environment__correction": "reverberation",
    "room": [20, 15, 8],
    "environment__reverberation_time": 1,
}
BY_SURFACES = {"environment__correction": "two-surface", "surface__outer_distance": 3, "room": [20, 15, 8]}
QUALIFYING = {"surface__shape": "hemisphere", "surface__outer_distance": 4}
DOME = {"surface__shape": "hemisphere", "size": (0.4, 0.8, 0.4)}  # d0 = 0.6 m
STATION = {"work_station": [{"at": [2, 0]}]}
OMITTED = {"surface__omit": [3]}

# By name: the job inside the limit, the one outside it, and the latter's state and verdict.
SIDES = {
    "instrument_class": lambda m: (
        varied("instrument__class", 1, 2)
        if m.split("-")[0] in ("gb9068", "gb21271", "iso3744", "transformer") or m == "gb4980"
        else varied("instrument__class", 2, None, "valid", NOT_SHOWN)
    ),
    "factory_test": lambda m: varied("answers__factory_test", True, False, "valid", instrument__class=2),
    "class_for_quiet": lambda m: varied("instrument__class", 1, 2, source=34.9),
    "in_range": lambda m: changed("flags", flags.OVERLOAD, "invalid"),
    "calibrated": lambda m: varied("calibration__after", 94, None, "valid", NOT_SHOWN),
    "drift": lambda m: varied(
        "calibration__after",
        *[94 + by_method(m, gb4980=1, transformer=0.3, others=0.5) + x for x in (0.04, 0.05)],
    ),
    "verified": lambda m: varied(
        "calibrator__calibrated_on",
        "2025年3月14日",
        "2025-03-13",
        "valid",
        test__date="2026/3/14",
        instrument__valid_until="20260314",
    ),
    "reference_calibrated": lambda m: varied(
        "reference_source",
        by_band(85, A=90),
        {"63": 80},
        state=NOT_SHOWN,
        **({} if m in ROOMS + ("gb16538",) else {"environment__correction": "reference-source"}),
    ),
    "free_field": lambda m: varied(
        "environment__absorption",
        0.9,
        0.001,
        by_method(m, gb21271="upper-bound", others="invalid"),
        room=[20, 20, 20],
    ),
    "walls_beyond": lambda m: varied("environment__nearest_wall", 10, 9.99, "valid"),
    # The farthest position is 2.44 m from the centre of a cube of 0.6 m; a pump has its lowest at 1.80 m.
    "walls_further": lambda m: varied(
        "environment__nearest_wall", *by_method(m, gb9068=(22, 21.9), others=(3.61, 3.6)), verdict="valid"
    ),
    "wind": lambda m: varied("environment__wind", *by_method(m, gb4980=(5.9, 6), others=(4.9, 5))),
    "calm": lambda m: varied("environment__wind", 3, 3.1, "valid"),
    "windscreen": lambda m: varied(
        "environment__windscreen", True, False, "valid", environment__outdoors=True
    ),
    "windscreen_in_wind": lambda m: varied("environment__wind", 1, 1.1, "valid", instrument__windscreen="无"),
    "dry": lambda m: varied(
        "environment__precipitation", False, True, by_method(m, gb21271="valid", others="invalid")
    ),
    "climate": lambda m: varied("environment__altitude", 500, 501, "valid", environment__temperature=20),
    "normalised": lambda m: varied(
        "environment__temperature", 20, None, "valid", NOT_SHOWN, environment__altitude=900
    ),
    "weather_known": lambda m: varied(
        "environment__temperature", 20, None, "valid", NOT_SHOWN, environment__altitude=0
    ),
    "way": lambda m: (
        ({}, {"environment__correction": None, "reference_source": {"A": 90}}, BROKEN, "invalid")
        if m == "transformer"
        else ({}, BY_SURFACES if m == "gb9068" else BY_TIME, BROKEN, "invalid")
    ),
    "k2": k2,
    "k2a": k2,
    # 75.7 m² round the large pump, and 2,400 m² of boundary: K2 is 2.05 dB at 0.2092.
    "k2_found": lambda m: varied("environment__absorption", 0.21, 0.2, "upper-bound", room=[20, 20, 20]),
    "room_data": lambda m: varied(
        "environment__absorption", 0.5, {"500": 0.5}, state=NOT_SHOWN, room=[20, 15, 8], **BY_ABSORPTION
    ),
    "absorption_ratio": lambda m: varied(
        "environment__absorption", 0.33, 0.32, room=[5, 5, 2.5], **BY_ABSORPTION
    ),
    "proportions": lambda m: (
        varied("room", [23.99, 15, 8], [24, 15, 8], environment__absorption=0.5, **BY_ABSORPTION)
        if m == "gb9068"
        else varied(
            "room",
            [23.99, 15, 8],
            [24, 15, 8],
            environment__correction="two-surface",
            surface__outer_distance=3,
        )
    ),
    "cubic": lambda m: varied(
        "room", [29.99, 20, 10], [30, 20, 10], "valid", environment__absorption=0.5, **BY_ABSORPTION
    ),
    "sabine_temperature": lambda m: varied("environment__temperature", 15, 14.9, "valid", **BY_TIME),
    "sabine_room": lambda m: varied(
        "environment__outdoors", False, True, "valid", answers__sabine_room=True, **BY_TIME
    ),
    "outer_area": lambda m: varied(
        "surface__outer_distance", 1.69, 1.67, environment__correction="two-surface", outer=77
    ),
    "outer_read": lambda m: without("outer", **(QUALIFYING if m == "gb9068" else BY_SURFACES)),
    "inverse_square": lambda m: varied(
        "room_test__deviation", by_band(2), by_band(2.1), room_test__room="hemi-anechoic"
    ),
    "surfaces_agree": lambda m: varied("outer", 74.52, 74.54, **QUALIFYING),
    "reflecting_plane": lambda m: varied("answers__reflecting_plane", True, None, room_test__room="anechoic"),
    "volume": lambda m: varied("room", [4, 4, 2.5], [4, 4, 2.49]),
    "source_size": lambda m: varied("size", (2, 0.5, 0.5), (2.01, 0.5, 0.5)),
    "hard_walls": lambda m: varied("environment__reverberation_time", 0.76, 0.73),  # 0.16 · 216 / 228 = 0.152
    "source_positions": lambda m: varied("room_test__spread", by_band(1.5), by_band(1.6)),
    "volume_by_band": lambda m: varied("room", [10, 5, 4], [10, 5, 3.99]),
    "reverberant": lambda m: varied("environment__reverberation_time", 0.95, 0.94),  # V/S = 216 / 228
    "even_field": lambda m: varied("source", only_at(1, 83.4), only_at(1, 83.5)),  # one of five: x / √5
    "enough_positions": lambda m: ({}, {"surface__points": placed([0, 0, 3])[:2]}, BROKEN, "invalid"),
    "from_source": lambda m: varied("surface__points", placed([0, 0, 2.3]), placed([0, 0, 2.29])),
    "from_walls": lambda m: varied("surface__points", placed([0, 0, 3.5]), placed([0, 0, 3.51])),
    "apart": lambda m: varied("surface__points", placed([3, 0.628, 1]), placed([3, 0.63, 1])),
    "source_clear": lambda m: varied("environment__source_at", [1.3, 3], [1.29, 3]),
    "size_at_most": lambda m: varied("size", (7, 1, 1), (7.01, 1, 1)),
    "size_over": lambda m: varied("size", (7.01, 1, 1), (7, 1, 1), "valid"),
    "distance_fixed": lambda m: varied("surface__distance", 1, 1.01),
    "distance": lambda m: varied(
        "surface__distance", *by_method(m, gb16538=(1, 0.99), others=(0.25, 0.24)), size=(0.2,) * 3
    ),
    "distance_listed": lambda m: varied("surface__distance", 2, 1.5, "valid"),
    "clearance": lambda m: varied("surface__clearance", 0.5, 0.49, surface__shape="full-box"),
    "radius": lambda m: varied("surface__radius", 1.2, 1.19, **DOME),
    "radius_range": lambda m: varied("surface__radius", 16, 16.01, **DOME),
    "hemisphere_source": lambda m: varied(
        "size", (0.72, 0.96, 0.8), (0.72, 0.96, 0.81), surface__shape="hemisphere"
    ),
    "positions_read": lambda m: without("source"),
    "no_omission": lambda m: varied("surface__omit", None, [3]),
    "exhaust_omitted": lambda m: varied(
        "surface__omit_reasons", {"3": "exhaust"}, {"3": "safety"}, **OMITTED
    ),
    "grounds": lambda m: varied("surface__omit_reasons", {"3": "symmetry"}, {"3": "exhaust"}, **OMITTED),
    "every_point": lambda m: varied("surface__omit", None, [2], "valid", site__boundary_points=2),
    "five_positions": lambda m: varied("surface__reduction_difference", 0.94, 0.95, surface__positions=5),
    "fewer_positions": lambda m: varied("surface__reduction_difference", 0.54, 0.55, **OMITTED),
    "enough_left": lambda m: varied(
        "surface__omit",
        *by_method(m, gb4980=([1, 2, 3, 4], [1, 2, 3, 4, 5]), others=(list(range(1, 8)), list(range(1, 9)))),
    ),
    "spread": lambda m: basic_only(10, 10.04, 10.05, **DOME) if m == "gb9068" else basic_only(9, 9.04, 9.05),
    "spread_by_count": lambda m: basic_only(
        *by_method(m, gb16538=(5, -7.54, -7.55), iso3744=(9, -9.04, -9.05), others=(5, -10.04, -10.05))
    ),
    "directivity": lambda m: basic_only(9, 6.43, 6.46),
    "band_spread": lambda m: varied(
        "source",
        *[only_at(1, by_band(80, **{"125": x})) for x in (87.54, 87.55)],
        channels=BANDS,
        edit=lambda readings: [r for r in readings if r.position <= 5],
    ),
    "large_source": lambda m: varied(
        "edit", None, lambda readings: [r for r in readings if r.position <= 9], size=(2.01, 1, 1)
    ),
    "reference_read": lambda m: without("reference", **({} if m in ROOMS + ("gb16538",) else BY_REFERENCE)),
    "on_top": lambda m: varied(
        "size", (1, 1, 1.5), (1, 1, 1.51), "valid", reference_source={"A": 92, "placement": "top"}
    ),
    "beside": lambda m: varied("size", (1, 1, 1.01), (1, 1, 1), "valid", surface__reflecting=["top"]),
    "substitution": lambda m: varied(
        "size", (1.99, 1, 1), (2, 1, 1), "valid", reference_source={"A": 92, "placement": "substitution"}
    ),
    "similar": lambda m: varied("channels", ALL, ("A", "1000"), "valid", NOT_SHOWN),
    "duration": lambda m: varied("seconds", *by_method(m, gb12348=(60, 59.9), others=(10, 9.9))),
    "duration_over": lambda m: varied("seconds", 30.1, 30),
    "low_band_duration": lambda m: varied("seconds", 30, 29.9, "valid", channels=ALL),
    "same_duration": lambda m: changed("seconds", 120, "valid"),
    "steady": lambda m: varied("edit", None, lambda readings: [], state=NOT_SHOWN),
    "backgrounds_read": lambda m: without("background"),
    "backgrounds_by_size": lambda m: varied(
        "size",
        (2.99, 1, 1),
        (3, 1, 1),
        edit=lambda readings: [r for r in readings if r.kind == "source" or r.position == 1],
    ),
    "some_backgrounds": lambda m: varied("background", 20, None, "upper-bound"),
    "margin": lambda m: margin(m, False),
    "margin_each": lambda m: margin(m, True),
    "stations_read": lambda m: without("station", "valid", **STATION),
    "station_margin": lambda m: varied("station_background", 64.05, 64.06, "valid", **STATION),
    "whole_spectrum": lambda m: varied("channels", BANDS, BANDS[:-1], "valid", NOT_SHOWN),
    "a_level_whole": lambda m: varied("channels", BANDS, BANDS[:-1], "valid", NOT_SHOWN),
    "bands_read": lambda m: varied("channels", ALL, ALL[:-1], "valid", NOT_SHOWN),
    "periods": lambda m: changed(
        "time", "2026-03-01T12:00:00", "valid", measurement__started="2026-03-01T11:00:00"
    ),
    "backgrounds": lambda m: varied("source", 54.5, 54.6, "upper-bound", background=53, site__zone="2"),
    "maxima_read": lambda m: (
        tuple(changed("maximum", 5000, "valid")[index] for index in (1, 0)) + (NOT_SHOWN, "valid")
    ),
    "limits": lambda m: varied("source", 55.4, 55.5, "valid"),
    "machine_recorded": lambda m: recorded(by_method(m, gb16538="source__mounting", others="source__serial")),
    "site_recorded": lambda m: recorded(
        by_method(m, gb16538="environment__floor", others="environment__temperature")
    ),
    "instruments_recorded": lambda m: recorded("instrument__serial"),
    "people_recorded": lambda m: recorded("test__operator"),
    "data_recorded": lambda m: varied("source", 80, None, state=NOT_SHOWN),
}
# A job in which each of the tester's requirements applies.
APPLYING = {
    "filters": {"channels": ALL},
    "reference_standard": BY_REFERENCE,
    "reference_in_place": BY_REFERENCE,
    "same_set_up": {"declared": {"LWA": 90, "KWA": 3}},
    "weather_effects": {"environment__wind": 1},
}


def listed(method):
    return [(rule.topic, rule.name) for rule in methods.load(method).requirements if rule.listed]


def both_sides(method):
    wrong = []
    for topic, name in listed(method):
        if topic != TESTERS:
            inside, outside, state, verdict = SIDES[name](method)
            found = outcome(method, name, inside)[0], outcome(method, name, outside)
            wrong += [(name, found)] * (found != (MET, (state, verdict)))
    assert not wrong, (method, wrong)


def test_gb4980():
    both_sides("gb4980")
    both_sides("gb4980-survey")


def test_gb9068():
    for method in ("gb9068",) + ROOMS:
        both_sides(method)


def test_gb21271():
    both_sides("gb21271")
    both_sides("gb21271-large")


def test_gb16538():
    both_sides("gb16538")


def test_iso():
    both_sides("iso3744")
    both_sides("iso3746")


def test_dlt1518():
    both_sides("gb12348")
    both_sides("transformer")


def test_the_testers_word_meets_or_breaks_what_only_the_tester_can_tell():
    for method in methods.NAMES:
        for name in [name for topic, name in listed(method) if topic == TESTERS]:
            values = {} if method in ROOMS + ("gb16538",) else APPLYING.get(name, {})
            states = [
                outcome(method, name, dict(values, **{"answers__" + name: word}))
                for word in (None, True, False)
            ]
            assert states == [(TESTER, "valid"), (MET, "valid"), (BROKEN, "valid")], (method, name, states)


def test_the_testers_word_does_not_outweigh_the_record():
    values = {"room": [6, 5, 3], "environment__absorption": 0.05, "answers__free_field": True}
    assert outcome("gb4980", "free_field", values) == (BROKEN, "invalid")


def test_a_certificate_that_has_run_out_is_a_deviation_in_every_method():
    for method in methods.NAMES:
        for day, expired in (("2026-03-14", 0), ("2026-03-15", 1)):
            values = dict(USUAL.get(method, {}))
            size, _ = values.pop("size", (1, 1, 1)), values.pop("source", None)
            values["environment__room"] = values.pop("room", None)
            plan = methods.plan(
                job(method, size, test__date=day, instrument__valid_until="2026-03-14", **values)
            )
            assert sum(finding.code == "calibration-expired" for finding in plan.findings) == expired
