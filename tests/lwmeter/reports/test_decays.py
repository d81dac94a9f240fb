"""The report's table and curves of a measured room."""

import re

import pytest

from lwcore.acoustics.reverberation.decays import BANDS
from lwcore.formats import vlq
from lwmeter.document import Figure, Paragraph, Table
from lwmeter.document.text import plain
from lwmeter.reports import decays


def decay(milliseconds, bands="octave", doubts=""):
    """A straight decay, of 1.5 dB from point to point."""
    count = len(BANDS[bands])
    return {
        "bands": bands, "source": "impulse", "t20": [milliseconds] * count, "t30": [0] * count,
        "doubts": doubts.ljust(count, "."), "steps": [milliseconds // 40] * count,
        "curves": [vlq.encode([0] + [-3] * 27)] * count,
    }  # fmt: skip


def of_kind(blocks, kind):
    return [block for block in blocks if isinstance(block, kind)]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_table_and_the_curves_hold_the_trusted_decays(language):
    blocks = decays.blocks([decay(1000, doubts="b"), decay(1200, doubts="bo")], language)
    rows = [[plain(cell.text) for cell in row[:5]] for row in of_kind(blocks, Table)[0].rows]
    assert rows[1:4] == [
        ["63", "(1.10)", "(0.14)", "—", "0"],
        ["125", "1.00", "—", "—", "1"],
        ["250", "1.10", "0.14", "—", "2"],
    ]  # fmt: skip
    (figure,) = of_kind(blocks, Figure)
    lines = re.findall(r'<polyline points="([^"]*)"', figure.svg)
    assert sum(len(points.split()) == 28 for points in lines) == 2 * 8 - 1


def test_third_octaves_that_take_their_octaves_time_are_named():
    blocks = decays.blocks([decay(480, "third"), decay(480)], "en")
    assert len(of_kind(blocks, Table)) == 2
    assert "50, 63, 80, 100, 125" in [
        plain(each.text).split("\xa0")[0] for each in of_kind(blocks, Paragraph)
    ]


def test_a_room_that_was_not_measured_has_no_section():
    assert decays.blocks([], "en") == []
