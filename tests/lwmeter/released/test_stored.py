"""What users stored with a release opens whole. test_released_flash.py has what the meter stored.

desk-c56da5e has that release's `demo` session for each method, and what its `new`, `substation example` and
`substation import` wrote. The XL2's export, the picture and the other job and site files are made up.
"""

import tomllib

import pytest

import lwmeter as api
from tests.lwmeter.released import desk, surface
from tests.lwmeter.released.desk import SAMPLES
from tests.lwmeter.released.releases import RELEASES, each


@pytest.mark.parametrize(("release", "session"), each("sessions"))
def test_a_session_gives_the_figures_that_it_gave(release, session):
    now = surface.figures(api.compute(SAMPLES / session))
    then = RELEASES[release]["sessions"][session]["figures"]
    assert {name: now[name] for name in then} == pytest.approx(then, abs=0.011)


def test_a_job_keeps_its_certificates_and_pictures(tmp_path):
    job = SAMPLES / "desk-c56da5e" / "pump.toml"
    codes = [finding["code"] for finding in api.compute(job)["findings"]]
    assert codes.count("calibration-expired") == 4  # the test has no use for its reference source
    assert "sketch" not in api.report(job, tmp_path / "report.html")
    report = (tmp_path / "report.html").read_text("utf-8")
    assert "From the drive end" in report and report.count("data:image/png") == 3


def test_a_new_job_and_its_empty_sheet_take_readings():
    filled = desk.printed("import SLM_000_RTA_3rd_Report.txt --into fan/job.toml")
    assert (len(filled["records"]), len(filled["unfilled"]), filled["kept"]) == (4, 6, None)


@pytest.mark.parametrize(
    ("site", "level"),
    [("imported-site.toml", 47.3), ("hall-site.toml", 43.5)],
)
def test_a_site_gives_the_level_that_it_gave(site, level):
    prediction = desk.printed(f"substation predict {site}")
    (receiver,) = prediction["receivers"]
    assert receiver["night"]["contribution"] == pytest.approx(level, abs=0.1)
    assert "assumed" in [note["code"] for note in prediction["notes"]]


def test_the_laboratory_keeps_every_detail():
    stored = tomllib.loads((SAMPLES / "laboratory-v1.toml").read_text("utf-8"))
    shown = desk.printed("laboratory")
    del stored["format"]
    assert {key: shown[key] for key in stored} == stored
