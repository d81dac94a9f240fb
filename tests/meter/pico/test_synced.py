"""What the day finds wrong with a sync. These need no emulator."""

import pytest

import lwmeter
from lwmeter.link.syncing import SESSIONS, Copy, SyncReport
from tools.pico import walks
from tools.pico.synced import Expected, Stored, problems


@pytest.fixture
def day(tmp_path):
    """A sync's report, and what agrees with it."""
    job, file = walks.job(10, "octave"), tmp_path / "0001.lws"
    file.write_bytes(walks.prepared(job, walks.readings_in(job)))
    result = lwmeter.compute(file)
    shown = {"verdict": result["verdict"], "LWA": result["LWA"] + 0.01, "LpA": result["LpA_emission"]}
    report = SyncReport(copies={f"{SESSIONS}/0001.lws": Copy("0001.lws", file, "new", "")})
    return report, Stored({"0001": Expected("gb4980", file.read_bytes()[:500], shown)})


def test_a_sound_sync_has_no_problem(day):
    assert list(problems(*day)) == []


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda report, stored: report.copies.clear(), "is missing"),
        (lambda report, stored: stored.sessions.clear(), "nobody began"),
        (lambda report, stored: stored.spots.append("0001"), "spot readings"),
        (lambda report, stored: setattr(report.sessions[0], "unfinished", True), "is unfinished"),
        (lambda report, stored: setattr(report.sessions[0], "damage", "damaged at line 3"), "line 3"),
        (lambda report, stored: setattr(stored.sessions["0001"], "start", b"other"), "lost records"),
        (lambda report, stored: stored.sessions["0001"].result.update(LWA=50), "the meter showed"),
        (lambda report, stored: stored.sessions["0001"].result.update(verdict="?"), "the meter showed"),
        (lambda report, stored: report.copies.update({"/data/crash.log": report.sessions[0]}), "fault log"),
    ],
)
def test_each_fault_is_named(day, spoil, said):
    spoil(*day)
    (problem,) = problems(*day)
    assert said in problem
