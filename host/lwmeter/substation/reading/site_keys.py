"""What a site file may hold. docs/substation-site.md says what each key means."""

from dataclasses import dataclass
from typing import Any

from lwcore.levels import OCTAVES
from lwcore.zones import BOUNDARY_ZONES, ZONES
from lwmeter.readers.problems import quoted
from lwmeter.readers.toml.document import Place
from lwmeter.readers.toml.schema import Choice, Either, Field, FileName, Flag, ListOf, Number, Table, Text
from lwmeter.substation.model import annex_d
from lwmeter.substation.model.equipment import EQUIPMENT
from lwmeter.substation.model.shapes import SIDES
from lwmeter.substation.model.site import HOURS

PLANNED = "planned"  # in place of a barrier's height
DETAILS = ("name", "address", "client", "author", "date")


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
_HEIGHT = Number(0.1, 500, "m", required=True)
_ANGLE = Number(-360, 360, "degrees")
_LEVEL = Number(-20, 180, "dB")
_SPECTRUM = Either([ListOf(_LEVEL, 8, 8), Table(by_band=_LEVEL, bands=OCTAVES)])
_LOSS = Number(0, 110, "dB")
_INDEX = Number(-40, 20, "dB")
_BACKGROUND = Table({period: Number(0, 120, "dB") for period in HOURS})
_OUTLINE = ListOf(_XY, 3, 100)
_BARRIER_HEIGHT = [Number(0.1, 50, "m"), _Word([PLANNED])]
_BOUNDARY_ZONE = Choice((*BOUNDARY_ZONES, "4a"))

_SOURCES = _entries(
    1000,
    at=_numbers(_COORDINATE, 2, 3),
    size=_numbers(Number(0, 500, "m"), 3),
    angle=_ANGLE,
    as_point=Flag(),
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
    opening=_OPENINGS,
)
_AREAS = _entries(200, outline=_OUTLINE, at=_XY, size=_numbers(_LENGTH, 2), angle=_ANGLE, height=_HEIGHT)

SITE = Table(
    {
        "site": Table(
            {
                **{key: Text() for key in DETAILS},
                "temperature": Number(-40, 50, "°C"),
                "humidity": Number(5, 100, "%"),
                "pressure": Number(50, 110, "kPa"),
                "ground": Choice(("soft", "hard")),
                "zone": Choice(ZONES),
                "background": _BACKGROUND,
            }
        ),
        "boundary": Table(
            {
                "outline": ListOf(_XY, 3, 100, required=True),
                "zone": Either([_BOUNDARY_ZONE, ListOf(_BOUNDARY_ZONE, 3, 100)]),
                "wall": Either(_BARRIER_HEIGHT),
                "height": Number(1.2, 100, "m"),
                "background": _BACKGROUND,
            }
        ),
        "source": _SOURCES,
        "room": _ROOMS,
        "barrier": _entries(
            200,
            **{"from": _XY, "to": _XY},
            line=ListOf(_XY, 2, 100),
            height=Either(_BARRIER_HEIGHT, required=True),
            long=Flag(),
        ),
        "building": _AREAS,
        "foliage": _AREAS,
        "plant": _AREAS,
        "receiver": _entries(
            1000,
            at=_numbers(_COORDINATE, 3, required=True),
            kind=Choice(("building", "boundary")),
            zone=Choice(ZONES),
            background=_BACKGROUND,
            floors=Number(1, 100, whole=True),
            floor_height=Number(2, 10, "m"),
        ),
    }
)
