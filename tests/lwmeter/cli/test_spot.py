"""A spot reading's way from the level meter through every command."""

import json
import shutil
from datetime import datetime

import pytest

from lwcore.inputs.flags import OVERLOAD
from lwmeter.virtual import VirtualMeter, sound
from tests.lwmeter.records.test_spot import SAMPLE, changed

SAVE = "sleep 4\nok\nchoose save\nwait spot-saved\nok\n"


def test_it_is_saved_synced_listed_and_then_deleted_from_the_meter(lwmeter, tmp_path, needs_micropython):
    folder = tmp_path / "archive"
    with VirtualMeter(tmp_path / "flash", clock=datetime(2026, 5, 6, 7, 8)) as meter:
        meter.play(sound.tone(94, 100))
        meter.run("wait home\nchoose level\n" + SAVE + "back\nwait home")
        (meter.data / "spots" / "0002.lwr").write_bytes(SAMPLE.read_bytes()[:-9])
        told = lwmeter("sync", "--port", meter.port, "--to", folder).out
        assert "2 new" in told and "spot-0002.lwr  (damaged: its checksum is wrong" in told
        (folder / "000001-spot-0001.lwr").rename(folder / "north fence.lwr")
        assert "2 unchanged" in lwmeter("sync", "--port", meter.port, "--to", folder, "--delete").out
        assert not list((meter.data / "spots").iterdir())
    whole, damaged = json.loads(lwmeter("list", folder, "--json").out)
    assert whole["LAeq"] == pytest.approx(94 - 19.1, abs=0.1) and whole["date"].startswith("2026-05-06T07:08")
    assert (whole["method"], whole["verdict"], whole["remarks"]) == ("spot", "measured", ["uncalibrated"])
    assert damaged["verdict"] is None and "checksum" in damaged["problems"][0]
    assert "LAeq 74.9 dB" in lwmeter("list", folder).out


def test_compute_shows_it_and_fails_on_an_invalid_one(lwmeter, tmp_path):
    shown = lwmeter("compute", SAMPLE)
    assert shown.status == 0 and "56.2" in shown.out and "400 Hz" in shown.out
    assert json.loads(lwmeter("compute", SAMPLE, "--json").out)["L10"] == 60
    overloaded = lwmeter("compute", changed(tmp_path, flags=OVERLOAD))
    assert overloaded.status == 1 and "(56.2)" in overloaded.out


@pytest.mark.parametrize(
    ("ending", "start"),
    [("pdf", b"%PDF"), ("html", b"<!"), ("docx", b"PK"), ("xlsx", b"PK"), ("csv", b"part,")],
)
def test_report_writes_every_format(lwmeter, tmp_path, ending, start):
    assert lwmeter("report", SAMPLE, "-o", tmp_path / f"a.{ending}", "--lang", "zh").status == 0
    assert (tmp_path / f"a.{ending}").read_bytes().startswith(start)


def test_a_folders_reports_include_it(lwmeter, tmp_path):
    shutil.copy(SAMPLE, tmp_path)
    assert lwmeter("report", tmp_path, "-o", tmp_path / "out", "--format", "html").status == 0
    assert "Spot reading" in (tmp_path / "out" / "spot-v1.html").read_text("utf-8")


def test_it_is_not_taken_for_a_test(lwmeter, tmp_path):
    shutil.copy(SAMPLE, tmp_path)
    (tmp_path / "job.toml").write_text('method = "gb4980"\nreadings = "spot-v1.lwr"\n')
    for command in (("plan", SAMPLE), ("compute", tmp_path / "job.toml")):
        refused = lwmeter(*command)
        assert refused.status == 2 and "a spot reading" in refused.err
