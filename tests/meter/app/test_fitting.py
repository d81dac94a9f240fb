"""A board with a small heap says so before a job starts, and not in the middle of it."""

import pytest

from lwmeter.shipped import firmware
from tests.meter.app.technician import COMPRESSOR

NEEDS = firmware.module("meter.capacity").NEEDS
# 61 positions, each with its background.
CHILLER = COMPRESSOR | {"method": "gb9068", "source": {"length": 6, "width": 4.5, "height": 2.5}}


@pytest.fixture
def small(meter):
    """With just the heap for a short job in octaves."""
    meter.do(f"usual, Board.heap = Board.heap, {NEEDS['octave']}")
    yield meter
    meter.do("Board.heap = usual")


def test_a_job_in_third_octaves_is_offered_in_octaves(small):
    small.start(COMPRESSOR | {"measurement": {"bands": "third"}})
    small.walk("warning", warning="heap-third")
    small.choose("octaves")
    small.walk()
    assert small.session().setup["measurement"]["bands"] == "octave"
    assert small.screen.facts["verdict"] == "valid"


def test_a_long_walk_is_refused_before_anything_is_stored(small):
    small.start(CHILLER)
    assert small.screen.facts["total"] > 100
    small.walk("warning", warning="heap-jobs")
    assert small.screen.facts["options"] == ["back"] and small.read("sessions/0001.lws") is None
