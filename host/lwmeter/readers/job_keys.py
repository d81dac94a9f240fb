"""Every key of a job file. This one table checks jobs, comments new ones and gives the manual's list."""

from lwcore import methods
from lwcore.acoustics.bands import THIRDS
from lwcore.inputs.job import MEASURE_ROOM
from lwcore.inputs.readings import PERIODS
from lwcore.standards.gb12348.zones import ZONES
from lwcore.surfaces import MAX_POSITIONS
from lwcore.surfaces.box import FACES
from lwmeter.readers import picture_keys
from lwmeter.readers.toml.schema import Choice, Either, Field, FileName, Flag, ListOf, Number, Table, Text

_COORDINATE = Number(-200, 200, "m")
_POWER = Number(
    20, 160, "dB", help="calibrated sound power level in each band that you measure", example=80.0
)
_ABSORPTION = Number(0.01, 1)
_REVERBERATION = Number(0.05, 30, "s")
_DIFFERENCE = Number(-20, 20, "dB")


def _size(help: str, example: float, high: float = 50) -> Number:
    return Number(0.01, high, "m", help=help, example=example)


def _level(help: str, example: float) -> Number:
    return Number(0, 160, "dB", help=help, example=example)


def _amount(unit: str, example: float) -> Number:
    return Number(0, 1_000_000, unit, example=example)


def _by_band(value: Number, help: str, example: object) -> Either:
    return Either((value, Table({"A": value}, by_band=value, bands=THIRDS)), help=help, example=example)


def _device(**more: Field) -> dict[str, Field]:
    return {
        "name": Text(),
        "model": Text(),
        "maker": Text(),
        "serial": Text(),
        "calibrated_by": Text(),
        "calibrated_on": Text(help="as 2026-03-14"),
        "valid_until": Text(help="the last day of its certificate"),
        **more,
    }


def _duty(**more: Field) -> dict[str, Field]:
    return {
        "speed": _amount("r/min", 2950),
        "suction_pressure": Number(-0.2, 1000, "MPa", example=0.1),
        "discharge_pressure": Number(-0.2, 1000, "MPa", example=0.8),
        "flow": _amount("m³/min", 6.2),
        **more,
    }


