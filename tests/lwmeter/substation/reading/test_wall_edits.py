import tomllib
from pathlib import Path

from lwmeter.substation.reading import wall_edits

SITE = b"""# The planner's note
barrier = [{ line = [[0, 0], [5, 0]], top = [3, 4], absorption = 0.5 }]

[boundary]
outline = [[0, 0], [9, 0], [9, 9]]
wall = [2, "planned", 0]  # by side
"""


def test_heights_and_linings_change_and_the_comments_stay():
    heights, linings = (
        {"barrier 1": 4.5, "boundary 2": 3.0, "boundary 1": 0},
        {"barrier 1": None, "boundary 1": "D5-1"},
    )
    text = wall_edits.changed(SITE, Path("site.toml"), heights, linings).decode()
    tables = tomllib.loads(text)
    assert tables["barrier"] == [{"line": [[0, 0], [5, 0]], "height": 4.5}]
    assert (tables["boundary"]["wall"], tables["boundary"]["absorption"]) == (["planned", 3, 0], "D5-1")
    assert "# The planner's note" in text and "# by side" in text
