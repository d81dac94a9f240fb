"""The keys of a job that its plan follows from: machine, surface, bands and the way to K2."""

from tools.compare.dice import Dice, Job
from tools.compare.spectra import OCTAVES, THIRDS

_WAYS = ("free-field", "reference-source", "absorption", "reverberation", "two-surface", "measure-room")
# The ways to K2 that a job of each method usually takes.
METHODS: dict[str, tuple[str | None, ...]] = {
    "gb4980": _WAYS[:2],
    "gb4980-survey": _WAYS[:3],
    "gb9068": ("free-field", "free-field", *_WAYS),
    "gb9068-hard-walled": (None,),
    "gb9068-reverberation": (None, "reverberation", "measure-room"),
    "gb21271": _WAYS,
    "gb21271-large": (None, "free-field", "absorption", "reverberation", "measure-room"),
    "gb16538": (None,),
    "iso3744": _WAYS,
    "iso3746": _WAYS,
    "gb12348": (None,),
    "transformer": ("free-field", "absorption", "reverberation", "measure-room"),
}
IN_A_ROOM = ("gb9068-hard-walled", "gb9068-reverberation")
_FACES = ("+x", "-x", "+y", "-y", "top")
_REASONS = (
    "in the exhaust",
    "排气口",
    "Symmetry",
    "对称",
    "not safe",
    "danger",
    "no access",
    "无法到达",
    "lunch",
    "",
)
_SIZES = {"gb16538": (1, 1.5, 2, 3, 5), "gb21271": (1, 2, 7), "gb21271-large": (7,), "transformer": (2.5,)}
_STRAYS = {
    "surface.shape": "hemisphere", "surface.radius": 2, "surface.distance": 1, "surface.reflecting": ["+y"],
    "surface.outer_distance": 3, "surface.points": [[1, 1, 1]], "surface.clearance": 1,
    "surface.contour_length": 9, "surface.array": "broadband", "surface.reduction_difference": 0.2,
    "room_test.spread": {"125": 1}, "room_test.deviation": {"125": 1}, "reference_source.placement": "top",
    "site.zone": "2", "point": [{"name": "Gate"}], "work_station": [{"at": [2, 0]}], "source.radius": 0.4,
    "source.height": None, "source.width": -1, "source.colour": "red", "environment.room": None,
}  # fmt: skip


def set_up(dice: Dice, method: str) -> Job:
    job: Job = {"method": method}
    if method == "gb12348":
        _site(dice, job)
    else:
        _machine(dice, job)
        if method not in IN_A_ROOM:
            _surface(dice, job)
    _bands(dice, job)
    _positions(dice, job)
    job["environment.correction"] = dice.choice(_WAYS if dice.slip(0.08) else METHODS[method])
    second = method == "gb9068" and job["environment.correction"] == "free-field" and dice.chance(0.5)
    if second or job["environment.correction"] == "two-surface":
        inner = job.get("surface.radius") or job.get("surface.distance") or 1
        ratio = dice.pick(1.41, 1.412, 1.414, dice.between(1.45, 1.7), dice.between(1.5, 1.8), 2.5, 3)
        job["surface.outer_distance"] = round(inner * ratio, 3)
    if method == "gb9068" and dice.chance(0.4):
        job["work_station"] = [
            {"name": dice.maybe(0.6, f"Desk {n}"), "at": [2 + n, -1], "posture": dice.maybe(0.5, "seated")}
            for n in range(dice.randint(1, 3))
        ]
    if method == "gb16538":
        job["reference_source.placement"] = dice.maybe(0.5, "substitution", "top", "beside")
    return job


def add_stray(dice: Dice, job: Job) -> None:
    """A key that the method has no use for or refuses, or a needed one taken away."""
    key = dice.choice(list(_STRAYS))
    job[key] = _STRAYS[key]


def _machine(dice: Dice, job: Job) -> None:
    method = job["method"]
    sides = [dice.between(0.3, 0.9 if method in IN_A_ROOM else 1.4) for _ in range(3)]
    if dice.chance(0.35):
        sides[dice.randrange(3)] = dice.metres(*_SIZES.get(method, (1, 2, 3)))
    elif method == "gb21271-large" or (method not in IN_A_ROOM and dice.chance(0.1)):
        sides[dice.randrange(2)] = dice.between(7, 9) if method == "gb21271-large" else dice.between(2, 6.5)
    elif dice.chance(0.15):
        sides[0] = dice.metres(2 * sides[1])  # slender
    elif dice.chance(0.15):
        sides = dice.pick([0.96, 1.28, dice.near(0.6, step=0.002)], [4.5, 4, 1], [0.2, 0.2, 0.25])
    if method == "gb16538" and dice.chance(0.3):  # the reference source's places go by these
        sides = [dice.metres(1, 2, 3, 4, 5, 6.5), dice.metres(1, 2, 3, 4), dice.metres(1, 1.5, 1.5)]
    if dice.chance(0.08):
        job["source.radius"] = round(sides[0] / 2, 4)
    else:
        job["source.length"], job["source.width"] = sides[:2]
    job["source.height"] = sides[2]
    for flag in ("mobile", "movable", "tonal"):
        job[f"source.{flag}"] = dice.maybe(0.5, True, False)


