import re
from pathlib import Path

import pytest

from lwmeter.substation.reading.site_keys import SITE

SOURCE = {"name": "T1", "at": [0, 0], "size": [10, 8, 4], "LWA": 90}
HOUSE = {"name": "House", "at": [50, 0, 1.5]}
WALL = {"name": "Wall", "from": [20, -5], "to": [20, 5], "height": 4}


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"receiver": HOUSE | {"at": [1, 1, 2]}}, ["House", "inside", "T1"]),
        ({"barrier": WALL | {"to": [20, -5]}}, ["Wall", "length"]),
        ({"receiver": HOUSE | {"zone": "5"}}, ["House", "zone", "4a"]),
        ({"site": {"zone": "II"}}, ["zone", "line 2"]),
        ({"barrier": WALL | {"hieght": 4}}, ["Wall", "hieght", "height"]),
        ({"barrier": WALL | {"height": 4000}}, ["Wall", "height"]),
        ({"barrier": WALL | {"height": "4"}}, ["Wall", "a number", "planned"]),
        ({"receiver": [HOUSE, HOUSE]}, ["House", "name"]),
        ({"source": SOURCE | {"LW": [90] * 8}}, ["T1", "once"]),
        ({"source": {"name": "T1", "at": [0, 0, 1], "LW": [90] * 7}}, ["T1", "LW", "8"]),
        ({"source": {"name": "T1", "at": [0, 0, 1], "LpA": 60}}, ["T1", "distance"]),
        ({"source": {"name": "T1", "at": [0, 0], "session": "gone.lws"}}, ["T1", "gone.lws"]),
        ({"source": SOURCE | {"room": "Hall"}}, ["T1", "Hall"]),
        ({"building": {"name": "Shed", "at": [50, 0], "size": [4, 4], "height": 3}}, ["House", "Shed"]),
        (
            {"foliage": {"name": "Trees", "outline": [[9, 9], [19, 19], [19, 9], [9, 19]], "height": 3}},
            ["Trees"],
        ),
        ({"source": []}, ["source"]),
        ({"receiver": []}, ["receiver"]),
    ],
)
def test_a_faulty_site_is_refused_by_the_name_of_its_entry(lwmeter, site, change, said):
    outcome = lwmeter("substation", "predict", site(**{"source": SOURCE, "receiver": HOUSE} | change))
    assert (outcome.status, outcome.out) == (2, "")
    assert all(words in outcome.err for words in ["site.toml", *said]), outcome.err


def test_faults_in_several_entries_are_told_at_once(lwmeter, site):
    path = site(source=SOURCE | {"LWA": 900}, barrier=WALL | {"height": -1}, receiver=HOUSE | {"floors": 0})
    complaint = lwmeter("substation", "predict", path).err
    assert all(name in complaint for name in ("T1", "Wall", "House"))


def test_the_manual_has_every_key():
    page = (Path(__file__).parents[4] / "docs" / "substation-site.md").read_text("utf-8")
    documented, tables = set(), []
    for first, rest in re.findall(r"^\|([^|]*)\|([^|]*)\|", page, re.MULTILINE):
        tables = re.findall(r"`(\w+)`", first) or tables
        documented |= {(table, key) for table in tables for key in re.findall(r"`(\w+)`", rest)}
    fields = SITE.fields | {"opening": SITE.fields["room"].item.fields["opening"]}
    fields["gate"] = SITE.fields["boundary"].fields["gate"]
    keys = {(name, key) for name, field in fields.items() for key in getattr(field, "item", field).fields}
    assert {pair for pair in keys if pair[1] != "name"} == documented - {("site", "name")}
