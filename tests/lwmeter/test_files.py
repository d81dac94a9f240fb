"""No command destroys a person's work."""

import io
import json
import zipfile
from xml.etree import ElementTree

import pytest
from PIL import Image

import lwmeter as api
from lwmeter.files import write_output
from tests.lwmeter.user_files import CUBE, write_test


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("ending", ["html", "pdf", "docx", "xlsx", "svg", "png"])
def test_our_own_output_is_replaced_until_somebody_changes_it(lwmeter, tmp_path, ending):
    out = tmp_path / "out" / f"plan.{ending}"
    assert lwmeter("plan", write_test(tmp_path), "-o", out).err == ""
    first = out.read_bytes()
    job = write_test(tmp_path, CUBE.replace("length = 1", "length = 1.2"))
    assert lwmeter("plan", job, "-o", out).err == ""
    assert names(out.parent) == [out.name] and out.read_bytes() != first

    changed = first[:300] + bytes([first[300] ^ 1]) + first[301:]
    out.write_bytes(changed)
    outcome = lwmeter("plan", job, "-o", out)
    assert outcome.status == 0 and f"plan-kept-1.{ending}" in outcome.err
    assert (out.parent / f"plan-kept-1.{ending}").read_bytes() == changed


def test_each_file_in_the_way_gets_a_name_of_its_own(lwmeter, tmp_path):
    job, out = write_test(tmp_path), tmp_path / "out" / "r.html"
    out.parent.mkdir()
    for work in ("", "signed", "signed again"):
        out.write_text(work)
        outcome = lwmeter("report", job, "-o", out)
        assert (outcome.status, "is kept as" in outcome.err) == (0, bool(work))
    assert [path.read_text() for path in sorted(out.parent.glob("*kept*"))] == ["signed", "signed again"]


def test_a_folders_reports_and_the_api_keep_work_too(lwmeter, tmp_path):
    job, out = write_test(tmp_path / "tests"), tmp_path / "job.html"
    out.write_text("mine")
    assert "job-kept-1.html" in lwmeter("report", job.parent, "-o", tmp_path, "--format", "html").err
    out.write_bytes(out.read_bytes() + b"<p>approved</p>")
    with pytest.warns(UserWarning, match="job-kept-2.html"):
        api.report(job, out)


def test_a_format_with_no_room_for_a_seal_is_kept_unless_it_is_the_same(tmp_path):
    path = tmp_path / "levels.csv"
    assert [write_output(path, b"1,2\n") for _ in range(2)] == [None, None]
    assert write_output(path, b"1,3\n").now.read_bytes() == b"1,2\n"


def test_a_sealed_file_is_still_sound(tmp_path):
    picture, package = io.BytesIO(), io.BytesIO()
    Image.new("L", (2, 2)).save(picture, "png")
    with zipfile.ZipFile(package, "w") as archive:
        archive.writestr("a", "b")
    contents = {"png": picture.getvalue(), "xlsx": package.getvalue(), "svg": b"<svg></svg>"}
    for ending, content in (contents | {"geojson": b'{"features": [{}]}\n'}).items():
        write_output(tmp_path / f"a.{ending}", content)
    with Image.open(tmp_path / "a.png") as sealed:
        sealed.load()
        assert sealed.text["Comment"].startswith("lwmeter sha256")
    with zipfile.ZipFile(tmp_path / "a.xlsx") as archive:
        assert (archive.read("a"), archive.comment[:7]) == (b"b", b"lwmeter")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag == "svg"
    assert json.loads((tmp_path / "a.geojson").read_text())["features"] == [{}]


def test_a_folder_in_the_way_is_an_error_and_leaves_nothing_behind(tmp_path):
    (tmp_path / "a.pdf").mkdir()
    with pytest.raises(api.UserError, match="cannot be written"):
        write_output(tmp_path / "a.pdf", b"x")
    assert names(tmp_path) == ["a.pdf"]
