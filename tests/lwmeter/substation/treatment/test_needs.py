"""`needs` offers what suits the source, and what it offers is enough."""

import pytest

HOUSE = {"at": [30, 0, 1.5]}
LOUD = [95] * 8


def offered(substation, path):
    (need,) = substation("needs", path)["receivers"]
    return need, {
        tuple(one["sources"]): {each["measure"]: each for each in one["measures"]}
        for one in need["treatments"]
    }


def hall(insulation, name):
    opening = {"name": name, "side": "+x", "at": [0, 1.5], "size": [3, 3], "insulation": insulation}
    return {
        "source": {"room": "Hall", "at": [0, 0, 1], "LW": [102] * 8},
        "room": {
            "name": "Hall", "at": [0, 0], "size": [8, 8, 5], "absorption": 0.1, "walls": 60,
            "opening": [opening],
        },
        "receiver": HOUSE,
    }  # fmt: skip


def test_a_transformer_gets_no_door_window_or_silencer(site, substation):
    sources = [{"name": "T1", "equipment": "transformer-330", "at": [0, 0]}, {"at": [0, 30, 1], "LWA": 50}]
    need, measures = offered(substation, site(source=sources, receiver=HOUSE))
    assert {names: list(each) for names, each in measures.items()} == {("T1",): ["barrier", "enclosure"]}
    assert [family for family, entries in need["entries"].items() if entries] == ["walls"]


@pytest.mark.parametrize("keys", [{"kind": "fan"}, {"name": "屋顶风机"}, {"name": "Roof fan 2"}])
def test_a_fans_silencer_is_enough_when_it_is_fitted(site, substation, keys):
    fan = {"at": [0, 0, 2], "LW": [85, 88, 90, 92, 92, 88, 84, 80], "insertion_loss": 3, **keys}
    _, measures = offered(substation, site(source=fan, receiver=HOUSE))
    (ways,) = measures.values()
    assert list(ways) == ["silencer", "enclosure"]
    modest = ways["silencer"]["entries"][0]
    assert substation("predict", site(source=fan | {"insertion_loss": modest}, receiver=HOUSE))["passes"]


@pytest.mark.parametrize(
    ("insulation", "name", "measure"),
    [(15, "检修门", "door"), (15, "Window", "window"), (12, "百叶窗", "silencer")],
)
def test_an_opening_gets_a_better_one_of_its_kind(site, substation, insulation, name, measure):
    _, measures = offered(substation, site(**hall(insulation, name)))
    ways = measures[f"Hall: {name}",]
    assert list(ways) == [measure, "absorption"] and len(measures) == 1
    assert ways[measure]["entries"] or measure == "silencer"
    for entry in ways[measure]["entries"][:2]:
        assert substation("predict", site(**hall(entry, name)))["passes"]


def test_lining_is_offered_where_a_wall_reflects(site, substation):
    """The image source is 34 m away against 30 m, with 0.8 of the power: 10 lg(1 + 0.8 (30/34)²) = 2.1 dB."""
    source = {"name": "Pump", "at": [0, 0, 1.5], "LW": [0, 0, 0, 0, 95, 0, 0, 0]}
    wall = {"from": [-2, -20], "to": [-2, 20], "height": 12}
    _, measures = offered(substation, site(source=source, barrier=wall, receiver=HOUSE))
    assert measures["Pump",]["lining"]["gain"] == pytest.approx(2.1, abs=0.1)
    _, measures = offered(substation, site(source=source, barrier=wall | {"absorption": 1}, receiver=HOUSE))
    assert "lining" not in measures["Pump",]


def test_nothing_is_offered_where_the_background_is_over_the_limit(site, substation):
    need, measures = offered(
        substation, site(source={"at": [0, 0, 1], "LW": LOUD}, receiver=HOUSE | {"background": {"night": 55}})
    )
    assert need["A"] is None and not measures
