"""Insertion loss (10.2) against the contract (10.4.1)."""

import math

import pytest


@pytest.mark.parametrize(("contract", "passes"), [(12, True), (12.1, False)])
def test_two_levels_against_the_contract(substation, contract, passes):
    found = substation("insertion-loss", 72.3, 60.3, "--contract", contract)
    assert (found["losses"][0]["loss"], found["passes"]) == (12, passes)


def test_the_background_is_taken_off(substation):
    (loss,) = substation("insertion-loss", 75, 60, "--background", 55)["losses"]
    assert loss["loss"] == pytest.approx(75 - 10 * math.log10(10**6 - 10**5.5), abs=0.01)


@pytest.mark.parametrize(("contract", "passes"), [(15, True), (25, None)])
def test_a_level_lost_in_the_background_can_only_show_that_the_loss_is_enough(substation, contract, passes):
    found = substation("insertion-loss", 75, 56, "--background", 55, "--contract", contract)
    assert (found["losses"][0]["bound"], found["passes"]) == ("at-least", passes)


def test_two_surveys_point_by_point_with_a_reference_point(substation, tmp_path):
    def survey(name, levels):
        rows = "".join(f"source,{number},day,60,{level}\n" for number, level in enumerate(levels, 1))
        (tmp_path / f"{name}.csv").write_text("kind,position,period,seconds,A\n" + rows)
        points = '[[point]]\nname = "Fence"\n[[point]]\nname = "Above"\n'
        site = '[site]\nzone = "4"\nperiods = ["day"]\n'
        (tmp_path / f"{name}.toml").write_text(f'method = "gb12348"\nreadings = "{name}.csv"\n{site}{points}')
        return tmp_path / f"{name}.toml"

    before, after = survey("before", [62, 66]), survey("after", [54, 67.5])
    found = substation("insertion-loss", before, after, "--reference", "Above", "--contract", 9)
    assert [(loss["name"], loss["loss"]) for loss in found["losses"]] == [("Fence, day", 9.5)]
    assert found["passes"]


def test_two_sound_power_tests_band_by_band(substation, tmp_path):
    def test(name, low, high):
        rows = "".join(f"source,{n},{low},{high}\nbackground,{n},20,20\n" for n in range(1, 10))
        (tmp_path / f"{name}.csv").write_text("kind,position,500,1000\n" + rows)
        box = '[source]\nlength = 1\nwidth = 1\nheight = 1\n[environment]\ncorrection = "free-field"\n'
        (tmp_path / f"{name}.toml").write_text(f'method = "iso3744"\nreadings = "{name}.csv"\n{box}')
        return tmp_path / f"{name}.toml"

    found = substation("insertion-loss", test("bare", 80, 80), test("enclosed", 70, 60))
    assert {band: loss["loss"] for band, loss in found["bands"].items()} == {"500": 10, "1000": 20}
