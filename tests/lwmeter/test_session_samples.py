"""Sessions as released versions wrote them. The samples are frozen: a later format gets new ones."""

from pathlib import Path

import pytest

from lwcore.standards.gb12348.points import points_of
from lwmeter.records.measurement import load

SAMPLES = Path(__file__).parents[1] / "samples"


def test_a_compressor_in_version_1():
    test = load(SAMPLES / "session-v1-octaves.lws")
    result = test.result()
    assert (test.machine, test.date) == ("样机 7", "2026-03-01T10:00:00")
    assert (test.session.records, test.session.damaged, test.session.torn) == (26, [], [])
    assert (result.verdict, result.plan.omitted) == ("valid", {7: "exhaust"})
    assert result.LWA == pytest.approx(80 - 75 + 90)
    assert result.levels["8000"].power == pytest.approx(80 - 75 + 89)
    assert test.job.get("calibration") == {"before": 94.0, "after": 94.1}
    repeat = test.session.readings.series("source")[1]
    assert (repeat.leq[0], repeat.high[0], repeat.low[0]) == (8000, 8025, 7970)
    assert (repeat.maximum, repeat.peak, repeat.flags) == (8210, 9950, 8)
    assert (repeat.seconds, repeat.time) == (30.005, "2026-03-01T10:04:00")


def test_a_boundary_survey_in_version_1():
    test = load(SAMPLES / "session-v1-thirds.lws")
    assert [(p.period, p.level, p.passes) for p in points_of(test.result())] == [
        ("night", 45, True),
        ("night", 52, False),
    ]
    assert test.readings[-1].level("10000") == 52
