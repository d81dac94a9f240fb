"""The report's details, its pictures, and the laboratory's."""

import io
import shutil
import tomllib
import zipfile
from pathlib import Path

import pytest
from PIL import ExifTags, Image

import lwmeter as api
from lwmeter.readers import picture as picture_file
from lwmeter.records import laboratory
from tests.lwmeter.app.filling import errors, form_of, picture, send, text, tree
from tests.lwmeter.user_files import CUBE, write_session, write_test

SAMPLES = Path(__file__).parents[2] / "samples"
DETAILS = "/details/job.toml"


@pytest.fixture
def stored(folder):
    """The frozen sample as the laboratory's details."""
    (folder.parent / "home").mkdir()
    return shutil.copy(SAMPLES / "laboratory-v1.toml", folder.parent / "home" / "laboratory.toml")


def values(path):
    return tomllib.loads(path.read_text("utf-8"))


def lacking(answer):
    return {
        box.name
        for box in tree(answer).xpath("(//section)[1]//*[self::input or self::textarea or self::select]")
    }


def test_the_form_asks_for_just_what_the_report_lacks(visitor, folder):
    job = write_test(folder)
    page = visitor.get(DETAILS)
    unshown = {key for each in api.compute(job)["requirements"] for key in each["lacking"]}
    assert lacking(page) == {*api.report(job, folder / "r.html"), *unshown} - {"sketch"}
    saved = send(visitor, page, {"source.serial": " 0071 ", "rated.speed": "2950", "driver.power": "7,5 kW"})
    assert lacking(page) - lacking(saved) == {"source.serial", "rated.speed", "driver.power"}
    assert (values(job)["source"]["serial"], values(job)["driver"]["power"]) == ("0071", 7.5)


def test_a_sessions_details_go_beside_it(visitor, folder):
    session = write_session(folder / "a.lws")
    before = session.read_bytes()
    (folder / "a.toml").write_text("# somebody's notes\n")
    send(visitor, visitor.get("/details/a.lws"), {"source.serial": "S-1"})
    assert (session.read_bytes(), (folder / "a.toml").read_text()) == (before, "# somebody's notes\n")
    test = api.load(folder / "a-2.toml")
    assert (test.machine, test.overrides) == ("S-1", [])
    assert "S-1" in text(visitor.get("/result/a.lws"))


@pytest.mark.parametrize("typed", ["fast", "-3", "2,950", "1e999", "5 Hz"])
def test_an_error_shows_at_its_field_and_nothing_is_lost(visitor, folder, typed):
    job = write_test(folder)
    answer = send(visitor, visitor.get(DETAILS), {"rated.speed": typed, "source.model": "M"})
    assert errors(answer) == {"rated.speed": "Enter a number from 0 to 1000000 r/min."}
    assert (form_of(answer).fields["rated.speed"], form_of(answer).fields["source.model"]) == (typed, "M")
    assert job.read_text() == CUBE


def test_half_a_declaration_is_not_saved(visitor, folder):
    job = write_test(folder, CUBE.replace("gb4980", "gb21271"))
    assert errors(send(visitor, visitor.get(DETAILS), {"declared.LpA": "70"})) == {
        "declared.KpA": "This is needed."
    }
    assert "declared" not in job.read_text()


def test_an_edit_elsewhere_is_noticed_and_then_kept(visitor, folder):
    job = write_test(folder)
    page = visitor.get(DETAILS)
    job.write_text(elsewhere := CUBE.replace("[source]", '[source]\nmaker = "Works"  # from the plate'))
    refused = send(visitor, page, {"source.model": "M"})
    assert (refused.status_code, job.read_text()) == (409, elsewhere)
    assert "changed elsewhere" in text(refused)
    send(visitor, refused)
    assert (values(job)["source"]["maker"], values(job)["source"]["model"]) == ("Works", "M")
    assert "# from the plate" in job.read_text()


