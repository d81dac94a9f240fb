"""What a site file may hold. docs/substation-site.md says what each key means."""

from dataclasses import dataclass
from typing import Any

from lwcore.acoustics.bands import OCTAVES
from lwcore.standards.gb12348.zones import BOUNDARY_ZONES, ZONES
from lwmeter.readers.problems import quoted
from lwmeter.readers.toml.document import Place
from lwmeter.readers.toml.schema import Choice, Either, Field, FileName, Flag, ListOf, Number, Table, Text
from lwmeter.substation.model import annex_d
from lwmeter.substation.model.equipment import EQUIPMENT
from lwmeter.substation.model.shapes import SIDES
from lwmeter.substation.model.site import DLT, HOURS, ISO
from lwmeter.substation.propagation.records import MOST_ORDER

PLANNED = "planned"  # in place of a barrier's height
DETAILS = ("name", "address", "client", "author", "date")
MOST = {"building": 500, "barrier": 500, "foliage": 200, "plant": 200, "ground": 200, "contour": 1000}
MOST |= {"source": 1000, "receiver": 1000}
MOST_CORNERS = 500  # of one line or outline
MOST_CONTOUR_CORNERS = 10_000  # of all contours together


@dataclass(frozen=True)
class _AnnexEntry(Field):
    """Comes out as the `annex_d.Entry`."""

    families: tuple[str, ...]

    def describe(self) -> str:
        return annex_d.described(self.families)

    def takes(self, value: Any) -> bool:
        return isinstance(value, str)

    def clean(self, value: Any, place: Place) -> Any:
        if entry := annex_d.find(value, self.families):
            return entry
        place.refuse(f"{quoted(value)} is not {self.describe()}. `lwmeter substation catalogue` lists them.")
        return None


class _Word(Choice):
    """Beside a number: any other text is more likely a number in quotes than a misspelt word."""

    def describe(self) -> str:
        return " or ".join(map(quoted, self.options))

    def takes(self, value: Any) -> bool:
        return str(value).strip().casefold() in self.options


def _by_band(each: Number, *families: str, required: bool = False) -> Either:
    """One number for all octaves, one for each, or an entry of Annex D."""
    return Either([each, ListOf(each, 8, 8), _AnnexEntry(families)], required=required)


def _numbers(each: Number, least: int, most: int | None = None, required: bool = False) -> ListOf:
    return ListOf(each, least, most or least, required=required)


def _entries(most: int, **fields: Field) -> ListOf:
    return ListOf(Table({"name": Text(), **fields}), most=most)


_COORDINATE = Number(-1e8, 1e8, "m")  # wide enough for a national grid
_XY = _numbers(_COORDINATE, 2)
_LENGTH = Number(0.01, 500, "m")
_ANGLE = Number(-360, 360, "degrees")
_LEVEL = Number(-20, 180, "dB")
_SPECTRUM = Either([ListOf(_LEVEL, 8, 8), Table(by_band=_LEVEL, bands=OCTAVES)])
_LOSS = Number(0, 110, "dB")
_INDEX = Number(-40, 20, "dB")
_BACKGROUND = Table({period: Number(0, 120, "dB") for period in HOURS})
_OUTLINE = ListOf(_XY, 3, MOST_CORNERS)
_ELEVATION = Number(-500, 9000, "m")
_ABSORPTION = _by_band(Number(0, 1), "absorbers")
_GROUND_FACTOR = [Number(0, 1), _Word(("soft", "hard"))]
_SIDE_WALL = Either([Number(0, 50, "m"), _Word([PLANNED])])
_BARRIER_HEIGHT = [Number(0.1, 50, "m"), _Word([PLANNED])]
_BOUNDARY_ZONE = Choice((*BOUNDARY_ZONES, "4a"))

