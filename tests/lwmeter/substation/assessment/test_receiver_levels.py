"""From the levels to verdicts, needs and a barrier's height."""

import json
import math
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[3] / "samples"
HOUSE = {"name": "House", "at": [10, 0, 1]}


def giving(level, **more):
    """A source whose A-level at the house is `level`."""
    return {"at": [0, 0, 1], "LpA": level, "distance": 10, **more}


@pytest.mark.parametrize(
    ("zone", "day", "night"),
    [("0", 50, 40), ("1", 55, 45), ("2", 60, 50), ("3", 65, 55), ("4a", 70, 55), ("4b", 70, 60)],
)
def test_each_zones_limits_on_both_sides(predict, zone, day, night):
    for period, limit in (("day", day), ("night", night)):
        for level, passes in ((limit, True), (limit + 0.1, False)):
            (house,) = predict(site={"zone": zone}, source=giving(level), receiver=HOUSE)
            assert (house[period]["limit"], house[period]["passes"]) == (limit, passes)


def test_a_building_is_judged_with_the_background_and_a_boundary_without(predict):
    places = [
        HOUSE | {"name": kind, "kind": kind, "background": {"night": 48}} for kind in ("building", "boundary")
    ]
    building, boundary = (one["night"] for one in predict(source=giving(48), receiver=places))
    assert building["level"] == boundary["level"] == pytest.approx(51.01, abs=0.01)
    assert (building["passes"], building["margin"]) == (False, pytest.approx(-1.01, abs=0.01))
    assert (boundary["passes"], boundary["margin"]) == (True, pytest.approx(2, abs=0.01))


def test_operating_hours_by_b21_and_the_ranking(predict):
    fan = giving(53, name="Fan", hours={"day": 4, "night": 0})
    (house,) = predict(source=[fan, giving(50, name="Hum")], receiver=HOUSE)
    assert house["day"]["contribution"] == pytest.approx(10 * math.log10(10**5.3 / 4 + 10**5), abs=0.01)
    assert house["night"]["contribution"] == pytest.approx(50, abs=0.01)
    assert house["LA"] == pytest.approx(10 * math.log10(10**5.3 + 10**5), abs=0.01)
    assert [source["name"] for source in house["sources"]] == ["Hum", "Fan"]


def test_the_floor_that_looks_over_a_barrier_decides(predict):
    wall = {"from": [5, -50], "to": [5, 50], "height": 3}
    flats = {"at": [20, 0, 1.5], "floors": 5}
    (block,) = predict(source={"at": [0, 0, 1], "LWA": 90}, barrier=wall, receiver=flats)
    assert [floor["at"][2] for floor in block["floors"]] == [1.5, 4.5, 7.5, 10.5, 13.5]
    assert block["at"] == [20, 0, 10.5]  # the line of sight clears the wall from 9 m


def test_the_boundarys_worst_point_is_1_m_outside_and_nearest_the_source(site, substation):
    boundary = {"outline": [[0, 0], [100, 0], [100, 60], [0, 60]]}
    found = substation("predict", site(source={"at": [30, 50, 1.2], "LWA": 90}, boundary=boundary))
    assert found["boundary"]["worst"]["at"] == [30, 61, 1.2]
    assert len(found["boundary"]["sides"]) == 4 and not found["passes"]


def test_the_needs_by_table_c1_and_formula_c1(site, substation):
    source = {"at": [0, 0, 1], "Lp": [70, 70, 70, 60, 45, 40, 30, 30], "distance": 10}
    (need,) = substation("needs", site(source=source, receiver=HOUSE))["receivers"]
    assert list(need["allowed"].values()) == [71, 61, 54, 49, 45, 42, 40, 38]
    assert list(need["reduction"].values()) == [0, 9, 16, 11, 0, 0, 0, 0]
    assert list(need["insulation"].values()) == [4, 14, 21, 16, 5, 3, 0, 0]
    # Aluminium of 1 mm has 12 dB at 250 Hz, and steel of 1.5 mm has 22 dB.
    assert "D1-23" not in need["entries"]["walls"] and "D1-27" in need["entries"]["walls"]


def test_a_measured_session_is_a_source(predict, lwmeter):
    session = SAMPLES / "session-v1-octaves.lws"
    measured = json.loads(lwmeter("compute", session, "--json").out)["bands"]
    (house,) = predict(source={"at": [0, 0], "session": str(session)}, receiver=HOUSE)
    powers = house["sources"][0]["LW"]
    assert {band: powers[band] for band in measured} == {band: measured[band]["LW"] for band in measured}


class TestLowestBarrier:
    SOURCE = {"name": "T1", "at": [0, 0, 1], "Lp": {"500": 65.2}, "distance": 30}  # 62 dBA
    SCREEN = {"name": "Screen", "from": [10, -99], "to": [10, 99], "height": "planned", "long": True}
    HOUSE = {"name": "House", "at": [30, 0, 1]}

    def test_it_is_the_height_that_b10_asks_for(self, site, substation):
        detour = (10 ** (11.95 / 10) - 3) / 20 * 340 / 500 / 2
        rise = next(
            h / 10 for h in range(99) if math.hypot(10, h / 10) + math.hypot(20, h / 10) - 30 >= detour
        )
        design = substation("barrier", site(source=self.SOURCE, barrier=self.SCREEN, receiver=self.HOUSE))
        assert design["height"] == pytest.approx(1 + rise)
        assert (design["before"]["passes"], design["after"]["passes"]) == (False, True)

    def test_a_source_that_it_cannot_screen_is_blamed(self, site, substation):
        fan = {"name": "Fan", "at": [20, 0, 1], "LpA": 52, "distance": 10}
        design = substation(
            "barrier", site(source=[self.SOURCE, fan], barrier=self.SCREEN, receiver=self.HOUSE)
        )
        assert (design["height"], design["failing_receiver"], design["source_to_blame"]) == (
            None,
            "House",
            "Fan",
        )

    def test_a_background_over_the_limit_blames_no_source(self, site, substation):
        house = self.HOUSE | {"background": {"night": 51}}
        design = substation("barrier", site(source=self.SOURCE, barrier=self.SCREEN, receiver=house))
        assert (design["height"], design["source_to_blame"]) == (None, None)


def test_the_example_goes_from_a_failing_night_to_a_passing_design(lwmeter, substation, tmp_path):
    station, treated = tmp_path / "station.toml", tmp_path / "treated.toml"
    assert lwmeter("substation", "example", station).status == 0
    written = station.read_bytes()
    flats = substation("predict", station)["receivers"][0]
    assert (flats["day"]["passes"], flats["night"]["passes"]) == (True, False)
    height = substation("barrier", station, "-o", treated)["height"]
    assert substation("predict", treated)["passes"] and station.read_bytes() == written

    treated.write_text(treated.read_text().replace(f"height = {height}", f"height = {height - 0.1:.1f}"))
    assert not substation("predict", treated)["passes"]
    assert "exists already" in lwmeter("substation", "example", treated).err


def test_the_frozen_site_file_opens_whole(substation):
    found = substation("predict", SAMPLES / "site-v1.toml")
    assert [receiver["name"] for receiver in found["receivers"]] == ["Flats", "Gate"]
    names = {source["name"].split(":")[0] for source in found["receivers"][0]["sources"]}
    assert names == {"T1", "T2", "Cooler", "Louvre", "Pump", "Compressor", "Hall"}
    assert len(found["boundary"]["sides"]) == 4