_SOURCE: dict[str, Field] = {
    "length": _size("of the smallest box round the machine, along x", 1.6),
    "width": _size("along y", 0.9),
    "height": _size("from the floor", 1.1, 30),
    "radius": _size("instead of length and width, for a cylinder", 0.4, 25),
    "mobile": Flag(help="a mobile compressor: the level of Annex B is given at 7 m", example=True),
    "movable": Flag(help="the reference source can take the machine's place", example=True),
    "tonal": Flag(help="the noise has audible tones", example=True),
    "name": Text(),
    "model": Text(),
    "maker": Text(),
    "serial": Text(),
    "made": Text(help="date of manufacture"),
    "description": Text(),
    "overall_size": Text(),
    "base_height": Number(0, 10, "m", help="of the base that it stands on", example=0.2),
    "mounting": Text(),
    "location": Text(help="where it stands in the room"),
    "exhaust": Text(help="which way the exhaust points"),
    "auxiliary": Text(help="auxiliary equipment in use"),
}
_SURFACE: dict[str, Field] = {
    "shape": Choice(("box", "hemisphere", "full-box", "cylinder"), example="box"),
    "distance": _size("from the reference box", 1.0, 30),
    "radius": _size("of a hemisphere", 2.0, 30),
    "outer_distance": _size("distance or radius of the two-surface method's second surface", 3.0, 60),
    "reflecting": ListOf(Choice(FACES), 0, 5, help="faces closed by a wall or the ceiling", example=["-x"]),
    "opening": Choice(FACES, help="the face with the opening, when none is free", example="+x"),
    "clearance": Number(0, 30, "m", help="of a full box's underside above the floor", example=1.5),
    "array": Choice(("general", "broadband"), help="positions on a hemisphere", example="general"),
    "positions": Number(1, MAX_POSITIONS, whole=True, help="how many, if not the basic ones", example=17),
    "reduction_difference": Number(
        -20, 20, "dB", help="between fewer and all positions, in an earlier full test", example=0.4
    ),
    "omit": ListOf(
        Number(1, MAX_POSITIONS, whole=True), 0, MAX_POSITIONS,
        help="positions left out where the standard allows it", example=[7],
    ),
    "omit_reasons": Table(by_number=Text(), help="why, by position", example={"7": "in the exhaust stream"}),
    "points": ListOf(
        ListOf(_COORDINATE, 3, 3), 1, MAX_POSITIONS,
        help="your own microphone positions, each [x, y, z]", example=[[1.5, 1.0, 1.2], [-1.4, 1.1, 1.6]],
    ),
    "contour_length": _size("as measured along the contour", 24.0, 500),
}  # fmt: skip
_MEASUREMENT: dict[str, Field] = {
    "bands": Choice(("octave", "third", "none"), example="octave"),
    "lowest": Number(50, 10000, "Hz", whole=True, help="the lowest band of interest", example=125),
    "highest": Number(50, 10000, "Hz", whole=True, help="the highest band of interest", example=8000),
    "seconds": Number(1, 3600, "s", whole=True, help="a longer reading on the meter", example=60),
    "full_scale": Number(
        40, 200, "dB", help="peak level of full scale in the sheet's WAV files", example=128.1
    ),
}
_ENVIRONMENT: dict[str, Field] = {
    "correction": Choice(
        ("free-field", "reference-source", "absorption", "reverberation", "two-surface", MEASURE_ROOM),
        help="how K2 is found",
        example="reference-source",
    ),
    "room": ListOf(Number(0.5, 500, "m"), 3, 3, help="length, width and height", example=[24, 15, 8]),
    "source_at": ListOf(Number(0, 500, "m"), 2, 2, help="the box's centre from a corner", example=[3.0, 2.5]),
    "absorption": _by_band(_ABSORPTION, "the room's mean coefficient, or a table by band", 0.25),
    "reverberation_time": _by_band(_REVERBERATION, "one value, or a table by band", 0.8),
    "temperature": Number(-60, 70, "°C", example=20),
    "pressure": Number(40, 115, "kPa", example=101.3),
    "humidity": Number(0, 100, "%", example=50),
    "altitude": Number(-500, 6000, "m", example=40),
    "wind": Number(0, 50, "m/s", example=1.5),
    "outdoors": Flag(help="the test was made in the open", example=False),
    "windscreen": Flag(help="the microphone had one", example=True),
    "precipitation": Flag(help="rain or snow", example=False),
    "description": Text(help="the room and its linings, or the terrain"),
    "floor": Text(help="the reflecting plane"),
    "nearest_wall": Number(0, 500, "m", help="from any position", example=2.5),
    "nearby": Text(help="large objects near the machine: direction and distance"),
    "weather": Text(),
}
_ROOM_TEST: dict[str, Field] = {
    "room": Choice(("anechoic", "hemi-anechoic"), example="hemi-anechoic"),
    "deviation": Table(
        by_band=_DIFFERENCE,
        bands=THIRDS,
        help="from the inverse-square law",
        example={"125": 1.2, "160": 0.9},
    ),
    "spread": Table(
        by_band=Number(0, 20, "dB"),
        bands=THIRDS,
        help="between source positions",
        example={"125": 2.1, "250": 1.4},
    ),
    "qualified": Flag(help="the room has passed its qualification", example=True),
}
_TEST: dict[str, Field] = {
    "number": Text(help="of the report"),
    "date": Text(help="as 2026-03-14; a session has its own"),
    "place": Text(),
    "laboratory": Text(),
    "customer": Text(),
    "operator": Text(),
    "reviewer": Text(),
    "reviewed_on": Text(),
    "impression": Text(help="how the noise sounds"),
    "vibration": Text(help="result of a vibration test"),
    "remarks": Text(),
    **picture_keys.OF_TEST,
}

TESTERS = sorted(
    {rule.name for name in methods.NAMES for rule in methods.load(name).requirements if rule.asks_tester}
)

