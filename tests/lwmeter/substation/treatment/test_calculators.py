"""Annexes C and D, and the numeric rules of clause 8."""

import math
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from lwmeter.substation.model import annex_d
from lwmeter.substation.treatment.calculators import silencers

TABLE_C2 = [0.11, 0.17, 0.24, 0.31, 0.39, 0.47, 0.55, 0.64, 0.75, 0.86, 0.98,
            1.11, 1.27, 1.45, 1.66, 1.92, 2.25, 2.75, 4.34]  # fmt: skip
TABLE_C3 = {
    0.20: [6.0, 3.0, 1.2],
    0.25: [7.0, 4.0, 2.2, 1.0],
    0.30: [7.8, 4.8, 3.0, 1.8, 0.8],
    0.35: [8.5, 5.4, 3.7, 2.4, 1.5, 0.7],
    0.40: [9.0, 6.0, 4.3, 3.0, 2.0, 1.2],
    0.45: [9.5, 6.5, 4.8, 3.5, 2.6, 1.8],
    0.50: [10.0, 7.0, 5.2, 4.0, 3.0, 2.2],
    0.55: [10.4, 7.4, 5.6, 4.4, 3.4, 2.6],
    0.60: [10.8, 7.8, 6.0, 4.8, 3.8, 3.0],
    0.65: [11.1, 8.1, 6.4, 5.1, 4.1, 3.4],
    0.70: [11.5, 8.5, 6.7, 5.4, 4.5, 3.7],  # 11.5 is misprinted as 11.2
}


@pytest.fixture
def calc(substation):
    return lambda line: substation("calc", *shlex.split(line))


def test_table_c2_follows_from_formula_c11():
    assert silencers.theoretical_coefficient(np.arange(2, 21) / 20) == pytest.approx(TABLE_C2, abs=0.008)


@pytest.mark.parametrize("after", TABLE_C3)
def test_table_c3_follows_from_formula_c13(calc, after):
    sheet = calc(f"absorption --before 0.05,0.1,0.15,0.2,0.25,0.3,0.3,0.3 --after {after}")
    printed = TABLE_C3[after]
    assert list(sheet["bands"]["reduction"].values())[: len(printed)] == pytest.approx(printed, abs=0.056)
    assert len(sheet["outside_limits"]) == (8 if after > 0.5 else 0)


def test_the_absorption_for_a_reduction_and_from_a_lining(calc):
    assert calc("absorption --before 0.1 --reduction 6")["bands"]["after"]["500"] == 0.4
    assert calc("absorption --before 0.1 --lining 0.9 --covered 25")["bands"]["after"]["500"] == 0.3


def test_a_steel_sheet(calc):
    sheet = calc("wall --material steel --thickness 2 --size 2 1")
    mass, bar_speed = 15.6, math.sqrt(210e9 / 7800)
    assert sheet["bands"]["R"]["1000"] == pytest.approx(16 * math.log10(mass) + 42 - 29, abs=0.01)
    # The textbook forms for a thin plate, in its bar speed.
    assert sheet["critical"] == pytest.approx(340**2 / (1.814 * bar_speed * 0.002), rel=0.001)
    assert sheet["resonance"] == pytest.approx(0.4534 * bar_speed * 0.002 * (1 / 4 + 1), rel=0.002)
    assert sheet["outside_limits"] == ["8000"]


def test_a_double_wall(calc):
    sheet = calc("double-wall --material steel --thickness 2 1 --gap 80 --extra 9")
    assert sheet["bands"]["R"]["500"] == pytest.approx(16 * math.log10(23.4 * 500) - 30 + 9, abs=0.01)
    assert sheet["resonance"] == pytest.approx(60 * math.sqrt(23.4 / (15.6 * 7.8 * 0.08)), rel=0.02)


def test_a_full_and_a_partial_enclosure(calc):
    full = calc("enclosure --walls 30 --absorption 0.5")["bands"]["D"]["500"]
    partial = calc("enclosure --walls 30 --absorption 0.5 --opening 2 --surface 100")["bands"]["D"]["500"]
    assert full == pytest.approx(30 + 10 * math.log10(0.501), abs=0.01)
    assert partial == pytest.approx(10 * math.log10(0.521 / 0.021), abs=0.01)


def test_a_chamber_of_a_quarter_and_of_half_a_wave(calc):
    sheet = calc("reactive-silencer --duct 0.1 --chamber 0.3 --length 0.68")
    assert sheet["bands"]["loss"]["125"] == pytest.approx(20 * math.log10((9 + 1 / 9) / 2), abs=0.01)
    assert sheet["bands"]["loss"]["250"] == 0


def test_a_lined_duct_takes_the_empirical_coefficient_above_0_6(calc):
    sheet = calc("lined-silencer --duct 0.4 --length 2 --absorption 0.2,0.5,0.6,0.65,0.8,1,1,1")
    expected = [20 * phi for phi in (0.24, 0.75, 0.98, 1.0, 1.2, 1.5, 1.5, 1.5)]
    assert list(sheet["bands"]["loss"].values()) == pytest.approx(expected, abs=0.11)
    assert sheet["upper"] == pytest.approx(1.85 * 340 / 0.4)
    assert sheet["outside_limits"] == ["2000", "4000", "8000"]


