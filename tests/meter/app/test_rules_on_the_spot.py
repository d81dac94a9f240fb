"""A broken requirement is told during the walk, and the session's report says the same."""

import json

import pytest

from tests.meter.app.technician import COMPRESSOR

# K2 = 10 lg(1 + 4 S / A), with S = 37.7 m² round the compressor and A = 0.1 × 340 m².
HARD_ROOM = COMPRESSOR | {
    "environment": {"correction": "free-field", "room": [10, 10, 3.5], "absorption": 0.1}
}
UNEVEN = {
    "method": "gb9068-reverberation",
    "source": {"length": 1, "width": 0.6, "height": 0.8},
    "environment": {"room": [7.5, 6, 5], "reverberation_time": 4, "temperature": 23, "pressure": 101.3},
}


def told_and_reported(meter, lwmeter, folder, language, code):
    meter.walk()
    assert meter.screen.facts["verdict"] == "invalid"
    session = folder / "0001.lws"
    session.write_bytes(meter.read("sessions/0001.lws"))
    findings = json.loads(lwmeter("compute", session, "--json").out)["findings"]
    assert (code, "invalid") in [(finding["code"], finding["severity"]) for finding in findings]
    assert lwmeter("report", session, "-o", folder / "report.html", "--lang", language).status == 1
    told = "".join(screen.text for screen in meter.seen("finding") if screen.facts["code"] == code)
    return told.replace(" ", ""), (folder / "report.html").read_text("utf-8").replace(" ", "")


@pytest.mark.parametrize(
    ("language", "on_screen", "in_report"),
    [("en", "roomadds7.4dB", "roomadds7.4dB"), ("zh", "增加7.4dB", "环境修正值为7.4dB")],
)
def test_a_hard_room_that_is_called_a_free_field(meter, lwmeter, tmp_path, language, on_screen, in_report):
    meter.unpack(language=language)
    meter.start(HARD_ROOM)
    meter.walk("doomed")
    assert not meter.seen("position")
    told, report = told_and_reported(meter, lwmeter, tmp_path, language, "room-not-free")
    assert on_screen in told and in_report in report


@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_reverberation_room_whose_microphones_disagree(meter, lwmeter, tmp_path, language):
    meter.unpack(language=language)
    meter.levels["source", 1] = 85  # beside four at 80 dB, a standard deviation of √5
    meter.start(UNEVEN)
    meter.walk("finding", code="room-uneven")
    assert meter.seen("position")[-1].facts["kind"] == "source" and not meter.seen("checked")
    told, report = told_and_reported(meter, lwmeter, tmp_path, language, "room-uneven")
    assert "2.2dB" in told and "2.2dB" in report
