"""A site file's [[source]]: its shape, and its sound power from whatever is known of it (B.1, B.4)."""

from dataclasses import dataclass, field

from lwcore.acoustics.bands import OCTAVES
from lwcore.acoustics.levels import as_octaves
from lwcore.findings import INVALID, VALID
from lwmeter.errors import UserError
from lwmeter.readers.text import InputFile
from lwmeter.records import measurement
from lwmeter.substation.model import spectra
from lwmeter.substation.model.equipment import EQUIPMENT
from lwmeter.substation.model.shapes import XYZ, Box, Face, Point, Shape
from lwmeter.substation.model.site import HOURS, Directivity, Note, Site, Source
from lwmeter.substation.model.spectra import Array
from lwmeter.substation.propagation import measured
from lwmeter.substation.reading.checked_entry import TOUCHING, Entry

_POWER_KEYS = ("equipment", "session", "LW", "LWA", "Lp", "LpA")
_ESSENTIAL_BANDS = OCTAVES[1:-1]  # without one of these, a session's bands do not stand for its A-level


@dataclass
class _Known:
    """What the entry says of the sound: a power, or a pressure level at `distance`."""

    spectrum: Array
    origin: Note
    size: XYZ | None = None
    notes: list[Note] = field(default_factory=list)
    inputs: list[InputFile] = field(default_factory=list)


def read(entry: Entry, site: Site) -> Source:
    """Adds to the site's `notes` and `inputs` what the source brings."""
    known = _known(entry)
    surface, directivity = _shape(entry, known.size), _directivity(entry)
    shape = Point(entry.position(surface.centre[2])) if entry.get("as_point") else surface
    power, by_pressure = known.spectrum, "Lp" in entry or "LpA" in entry
    if by_pressure:
        distance = entry.need("distance", "Give how far from the source the level holds, in metres.")
        power = power / measured.at_distance(site, surface, directivity, distance, "room" in entry)
    else:
        entry.forbid(("distance",), "belongs to a pressure level, Lp or LpA.")
    power = power * spectra.energy(-entry.by_band("insertion_loss"))
    running = HOURS | entry.get("hours", {})
    site.notes.extend(known.notes)
    site.inputs.extend(known.inputs)
    return Source(
        entry.name,
        shape,
        power,
        {period: power * running[period] / hours for period, hours in HOURS.items()},
        known.origin,
        directivity,
        ground_included=by_pressure and isinstance(surface, Point),
        ground=float(site.terrain.level(*shape.centre[:2])),
        kind=entry.get("kind", "transformer" if "equipment" in entry else "machine"),
        fitted=entry.by_band("insertion_loss"),
    )


def _known(entry: Entry) -> _Known:
    given = [key for key in _POWER_KEYS if key in entry]
    if not given:
        entry.refuse("", f"has no sound level. Give one of {', '.join(_POWER_KEYS)}.")
    key, *others = given
    if others and not (key == "equipment" and others in (["LWA"], ["LpA"])):
        entry.refuse(others[-1], f"cannot go with {given[-2]}. Give the source's level once.")
    value = entry.get(key)
    distance = f"{entry.get('distance', 0):g}"
    if key == "session":
        return _measured(entry)
    if key == "equipment":
        typical = EQUIPMENT[value]
        power = spectra.scaled_to(typical.power, entry.get(others[0])) if others else typical.power
        return _Known(power, Note("scaled" if others else "table", value), typical.size)
    if key.endswith("A"):
        return _Known(
            spectra.from_a_level(value), Note(key, "", distance), notes=[Note("a-only", entry.name)]
        )
    if not value:
        entry.refuse(key, "has no band. Give the eight octaves from 63 Hz to 8000 Hz.")
    spectrum = spectra.from_levels(value)
    return _Known(spectrum, Note(key, "", distance), notes=_missing_bands(entry, spectrum))


def _measured(entry: Entry) -> _Known:
    try:
        test = measurement.load(entry.place.document.path.parent / entry.get("session"))
    except UserError as error:
        raise UserError(*(f"{entry.place / 'session'}: {problem}" for problem in error.problems)) from error
    result, name = test.result(), test.path.name
    if result.LWA is None and result.verdict != INVALID:
        entry.refuse("session", f"{name} is a test by {test.method}, which gives no sound power.")
    if result.LWA is None or result.verdict == INVALID:
        entry.refuse("session", f"the measurement in {name} is invalid. `lwmeter compute` says why.")
    octaves = as_octaves(result.band_powers())
    if all(band in octaves for band in _ESSENTIAL_BANDS):
        power = spectra.from_levels(octaves)
        notes = _missing_bands(entry, power)
        doubtful = [one.channel for one in result.each_level() if one.verdict != VALID and one.channel != "A"]
        notes += [Note("doubtful-bands", entry.name, ", ".join(doubtful))] if doubtful else []
    else:
        power, notes = spectra.from_a_level(result.LWA), [Note("a-only", entry.name)]
    notes += [] if result.verdict == VALID else [Note("upper-bound", entry.name)]
    notes += [Note("least", entry.name)] if result.least else []
    box = result.plan.box
    size = (box.length, box.width, box.height) if box else None
    return _Known(power, Note("session", name, test.method), size, notes, test.inputs)


def _missing_bands(entry: Entry, spectrum: Array) -> list[Note]:
    missing = [band for band, energy in zip(OCTAVES, spectrum, strict=True) if not energy]
    return [Note("missing-bands", entry.name, ", ".join(missing))] if missing else []


def _shape(entry: Entry, usual_size: XYZ | None) -> Shape:
    if "from" in entry or "to" in entry:
        entry.forbid(("at", "size", "angle", "as_point"), "does not belong to a face, which has from and to.")
        bottom, top = entry.get("bottom", 0), entry.need("top", "Give the height of the face's upper edge.")
        if top - bottom < TOUCHING:
            entry.refuse("top", "must be higher than bottom.")
        return Face.upright(*entry.ends(), bottom, top)
    entry.forbid(("bottom", "top"), "belongs to a face, which has from and to in place of at.")
    size = entry.get("size", usual_size)
    if size is None:
        entry.forbid(("angle",), "turns a box, but this source has no size. For a direction, give facing.")
        return Point(entry.position())
    if min(size[:2]) < TOUCHING:
        entry.refuse("size", "needs a length and a width. For an upright face, give from, to and top.")
    x, y, z = entry.position(0)
    if entry.get("as_point"):  # then z is the point's, in the middle of the box
        z = max(z - size[2] / 2, 0)
    return Box((x, y, z), (size[0], size[1], size[2]), entry.get("angle", 0))


def _directivity(entry: Entry) -> Directivity:
    given = entry.get("directivity", 0)
    if not isinstance(given, dict):
        entry.forbid(("facing",), "needs a directivity by angle, such as { 0 = 5, 90 = 0, 180 = -8 }.")
        return Directivity((given,))
    by_angle = sorted((float(degrees), index) for degrees, index in given.items())
    if not by_angle or by_angle[-1][0] > 180:
        entry.refuse("directivity", "needs angles from 0 to 180 degrees off the direction it is facing.")
    facing: list[float] = entry.need("facing", "Give the direction of 0 degrees, such as [1, 0] for +x.")
    x, y, z = [*facing, 0][:3]
    if max(abs(x), abs(y), abs(z)) < 1e-6:
        entry.refuse("facing", "points nowhere. Give a direction, such as [1, 0] for +x.")
    degrees, indices = zip(*by_angle, strict=True)
    return Directivity(indices, degrees, (x, y, z))
