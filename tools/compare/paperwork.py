"""The keys of a job about instruments, certificates, the tester's answers and the limits."""

from typing import Any

from tools.compare.dice import Dice, Job
from tools.compare.spectra import decibels

_TEXTS = {
    "source": "name model maker serial made description overall_size mounting location exhaust auxiliary",
    "driver": "name model",
    "operating": "load description",
    "environment": "description floor nearby weather",
    "calibration": "method",
    "test": "number place laboratory customer operator reviewer impression vibration remarks",
    "instrument": "name model maker serial calibrated_by",
    "calibrator": "name model maker serial calibrated_by",
}
_NUMBERS = {
    "driver": "speed power",
    "rated": "speed suction_pressure discharge_pressure flow ultimate_pressure pumping_speed power",
    "operating": "speed suction_pressure discharge_pressure flow working_pressure voltage",
    "source": "base_height",
}
_QUESTIONS = """adverse_conditions askew basic_standard boundary_position calibrator calibrator_class
contour_distance factory_test filters free_field hard_plane k2_found kind_of_noise mounting no_reflectors
nominal_conditions observer other_equipment other_instruments outside_near_field plane_absorption plane_covers
plane_extends plane_half_wave plane_quiet pointing pump_box pump_load pump_mounting pump_set pump_warm
rated_conditions reference_box reference_in_place reference_standard reflecting_faces reflecting_plane
resilient_mounts room_for_tones sabine_room same_microphones same_set_up source_defined steady_noise
typical_cycle typical_operation weather_effects"""
DAY = "2026-03-14"
_SINCE = ("2025-11-02", "2025-03-14", "2025-03-13", "2024-03-14", "2024-03-13", "20250314", "2025年3月13日")
_UNTIL = ("2027-01-01", DAY, "2026-03-13", "2026/3/15")
_UNREADABLE = ("14.03.2025", "2025-13-01", "2025-12-32", "spring")


def add_paperwork(dice: Dice, job: Job, with_reference: bool) -> None:
    share = dice.pick(0, 0, 0, 0.1, 0.6, 0.95, 1)
    texts = _TEXTS | ({"reference_source": "model maker serial"} if with_reference else {})
    for tables, values in ((texts, ("Type 7", "甲-12")), (_NUMBERS, (0, 0.8, 6))):
        keys = [f"{table}.{name}" for table, names in tables.items() for name in names.split()]
        job |= {key: dice.choice(values) for key in keys if dice.chance(share)}
    share = dice.pick(0, 0, 0.2, 0.5, 1)
    job |= {f"answers.{name}": not dice.slip(0.1) for name in _QUESTIONS.split() if dice.chance(share)}
    lenient = job["method"] in ("gb4980-survey", "gb16538", "iso3746", "gb12348")
    job["instrument.class"] = dice.pick(0, 2, 2, None) if dice.slip(0.2) else dice.pick(1, 1 + lenient)
    job["instrument.windscreen"] = dice.maybe(0.3, "90 mm foam", "None", "无", "-")
    drift = dice.near(0.3, 0.5, 1) * dice.pick(1, -1) if dice.slip(0.3) else 0.1
    for stage, level in (("before", 94.0), ("after", round(94 + drift, 2))):
        job[f"calibration.{stage}"] = None if dice.slip(0.05) else level
    job["uncertainty.operating"] = dice.maybe(0.3, 0, 0.5, dice.between(0, 4))
    job["uncertainty.production"] = dice.maybe(0.3, 0, 1, dice.between(0, 4))
    if dice.chance(0.5):
        _certificates(dice, job, with_reference)


def add_limits(dice: Dice, job: Job, result: dict[str, Any]) -> None:
    """At the levels of the job's own `result`."""
    power = result["LWA"] or 90
    pressures = [station["LpA"] for station in result["work_stations"]]
    pressures.append(result["LpA_emission"] or power - decibels(result["area"] or 1))
    for name, level in (("LWA", power), ("LpA", dice.pick(max(pressures), pressures[-1]))):
        level = min(150, max(5, round(level, dice.pick(1, 1, 0))))
        job[f"limit.{name}"] = dice.maybe(0.7, dice.near(level), dice.near(level), level + 5)
        if dice.chance(0.5):
            job[f"declared.{name}"] = dice.near(level - 3)
            job[f"declared.K{name[1:]}"] = None if dice.slip(0.05) else 3


def _certificates(dice: Dice, job: Job, with_reference: bool) -> None:
    job["test.date"] = dice.pick(None, "14 March", "2026-03-15") if dice.slip(0.25) else DAY
    devices = ["instrument", "calibrator", *dice.sample(("microphone", "analyser"), dice.pick(0, 0, 1))]
    for device in devices + ["reference_source"] * (with_reference or dice.slip(0.05)):
        for key, dates, share in (("calibrated_on", _SINCE, 0.85), ("valid_until", _UNTIL, 0.3)):
            date = dice.choice(_UNREADABLE if dice.slip(0.05) else dates if dice.chance(0.4) else dates[:1])
            job[f"{device}.{key}"] = dice.maybe(share, date)