def _surface(dice: Dice, job: Job) -> None:
    method = job["method"]
    free = method.startswith("iso") or method == "gb9068"
    if free and dice.chance(0.45):
        length, width = (
            job.get(f"source.{side}") or 2 * job["source.radius"] for side in ("length", "width")
        )
        d0 = (length**2 / 4 + width**2 / 4 + job["source.height"] ** 2) ** 0.5
        job["surface.shape"] = "hemisphere"
        job["surface.radius"] = (
            dice.metres(1, 16) if dice.chance(0.3) else dice.maybe(0.7, dice.metres(2 * d0), 4)
        )
        job["surface.array"] = dice.maybe(0.5, "general", "broadband")
        return
    if method == "transformer":
        job["surface.distance"] = dice.metres(0.3, 1, 2) if dice.slip(0.1) else dice.maybe(0.7, 0.3, 1, 2)
        job["surface.contour_length"] = dice.maybe(0.3, dice.between(4, 14), 8)
    elif dice.slip(0.25):
        job["surface.distance"] = dice.metres(
            *((1, 0.25, 0.25, 0.5) if free or method == "gb21271" else (1,))
        )
    elif free or method in ("gb21271", "gb16538"):
        job["surface.distance"] = dice.maybe(0.6, 1, 1, 2, 4, 8, 1.5 if method == "gb16538" else 0.5)
    if method == "gb21271":
        job["surface.shape"] = dice.maybe(0.7, "box", "full-box", "cylinder")
        if job["surface.shape"] == "full-box":
            job["surface.clearance"] = dice.maybe(0.8, dice.metres(0.5))
    elif method == "gb16538" and dice.chance(0.6):
        job["surface.reflecting"] = dice.sample(_FACES, dice.randint(1, 5))
        job["surface.opening"] = dice.maybe(0.5, *_FACES)
    elif method.startswith("iso") and dice.chance(0.3):
        walls = dice.sample(_FACES, 2) if dice.slip(0.2) else dice.pick(["+y"], ["-x"], ["+y", "-x"])
        job["surface.reflecting"] = walls


def _bands(dice: Dice, job: Job) -> None:
    needs_bands = job["method"] in IN_A_ROOM and not dice.slip(0.05)
    job["measurement.bands"] = dice.pick(
        "octave", "octave", "third", None, "octave" if needs_bands else "none"
    )
    if dice.chance(0.2):
        job["measurement.lowest"] = int(dice.choice(THIRDS[:9]))
    if dice.chance(0.12):
        job["measurement.highest"] = int(dice.choice(OCTAVES[3:] + THIRDS[-4:]))
    job["measurement.seconds"] = dice.maybe(0.1, 5, 20, 45, 90)


def _positions(dice: Dice, job: Job) -> None:
    method = job["method"]
    may_omit = method in ("gb4980", "gb4980-survey", "gb21271")
    if dice.chance(0.15):
        job["surface.positions"] = dice.pick(5, 9, 10, 11, 17, 20, dice.randint(1, 26))
    if dice.chance(0.3) if may_omit else dice.slip(0.08):
        some = dice.sample(range(1, 10), dice.pick(1, 1, 2, 3, 4, 5, 7, 8))
        job["surface.omit"] = dice.pick(some, some, some, [6, 7, 8, 9], [6, 7, 8, 9], [5], [9], [1, 12], [40])
        usual = dice.pick("", *(_REASONS[2:6] if method == "gb21271" else _REASONS[:2]))
        reasons = {str(n): dice.choice(_REASONS) if dice.slip(0.3) else usual for n in job["surface.omit"]}
        job["surface.omit_reasons"] = {number: why for number, why in reasons.items() if why} or None
    elif method.startswith("gb4980") and dice.chance(0.2):
        job["surface.positions"] = 5
    if may_omit and (job.get("surface.omit") or job.get("surface.positions")) and dice.chance(0.6):
        job["surface.reduction_difference"] = dice.near(0.5 if method == "gb21271" else 1) * dice.pick(1, -1)


def _site(dice: Dice, job: Job) -> None:
    zones = ("0", "1", "2", "3", "4", "4a", "4b")
    job["site.zone"] = dice.pick(*zones, None) if dice.slip(0.2) else dice.choice(zones[:4])
    job["site.periods"] = dice.maybe(0.7, ["day"], ["night"], ["day", "night"], ["night", "day"])
    job["site.noise"] = dice.maybe(0.5, "frequent", "occasional")
    if dice.chance(0.5):
        job["site.boundary_points"], job["site.building_points"] = dice.randint(0, 5), dice.maybe(0.6, 1, 2)
        return
    kinds = [dice.pick(None, "boundary", "building") for _ in range(dice.randint(1, 5))]
    job["point"] = [
        {"name": f"Gate {chr(65 + n)}", "kind": kind, "zone": dice.maybe(0.25, *zones)}
        for n, kind in enumerate(kinds)
    ]
