"""A new job as a form, and its readings as a grid."""

import math
import re
import shutil
import tomllib
from pathlib import Path

import pytest

import lwmeter as api
from lwcore import methods
from lwmeter.records.starters.example import Example
from tests.lwmeter.app.filling import errors, form_of, send, text, tree
from tests.lwmeter.user_files import AREA_TERM, CUBE, cube_rows, write_test

SAMPLES = Path(__file__).parents[2] / "samples"
BOX = {"source.length": "1", "source.width": "1", "source.height": "1"}
LIVE = {"headers": {"X-Swap": "1"}}


def created(folder):
    [path] = folder.glob("*/job.toml")
    return path


def test_the_prediction_follows_what_is_typed(visitor):
    page = visitor.get("/new")
    assert "This is an example until you give: Box length" in text(page)
    room = {"environment.room": ["10", "8", "4"], "environment.absorption": "0.2"}
    live = send(visitor, page, BOX | room, **LIVE)
    k2 = 10 * math.log10(1 + 4 * 33 / (0.2 * 2 * (80 + 40 + 32)))
    assert "33.0 m²" in text(live)
    assert f"{k2:.1f} dB" in tree(live).get_element_by_id("k2").text_content()
    assert not tree(live).xpath("//input")  # so that nothing is taken from under the user's fingers


def test_other_answers_bring_other_questions(visitor):
    live = send(visitor, visitor.get("/new"), {"environment.correction": "free-field"}, **LIVE)
    names = tree(live).xpath("//input/@name")
    assert "environment.wind" in names and "reference_source.A" not in names


def test_an_error_shows_at_its_field_and_makes_no_job(visitor, folder):
    typed = {"source.length": "1600", "source.height": "1", "environment.room": ["10", "", "4"]}
    assert errors(send(visitor, visitor.get("/new"), typed)) == {
        "source.length": "Enter a number from 0.01 to 50 m.",
        "source.width": "This is needed.",
        "environment.room": "Enter a number from 0.5 to 500 m.",
    }
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize("method", methods.NAMES)
def test_every_method_has_a_form_with_words_for_all_its_keys(visitor, folder, method):
    chinese = {"headers": {"Accept-Language": "zh"}}
    page = send(visitor, visitor.get("/new"), {"method": method, "version": "not this"}, **chinese)
    example, typed = Example(method, {}).job, {}
    for key in form_of(page).fields:
        if "." in key and not form_of(page).fields[key] and (value := example.get(key)) is not None:
            typed[key] = list(map(str, value)) if isinstance(value, list) else str(value)
    done = send(visitor, page, typed, **chinese)
    assert done.status_code == 200, errors(done)
    name = created(folder).relative_to(folder).as_posix()
    for answer in (
        page,
        done,
        *(visitor.get(f"/{tab}/{name}", **chinese) for tab in ("details", "readings")),
    ):
        labels = tree(answer).xpath("//label/span[1]/text() | //option/text() | //tbody//th/text()")
        assert answer.status_code != 500 and not [each for each in labels if re.search("[a-z_]{5}", each)]
    assert "EXAMPLE" not in created(folder).read_text("utf-8")


def test_from_the_form_through_the_grid_to_a_result(visitor, folder):
    typed = BOX | {
        "source.name": "Pump 3/4",
        "environment.correction": "free-field",
        "measurement.bands": "none",
    }
    send(visitor, visitor.get("/new"), typed)
    job = created(folder)
    assert job.parent.name.endswith("Pump 3-4")
    grid = visitor.get(f"/readings/{job.parent.name}/job.toml")
    cells = {f"source-{n}/A": "80,0" for n in range(1, 10)} | {"background-1/A": "50 dB"}
    refused = send(visitor, grid, cells | {"source-4/A": "800"})
    assert tree(refused).xpath("//td[@class='wrong']/input/@name") == ["source-4/A"]
    assert "95.2 dB" in text(send(visitor, refused, cells))
    assert api.compute(job)["LWA"] == pytest.approx(80 + AREA_TERM, abs=0.01)


def test_an_a_weighted_level_is_not_taken_for_a_band(visitor, folder):
    write_test(folder)
    refused = send(visitor, visitor.get("/readings/job.toml"), {"source-1/125": "70 dB(A)"})
    assert tree(refused).xpath("//td[@class='wrong']/input/@name") == ["source-1/125"]


