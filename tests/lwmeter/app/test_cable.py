"""The meter's state in the menu, when there is no meter or it does not answer."""

from lwmeter.app import cable
from lwmeter.app.cable import _plugged_in
from tests.lwmeter.app.filling import text
from tests.lwmeter.user_files import write_test


def test_a_named_port_counts_only_while_it_is_there(tmp_path, monkeypatch):
    monkeypatch.setenv("LWMETER_PORT", str(tmp_path / "port"))
    assert _plugged_in() is None
    (tmp_path / "port").touch()
    assert _plugged_in() == str(tmp_path / "port")


def test_a_failed_sync_says_why_and_is_tried_again_only_when_asked(visitor, tmp_path, monkeypatch):
    monkeypatch.setattr(cable, "_plugged_in", lambda: str(tmp_path / "gone"))
    plugged = visitor.desk.cable
    plugged.look()
    failed = plugged.syncing
    failed.wait()
    assert "Sync failed There is no port" in text(visitor.get("/meter"))
    plugged.look()
    assert plugged.syncing is failed
    visitor.post("/meter")
    assert plugged.syncing is not failed


def test_a_job_cannot_be_sent_without_a_meter(visitor, folder):
    write_test(folder)
    assert "No meter is plugged in" in text(visitor.post("/send/job.toml"))