JOB = Table(
    {
        "method": Choice(methods.NAMES, help="may be left out if readings is a session"),
        "readings": FileName(help="a sheet (.csv, .xlsx) or a synced session, relative to this file"),
        "source": Table(_SOURCE, help="the machine and its reference box"),
        "surface": Table(_SURFACE, help="the measurement surface"),
        "site": Table(
            {
                "zone": Choice(ZONES, help="class by GB 12348 and GB 3096", example="2"),
                "periods": ListOf(Choice(PERIODS), 1, 2, example=["day", "night"]),
                "noise": Choice(
                    ("frequent", "occasional"), help="for the night's maximum", example="frequent"
                ),
                "boundary_points": Number(0, 100, whole=True, help="how many, if no [[point]]", example=4),
                "building_points": Number(
                    0, 100, whole=True, help="likewise, at sensitive buildings", example=1
                ),
            },
            help="a boundary survey",
        ),
        "point": ListOf(
            Table(
                {
                    "name": Text(required=True, example="North gate"),
                    "kind": Choice(("boundary", "building"), example="boundary"),
                    "zone": Choice(ZONES, help="if not the site's", example="1"),
                }
            ),
            most=MAX_POSITIONS,
            help="one for each named point, numbered in this order",
        ),
        "work_station": ListOf(
            Table(
                {
                    "name": Text(example="Control panel"),
                    "at": ListOf(_COORDINATE, 2, 2, required=True, help="x and y", example=[1.5, 0.0]),
                    "posture": Choice(("standing", "seated"), example="standing"),
                }
            ),
            most=MAX_POSITIONS,
            help="one for each, numbered in this order",
        ),
        "measurement": Table(_MEASUREMENT, help="bands and times"),
        "environment": Table(_ENVIRONMENT, help="the room or the site, and the weather"),
        "room_test": Table(_ROOM_TEST, help="the test room's qualification"),
        "reference_source": Table(
            {
                "placement": Choice(("substitution", "top", "beside"), help="where it stands", example="top"),
                "A": Number(20, 160, "dB", help="calibrated A-weighted sound power level", example=91.2),
                **_device(),
            },
            by_band=_POWER,
            help="the reference sound source, from its certificate",
        ),
        "calibration": Table(
            {
                "before": Number(60, 140, "dB", example=94.0),
                "after": Number(60, 140, "dB", example=94.1),
                "method": Text(),
            },
            help="the meter's readings of the calibrator",
        ),
        "instrument": Table(
            {
                "class": Number(
                    0, 2, whole=True, help="only from a certificate; absent: not verified", example=1
                ),
                **_device(windscreen=Text(), other=Text(help="further instruments")),
            },
            help="the sound level meter",
        ),
        "uncertainty": Table(
            {
                "operating": Number(0, 10, "dB", help="from operating and mounting conditions", example=0.5),
                "production": Number(0, 10, "dB", help="between machines of a series", example=1.0),
            },
            help="standard deviations",
        ),
        "answers": Table(
            {name: Flag(example=True) for name in TESTERS},
            help="the tester's word on requirements that no reading can show",
        ),
        "limit": Table(
            {"LWA": _level("sound power level", 95), "LpA": _level("emission sound pressure level", 80)},
            help="for a pass or a fail",
        ),
        "declared": Table(
            {
                "LWA": _level("sound power level", 92),
                "KWA": Number(0, 20, "dB", help="its uncertainty", example=3),
                "LpA": _level("work-station level", 77),
                "KpA": Number(0, 20, "dB", help="its uncertainty", example=3),
            },
            help="the maker's dual-number declaration, to verify",
        ),
        "driver": Table(
            {"name": Text(), "model": Text(), "speed": _amount("r/min", 2950), "power": _amount("kW", 37)},
            help="the motor or engine",
        ),
        "rated": Table(
            _duty(
                ultimate_pressure=_amount("Pa", 0.5),
                pumping_speed=_amount("L/s", 70),
                power=_amount("kW", 37),
            ),
            help="the machine's rated conditions",
        ),
        "operating": Table(
            _duty(
                working_pressure=_amount("Pa", 100),
                voltage=_amount("V", 380),
                load=Text(),
                description=Text(),
            ),
            help="its conditions during the test",
        ),
        "microphone": Table(_device()),
        "analyser": Table(_device()),
        "calibrator": Table(_device()),
        "test": Table(_TEST, help="who, where and when"),
        "photo": picture_keys.PHOTOS,
    }
)


def field_of(key: str) -> Field | None:
    """The field of a dotted key, such as "source.length" or "reference_source.125"."""
    found: Field | None = JOB
    for name in key.split("."):
        found = found.field_for(name)[1] if isinstance(found, Table) else None
    return found