def test_the_grid_grows_when_the_readings_call_for_more_positions(visitor, folder):
    rows = cube_rows()
    rows[2][3] = 95.0
    write_test(folder, rows=rows)
    assert "source-10/A" in form_of(visitor.get("/readings/job.toml")).fields


def test_the_grid_keeps_other_columns_and_an_edit_made_elsewhere(visitor, folder):
    rows = [[*row, "remark" if row[0] == "kind" else "门开着"] for row in cube_rows(bands=())]
    write_test(folder, rows=rows)
    grid = visitor.get("/readings/job.toml")
    rows[2][3] = 81.0
    write_test(folder, rows=rows)
    refused = send(visitor, grid, {"source-2/A": "82"})
    assert refused.status_code == 409
    send(visitor, refused)
    assert [reading.level("A") for reading in api.load(folder / "job.toml").readings][:4] == [50, 81, 82, 80]
    assert (folder / "readings.csv").read_text("utf-8").count("门开着") == 10


def test_a_sheet_of_the_laboratorys_own_is_not_rewritten(visitor, folder):
    write_test(folder, rows=[["Test 7"], *cube_rows()])
    before = (folder / "readings.csv").read_bytes()
    assert "has a layout of its own" in text(visitor.post("/readings/job.toml", {"source-1/A": "1"}))
    assert (folder / "readings.csv").read_bytes() == before


def test_a_changed_set_up_keeps_its_comments_and_drops_what_no_longer_applies(visitor, folder):
    job = write_test(folder, CUBE.replace("gb4980", "iso3744") + "[surface]\ndistance = 1  # as agreed\n")
    send(visitor, visitor.get("/setup/job.toml"), {"surface.shape": "hemisphere", "surface.radius": "4"})
    assert tomllib.loads(job.read_text())["surface"] == {"shape": "hemisphere", "radius": 4}
    assert "# distance = 1  # as agreed" in job.read_text()


def test_one_reverberation_time_for_all_bands_opens_in_the_form(visitor, folder):
    job = CUBE.replace('"gb4980"', '"gb9068-reverberation"').partition("[environment]")[0]
    write_test(folder, job + "[environment]\nroom = [8, 7, 4]\nreverberation_time = 3\n")
    assert visitor.get("/setup/job.toml").status_code == 200


def test_changing_one_band_keeps_the_time_that_was_given_for_all(visitor, folder):
    job = CUBE.replace('"gb4980"', '"gb9068-reverberation"').partition("[environment]")[0]
    path = write_test(folder, job + "[environment]\nroom = [8, 7, 4]\nreverberation_time = 3\n")
    send(visitor, visitor.get("/setup/job.toml"))
    assert tomllib.loads(path.read_text())["environment"]["reverberation_time"] == 3
    page = visitor.get("/setup/job.toml")
    assert form_of(page).fields["environment.reverberation_time.500"] == "3"
    send(visitor, page, {"environment.reverberation_time.125": "4"})
    others = dict.fromkeys(("250", "500", "1000", "2000", "4000", "8000"), 3)
    assert tomllib.loads(path.read_text())["environment"]["reverberation_time"] == {"125": 4, **others}


def test_an_example_value_must_be_typed_to_count_as_true(visitor, lwmeter, folder):
    lwmeter("new", "--method", "gb4980", folder)
    page = visitor.get("/setup/job.toml")
    assert not form_of(page).fields["source.length"]
    send(visitor, page, {"source.length": "1.6"})
    assert "source.width, source.height" in " ".join(lwmeter("plan", folder / "job.toml").out.split())
    assert "source.length" not in lwmeter("plan", folder / "job.toml").out


def test_the_stored_certificate_is_copied_into_a_new_job(visitor, folder):
    (folder.parent / "home").mkdir()
    shutil.copy(SAMPLES / "laboratory-v1.toml", folder.parent / "home" / "laboratory.toml")
    send(visitor, visitor.get("/new"), BOX)
    job = tomllib.loads(created(folder).read_text("utf-8"))
    assert (job["reference_source"]["A"], job["reference_source"]["serial"]) == (91.2, "R-3003")
    assert job["test"]["laboratory"].startswith("示例")