def test_pictures_reach_every_format(visitor, folder):
    job = write_test(folder)
    photos = [picture(), picture(colour="blue")]
    page = send(visitor, visitor.get(DETAILS), {"photos": photos, "sketch": picture("plan.png", "green")})
    page = send(visitor, page, {"caption-pictures/front-2.jpg": "<b>Behind</b>"})
    page = send(visitor, page, {"remove": "photo pictures/front.jpg"})
    assert values(job)["photo"] == [{"file": "pictures/front-2.jpg", "caption": "<b>Behind</b>"}]
    assert (folder / "pictures/front.jpg").exists()
    assert "sketch" not in api.report(job, folder / "r.html")
    report = visitor.get("/report/job.toml?format=html")
    assert "Photograph 1: <b>Behind</b>" in text(report) and report.text.count("data:image/") == 2
    for ending in ("docx", "xlsx"):
        with zipfile.ZipFile(io.BytesIO(visitor.get(f"/report/job.toml?format={ending}").data)) as package:
            images = [Image.open(package.open(name)) for name in package.namelist() if name.endswith(".png")]
            centres = [each.convert("RGB").getpixel((each.width // 2, each.height // 2)) for each in images]
        assert (0, 128, 0) in centres and any(blue > 250 and red < 5 for red, _, blue in centres)


def test_what_is_no_picture_is_refused_and_not_stored(visitor, folder):
    job = write_test(folder)
    answer = send(visitor, visitor.get(DETAILS), {"photos": [picture(), (io.BytesIO(b"<svg/>"), "a.jpg")]})
    assert "a.jpg: is not a picture" in text(answer)
    assert job.read_text() == CUBE and not (folder / "pictures").exists()


def test_a_photograph_stands_upright_and_tells_nothing_of_its_camera():
    notes = Image.Exif()
    notes[ExifTags.Base.Orientation], notes[ExifTags.Base.Model] = 6, "a phone"
    found = picture_file.decode(picture(size=(2800, 1400), exif=notes)[0].getvalue(), Path("a.jpg"))
    assert (found.width, found.height) == (700, 1400) and b"a phone" not in found.content


def test_a_scan_in_sixteen_bits_keeps_its_greys():
    scan = io.BytesIO()
    Image.new("I;16", (4, 4), 100 * 257).save(scan, "png")
    found = picture_file.decode(scan.getvalue(), Path("a.png"))
    assert Image.open(io.BytesIO(found.content)).getpixel((0, 0)) == (100, 100, 100)


def test_what_is_typed_once_is_offered_for_the_next_test(visitor, folder):
    write_test(folder)
    second = write_test(folder / "next")
    typed = {
        "test.laboratory": "Lab",
        "test.operator": "甲",
        "calibrator.model": "C",
        "calibrator.serial": "7",
    }
    send(visitor, visitor.get(DETAILS), typed)
    send(visitor, visitor.get("/laboratory"), {"logo": picture("mark.png")})
    page = visitor.get("/details/next/job.toml")
    assert tree(page).xpath("//datalist[@id='list-test.operator']/option/@value") == ["甲"]
    send(visitor, page)
    assert values(second)["calibrator"] == {"model": "C", "serial": "7"}
    assert values(second)["test"] == {"laboratory": "Lab", "logo": "pictures/logo.png"}

    report = visitor.get("/report/next/job.toml?format=html").data
    send(visitor, visitor.get("/laboratory"), {"name": "Other", "logo": picture("mark.png", "blue")})
    send(visitor, visitor.get("/laboratory/calibrator/0"), {"remove": ""})
    assert (laboratory.load().name, laboratory.load().devices("calibrator")) == ("Other", [])
    assert visitor.get("/report/next/job.toml?format=html").data == report


def test_a_certificate_is_entered_by_band(visitor):
    page = visitor.get("/laboratory/reference_source/0")
    refused = send(visitor, page, {"reference_source.125": "795"})
    assert errors(refused).keys() == {"reference_source.model", "reference_source.125"}
    send(visitor, refused, {"reference_source.model": "R", "reference_source.125": "79.5"})
    send(visitor, visitor.get("/laboratory/reference_source/0"), {"reference_source.A": "91"})
    assert laboratory.load().devices("reference_source") == [{"model": "R", "125": 79.5, "A": 91}]


def test_another_meter_is_never_claimed_for_a_session(visitor, lwmeter, folder, stored):
    session = write_session(folder / "a.lws")
    write_test(folder)
    assert "use.instrument" not in form_of(visitor.get("/details/a.lws")).fields
    assert form_of(visitor.get(DETAILS)).fields["use.instrument"] == ""
    assert "an lwmeter did" in lwmeter("laboratory", session, "--use", "SLM-1").err


def test_the_commands_use_the_stored_details(lwmeter, folder, stored):
    assert "RSS-90" in lwmeter("laboratory").out
    assert lwmeter("new", "--method", "gb4980", folder, "--use", "r-3003", "--use", "SLM-1").status == 0
    job = values(folder / "job.toml")
    assert job["test"]["laboratory"] == "示例声学实验室 Example Acoustics"
    assert (job["reference_source"]["500"], job["instrument"]["class"]) == (81, 1)
    assert lwmeter("laboratory", folder / "job.toml", "--use", "CAL-94").status == 0
    assert values(folder / "job.toml")["calibrator"]["serial"] == "C-2002"
    refused = lwmeter("new", "--method", "gb4980", folder / "b", "--use", "CAL-49")
    assert 'Did you mean "CAL-94"' in refused.err and not (folder / "b").exists()


def test_the_levels_that_the_meter_recorded_stand(lwmeter, folder, stored):
    session = shutil.copy(SAMPLES / "session-v1-octaves.lws", folder / "a.lws")
    assert lwmeter("laboratory", session, "--use", "R-3003").status == 0
    assert values(folder / "a.toml")["reference_source"]["serial"] == "R-3003"
    assert api.compute(folder / "a.toml")["bands"] == api.compute(session)["bands"]


def test_details_from_a_newer_version_are_left_alone(visitor, stored):
    stored.write_text("format = 2\n")
    assert "from a newer lwmeter" in text(visitor.post("/laboratory", {"name": "x"}))
    assert stored.read_text() == "format = 2\n"
