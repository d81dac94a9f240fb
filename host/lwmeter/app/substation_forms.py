"""What the substation pages' forms hold, as the values that the planning functions take."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from lwcore.standards.gb12348.zones import ZONES
from lwmeter.app.speech import language, t
from lwmeter.errors import UserError
from lwmeter.substation.model import annex_d
from lwmeter.substation.model.equipment import EQUIPMENT
from lwmeter.substation.output import wording
from lwmeter.substation.reading import wall_edits
from lwmeter.substation.reading.drawings import importing
from lwmeter.substation.reading.drawings.frames import METRES
from lwmeter.substation.reading.drawings.importing import Choices
from lwmeter.substation.reading.drawings.layer_roles import KINDS, NONE, Role
from lwmeter.substation.reading.wall_edits import Wall
from lwmeter.text import Phrases

Options = list[tuple[str, str]]

_OWN = "own"  # the lining that the file has, if no list offers it
_COEFFICIENTS = ("0", "0.4", "0.6", "0.8", "1")


@dataclass(frozen=True)
class WallRow:
    label: str
    height: str
    placeholder: str
    lining: str
    linings: Options  # none if another row has this wall's


@dataclass
class WallsForm:
    """`content` is the site file with what was typed in it. `errors` are by the input's name."""

    rows: list[WallRow]
    content: bytes
    changed: bool = False
    errors: dict[str, str] = field(default_factory=dict)


def walls(content: bytes, path: Path, typed: Mapping[str, str]) -> WallsForm:
    found = wall_edits.walls_in(content, path)
    form = WallsForm([_row(wall) for wall in found], content)
    heights: dict[str, float] = {}
    linings: dict[str, float | str | None] = {}
    for index, (wall, row) in enumerate(zip(found, form.rows, strict=True)):
        height, lining = typed.get(f"height-{index}", row.height), typed.get(f"lining-{index}", row.lining)
        if height.strip() != row.height:
            metres = _number(height or "0")
            if metres is None or not (metres == 0 or 0.1 <= metres <= 50):
                form.errors[f"height-{index}"] = t("substation.bad_height")
            else:
                heights[wall.name] = metres
        if lining != row.lining and lining in dict(row.linings):
            linings[wall.name] = float(lining) if lining in _COEFFICIENTS else lining or None
    form.content = wall_edits.changed(content, path, heights, linings)
    form.changed = form.content != content
    return form


def _row(wall: Wall) -> WallRow:
    options = [("", t("substation.bare"))]
    options += [(one.id, f"{one.id} {one.name(language())}") for one in annex_d.of_family("absorbers")]
    options += [(value, f"α = {value}") for value in _COEFFICIENTS]
    given = wall.absorption
    lining = "" if given is None else f"{given:g}" if isinstance(given, int | float) else str(given)
    if lining not in dict(options):
        options.append((_OWN, f"α = {lining}"))
    return WallRow(
        wording.barrier(wall.name, language()),
        f"{wall.height:g}" if isinstance(wall.height, int | float) else "",
        t("substation.by_top" if wall.height is None else "substation.planned"),
        lining if lining in dict(options) else _OWN,
        options if wall.absorption_key else [],
    )


def _number(text: str) -> float | None:
    try:
        return float(unicodedata.normalize("NFKC", text).replace(",", ".").replace("。", ".").strip() or 0)
    except ValueError:
        return None


def layer_options() -> dict[str, Options]:
    phrases = Phrases(language(), importing.TOPIC)
    return {
        "kinds": [(kind, phrases.say(f"kind.{kind}")) for kind in (NONE, *KINDS)],
        "units": [("", t("substation.own_units")), *((name, name) for name in METRES)],
        "zones": [("", t("substation.unknown_zone")), *((zone, zone) for zone in ZONES)],
        "equipment": [(name, name) for name in EQUIPMENT],
    }


def choices(layers: list[str], typed: Mapping[str, str]) -> tuple[Choices, dict[str, str]]:
    """With the errors, by the input's name."""
    roles, errors = {}, {}
    for index, layer in enumerate(layers):
        if (kind := typed.get(f"kind-{index}")) in (NONE, *KINDS):
            value = "" if kind in (NONE, "boundary", "contour") else typed.get(f"value-{index}", "")
            try:
                roles[layer] = Role.parse(f"{kind}:{unicodedata.normalize('NFKC', value).replace(',', '.')}")
            except UserError:
                errors[f"value-{index}"] = t(
                    f"substation.bad_value.{kind if kind in ('source', 'ground') else 'height'}"
                )
    units, zone = typed.get("units"), typed.get("zone")
    reach = _number(typed.get("reach") or str(importing.REACH))
    if reach is None or not 1 <= reach <= 10_000:
        errors["reach"] = t("substation.bad_reach")
    chosen = Choices(
        roles,
        units if units in METRES else None,
        typed.get("crs", "").strip() or None,
        zone if zone in ZONES else None,
        reach or importing.REACH,
    )
    return chosen, errors
