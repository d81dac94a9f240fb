"""What the standards want written down, and what a job records to no purpose. For the laptop alone."""

from lwcore.requirements import MET

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test

_NAMED = ("name", "model", "maker", "serial")
_PEOPLE = ("test.operator", "test.date", "test.place")
# By standard. A key with | is shown by either of its names.
_MACHINE = {
    "gb4980": [f"source.{key}" for key in _NAMED]
    + [f"driver.{key}" for key in ("name", "model", "speed", "power")]
    + [
        f"{state}.{key}"
        for state in ("rated", "operating")
        for key in ("speed", "suction_pressure", "discharge_pressure", "flow")
    ],
    "gb9068": [
        f"source.{key}"
        for key in ("maker", "model", "serial", "made", "description", "auxiliary", "mounting", "location")
    ]
    + ["operating.description"],
    "gb21271": [f"source.{key}" for key in _NAMED[1:]]
    + ["operating.load", "operating.speed|operating.description"],
    "gb16538": ["source.description|source.name", "operating.description", "source.mounting"],
}
_AIR = ["environment.pressure", "environment.temperature"]
_SITE = {
    "gb4980": ["environment.floor", "environment.room|environment.wind"] + _AIR + ["environment.humidity"],
    "gb9068": ["environment.description", "environment.floor"] + _AIR,
    "gb21271": [
        "environment.description|environment.floor",
        "environment.altitude|environment.pressure",
        _AIR[1],
    ],
    "gb16538": ["environment.description", "environment.floor"],
}
_CALIBRATION = {
    "gb9068": [
        "calibration.method",
        "calibrator.calibrated_by",
        "calibrator.calibrated_on",
        "instrument.windscreen",
    ],
    "gb16538": ["calibration.method", "calibrator.calibrated_by", "calibrator.calibrated_on"],
}


def machine_recorded(test: "Test") -> str:
    return _recorded(test, _MACHINE[_standard(test)])


def site_recorded(test: "Test") -> str:
    return _recorded(test, _SITE[_standard(test)])


def instruments_recorded(test: "Test") -> str:
    """A session names its own meter, and how it was calibrated."""
    devices = ["instrument"] * (not test.job.get("measurement.guided")) + ["reference_source"] * bool(
        test.plan.placements
    )
    keys = [f"{device}.{key}" for device in devices for key in _NAMED[1:]] + _CALIBRATION.get(
        _standard(test), []
    )
    return _recorded(
        test, [key + "|measurement.guided" if key == "calibration.method" else key for key in keys]
    )


def data_recorded(test: "Test") -> str:
    """The report prints the surface, the positions, every reading and each correction."""
    return MET if test.result.has_figures else test.wants("readings")


def people_recorded(test: "Test") -> str:
    more = ("test.laboratory", "test.impression") if _standard(test) == "gb16538" else ()
    return _recorded(
        test, [key + "|measurement.started" if key == "test.date" else key for key in _PEOPLE + more]
    )


def all_used(test: "Test") -> None:
    """A value that would bear on a rule of another method is not passed over in silence."""
    job, plan = test.job, test.plan
    in_room, survey = plan.surface.shape == "room", plan.box is None
    levelled = not (survey or in_room or job.method == "gb16538")
    used = (
        ("limit.LWA", not survey and job.method != "gb21271-large"),
        ("limit.LpA", levelled),
        ("declared.LWA", not survey and job.method != "gb21271-large"),
        ("declared.LpA", levelled),
        ("work_station", job.method == "gb9068"),
        ("point", survey),
        ("site", survey),
        ("surface.outer_distance", plan.outer),
        ("surface.points", in_room),
        ("surface.clearance", plan.surface.shape == "full-box"),
        ("surface.contour_length", job.method == "transformer"),
        ("surface.reduction_difference", plan.spared or plan.reduced or plan.reach > 1),
        ("room_test.spread", job.method == "gb9068-hard-walled"),
        ("room_test.deviation", plan.correction),
        (
            "reference_source.placement",
            job.get("reference_source.placement") == plan.placing or not plan.placements,
        ),
        ("environment.correction", plan.correction or in_room or job.method == "gb21271-large"),
    )
    for key, has_use in used:
        if job.get(key) is not None and not has_use:
            test.breaks("key-unused", subject=key)


def _standard(test: "Test") -> str:
    return test.job.method.split("-")[0]


def _recorded(test: "Test", keys: list[str]) -> str:
    missing = [
        key.split("|")[0] for key in keys if all(test.job.get(name) in (None, "") for name in key.split("|"))
    ]
    return test.wants(*missing) if missing else MET