def test_a_mass_on_springs(calc):
    sheet = calc("isolation --frequency 15 --deflection 10")
    assert sheet["natural"] == pytest.approx(math.sqrt(9.81 / 0.01) / (2 * math.pi), rel=0.005)
    assert (sheet["transmissibility"], sheet["reduction"]) == pytest.approx((1 / 8, 18.06), abs=0.005)
    assert calc("isolation --frequency 15 --transmissibility 0.125")["natural"] == 5
    assert calc("isolation --frequency 15 --stiffness 400 --mass 100")["natural"] == 9.96
    assert "transmissibility" not in calc("isolation --frequency 15 --natural 15")


def test_a_fans_specific_level(calc):
    assert calc("fan --level 80 --pressure 100 --flow 6000")["LAS"] == pytest.approx(80 - 60 + 19.8)


@pytest.mark.parametrize(
    ("clause", "line", "passing", "failing"),
    [
        ("8.3.2.3", "wall --material steel --thickness 2 --size 2 1 --peak {}", 6100, 6200),
        ("8.3.2.3", "wall --material steel --thickness 2 --size 2 1 --peak {}", 6, 5.8),
        ("8.3.2.4 a", "double-wall --material steel --thickness 2 1 --gap 80 --extra 9 --peak {}", 93, 91),
        ("8.3.2.4 b", "double-wall --material steel --thickness {} 1 --gap 80 --extra 9", 6.1, 6.2),
        ("8.3.2.4 c", "double-wall --material steel --thickness {} 1 --gap 80 --extra 9", 1.1, 1),
        ("8.3.2.4 d", "double-wall --material steel --thickness 2 1 --gap {} --extra 9", 50, 49),
        ("8.3.3.2 a", "enclosure --walls 30 --absorption 0.5 --sheet 2 --damping {}", 2, 1.9),
        ("8.3.3.2 a", "enclosure --walls 30 --absorption 0.5 --sheet 2 --damping {}", 6, 6.1),
        ("8.3.3.2 b", "enclosure --walls 30 --absorption {}", 0.2, 0.19),
        ("8.3.3.2 d", "enclosure --walls 30 --absorption 0.5 --silencer {}", 27, 26.9),
        ("8.3.3.2 e", "enclosure --walls 30 --absorption 0.5 --clearance {}", 100, 99),
        ("8.3.3.2 e", "enclosure --walls 30 --absorption 0.5 --machine-volume 3 --volume {}", 4, 3.9),
        ("8.4.2 d", "lined-silencer --duct 1x1 --length 1 --absorption 0.5 --flow {}", 35999, 36000),
        (
            "8.4.2 d",
            "lined-silencer --duct 1x1 --length 1 --absorption 0.5 --use intake --flow {}",
            18000,
            18001,
        ),
        ("C.4.3", "isolation --natural 10 --frequency {}", 25, 24.9),
        ("C.4.3", "isolation --natural 10 --frequency {}", 40, 40.1),
        ("C.4.2", "isolation --natural 10 --frequency 30 --mounts {}", 4, 3),
        ("C.4.2", "isolation --natural 10 --frequency 30 --mounts {}", 6, 7),
        ("8.6.2 b", "isolation --natural 10 --frequency 30 --offset {}", 10, 10.1),
        ("8.2.4", "corona --onset 20 --field {}", 17, 17.1),
        ("10.4.1", "fan --level 80 --pressure 100 --flow 6000 --contract {}", 39.8, 39.7),
    ],
)
def test_each_rule_on_both_sides(calc, clause, line, passing, failing):
    def verdicts(value):
        return [rule["passes"] for rule in calc(line.format(value))["rules"] if rule["clause"] == clause]

    assert verdicts(passing) and all(verdicts(passing)) and not all(verdicts(failing))


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("wall --material stel --thickness 2", "steel"),
        ("wall --material steel --thickness nan", "--thickness"),
        ("enclosure --walls 1,2,3 --absorption 0.5", "--walls"),
        ("enclosure --walls D5-1 --absorption 0.5", "--walls"),
        ("reactive-silencer --duct 0.4 --chamber 0.3 --length 1", "wider than the duct"),
        ("isolation --frequency 15", "--natural"),
    ],
)
def test_bad_figures_are_refused(lwmeter, line, complaint):
    outcome = lwmeter("substation", "calc", *shlex.split(line))
    assert outcome.status == 2 and complaint in outcome.err


def test_annex_d_agrees_with_its_printed_means_but_for_the_rows_in_the_manual():
    entries = [entry for entry in annex_d.entries().values() if entry.mean is not None]
    misses = {e.id: abs(np.mean([band for band in e.printed if band is not None]) - e.mean) for e in entries}
    manual = (Path(__file__).parents[4] / "docs" / "standards" / "dlt1518.md").read_text("utf-8")
    assert len(entries) == 104
    assert [name for name, miss in misses.items() if round(miss, 1) > 1] == re.findall(
        r"^\| (D\d-\d+) \|", manual, re.M
    )


def test_only_the_entries_that_meet_a_need_are_listed(substation):
    found = substation("catalogue", "doors", "--meets", "0,36,39,39,50,50,53,0")["entries"]
    assert [entry["printed"]["125"] for entry in found] == [36.1, 38.3]  # the last two of Table D.2