_SOURCES = _entries(
    MOST["source"],
    at=_numbers(_COORDINATE, 2, 3),
    size=_numbers(Number(0, 500, "m"), 3),
    angle=_ANGLE,
    as_point=Flag(),
    kind=Choice(("transformer", "fan", "machine")),
    **{"from": _XY, "to": _XY},
    bottom=Number(0, 500, "m"),
    top=_LENGTH,
    LW=_SPECTRUM,
    LWA=_LEVEL,
    Lp=_SPECTRUM,
    LpA=_LEVEL,
    distance=Number(0.1, 1000, "m"),
    equipment=Choice(list(EQUIPMENT)),
    session=FileName(),
    insertion_loss=_by_band(_LOSS, "silencers"),
    directivity=Either([_INDEX, Table(by_number=_INDEX)]),
    facing=_numbers(Number(-1000, 1000), 2, 3),
    hours=Table({period: Number(0, hours, "h") for period, hours in HOURS.items()}),
    room=Text(),
    placement=Choice(("free", "floor", "edge", "corner")),
)
_OPENINGS = _entries(
    100,
    kind=Choice(("door", "window", "vent")),
    side=Choice(SIDES, required=True),
    at=_numbers(Number(-500, 500, "m"), 2, required=True),
    size=_numbers(_LENGTH, 2, required=True),
    insulation=_by_band(_LOSS, *annex_d.INSULATING, "silencers", required=True),
)
_ROOMS = _entries(
    50,
    at=_numbers(_COORDINATE, 2, required=True),
    size=_numbers(Number(0.5, 500, "m"), 3, required=True),
    angle=_ANGLE,
    absorption=_by_band(Number(0.01, 0.99), "absorbers", required=True),
    walls=_by_band(_LOSS, "walls", required=True),
    roof=_by_band(_LOSS, "walls"),
    facade_absorption=_ABSORPTION,
    opening=_OPENINGS,
)
_PLAN: dict[str, Field] = {"outline": _OUTLINE, "at": _XY, "size": _numbers(_LENGTH, 2), "angle": _ANGLE}
_GATES = _entries(
    50,
    at=_numbers(_COORDINATE, 2, required=True),
    width=Number(0.2, 100, "m", required=True),
    height=Number(0, 50, "m"),
)

SITE = Table(
    {
        "site": Table(
            {
                **{key: Text() for key in DETAILS},
                "temperature": Number(-40, 50, "°C"),
                "humidity": Number(5, 100, "%"),
                "pressure": Number(50, 110, "kPa"),
                "ground": Either(_GROUND_FACTOR),
                "model": Choice((DLT, ISO)),
                "ground_method": Choice(("general", "alternative")),
                "reflections": Number(0, MOST_ORDER, whole=True),
                "zone": Choice(ZONES),
                "background": _BACKGROUND,
            }
        ),
        "drawing": Table(
            {
                "file": Text(),
                "units": Choice(("mm", "cm", "dm", "m", "km", "in", "ft", "yd", "us-ft")),
                "crs": Text(),
                "longitude": Number(-180, 180, "degrees"),
                "latitude": Number(-89, 89, "degrees"),
                "north": _ANGLE,
                "assumed": Flag(),
            }
        ),
        "boundary": Table(
            {
                "outline": ListOf(_XY, 3, MOST_CORNERS, required=True),
                "zone": Either([_BOUNDARY_ZONE, ListOf(_BOUNDARY_ZONE, 3, MOST_CORNERS)]),
                "wall": Either([*_BARRIER_HEIGHT, ListOf(_SIDE_WALL, 3, MOST_CORNERS)]),
                "absorption": _ABSORPTION,
                "gate": _GATES,
                "height": Number(1.2, 100, "m"),
                "background": _BACKGROUND,
            }
        ),
        "source": _SOURCES,
        "room": _ROOMS,
        "barrier": _entries(
            MOST["barrier"],
            **{"from": _XY, "to": _XY},
            line=ListOf(_XY, 2, MOST_CORNERS),
            height=Either(_BARRIER_HEIGHT),
            top=Either([_ELEVATION, ListOf(_ELEVATION, 1, MOST_CORNERS)]),
            long=Flag(),
            absorption=_ABSORPTION,
        ),
        "building": _entries(
            MOST["building"], **_PLAN, height=Number(0.1, 500, "m"), top=_ELEVATION, absorption=_ABSORPTION
        ),
        **{
            kind: _entries(MOST[kind], **_PLAN, height=Number(0.1, 500, "m", required=True))
            for kind in ("foliage", "plant")
        },
        "ground": _entries(MOST["ground"], **_PLAN, factor=Either(_GROUND_FACTOR, required=True)),
        "contour": _entries(
            MOST["contour"],
            line=ListOf(_XY, 1, MOST_CORNERS, required=True),
            level=Number(-500, 9000, "m", required=True),
        ),
        "receiver": _entries(
            MOST["receiver"],
            at=_numbers(_COORDINATE, 3, required=True),
            kind=Choice(("building", "boundary")),
            zone=Choice(ZONES),
            background=_BACKGROUND,
            floors=Number(1, 100, whole=True),
            floor_height=Number(2, 10, "m"),
        ),
    }
)
