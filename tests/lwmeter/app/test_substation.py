"""The app's substation pages."""

import html
import io
import json
import re
import threading
import tomllib

import pytest

from lwmeter.app import substation_work

NAME = "<img src=x onerror=alert(1)>"
SITE = f"""# Drawn by the planner
[site]
zone = "2"

[[source]]
at = [0, 0, 1.5]
Lp = {{ 1000 = 86 }}
distance = 1

[[barrier]]
name = "Screen"
line = [[5, -12], [5, 12]]
height = "planned"  # not yet built

[[barrier]]
name = "{NAME}"
line = [[-2, -20], [-2, 20]]
height = 12
absorption = 1

[[receiver]]
name = "House"
at = [30, 0, 1.5]
"""
# 86 dB at 1 m is 56.3 dB at 30 m, after 0.15 dB in the air. A bare wall behind the source adds 2.1 dB.


def point(x, y, **properties):
    return {"type": "Feature", "geometry": {"type": "Point", "coordinates": [x, y]}, "properties": properties}


MAP = {
    "type": "FeatureCollection",
    "features": [point(500000, 0, layer="A"), point(500030, 0, layer="敏感点")],
}


@pytest.fixture
def patient(monkeypatch):
    """Replies wait for their results."""
    monkeypatch.setattr(substation_work, "PATIENCE", 600)


def form_of(page):
    return dict(re.findall(r'name="(lane|seen)" value="(\w+)"', page.text))


def test_the_list_has_sites_and_drawings_but_no_jobs(visitor, folder):
    (folder / "east").mkdir()
    for name, text in (("east/a.toml", SITE), ("job.toml", 'method = "gb4980"'), ("b.DXF", "0")):
        (folder / name).write_text(text)
    page = visitor.get("/substation").text
    assert "east/a.toml" in page and "b.DXF" in page and "job.toml" not in page


def test_a_change_is_saved_only_when_asked_and_never_over_anothers(visitor, folder, patient):
    (path := folder / "a.toml").write_text(SITE)
    page = visitor.get("/substation/site?name=a.toml")
    assert NAME not in page.text and html.escape(NAME) in page.text
    form = form_of(page)
    for height in ("high", "nan", "51"):
        assert (
            "From 0.1 to 50"
            in visitor.post("/substation/site/save?name=a.toml", form | {"height-0": height}).text
        )
    assert (
        "Screen, 4.5 m"
        in visitor.post("/substation/site/redraw?name=a.toml", form | {"height-0": "4,5"}).text
    )
    assert path.read_text() == SITE
    path.write_text(SITE + "# and a colleague's line\n")
    reply = visitor.post("/substation/site/save?name=a.toml", form | {"height-0": "4.5"})
    assert (
        "changed in another program" in reply.text and path.read_text() == SITE + "# and a colleague's line\n"
    )


def test_a_drawing_becomes_a_site_by_its_layers(visitor, folder, patient):
    page = visitor.post(
        "/substation/upload", {"files": (io.BytesIO(json.dumps(MAP).encode()), "map.geojson")}
    )
    assert "There is no source yet" in page.text and "The plan" in page.text
    form = form_of(page) | {"kind-1": "source", "value-1": "loud", "zone": "1"}
    assert "Give equipment" in visitor.post("/substation/drawing/redraw?name=map.geojson", form).text
    form["value-1"] = "90"
    assert "A limit is exceeded" in visitor.post("/substation/drawing/redraw?name=map.geojson", form).text
    (folder / "map.toml").write_text("# somebody's")
    assert "Barriers and walls" in visitor.post("/substation/drawing/save?name=map.geojson", form).text
    (saved,) = set(folder.glob("*.toml")) - {folder / "map.toml"}
    tables = tomllib.loads(saved.read_text("utf-8"))
    assert (tables["source"][0]["LWA"], tables["site"]["zone"]) == (90, "1")
    assert (folder / "map.toml").read_text() == "# somebody's"


def test_faulty_files_and_those_outside_the_folder(visitor, folder, patient):
    (folder.parent / "outside.toml").write_text(SITE)
    (folder / "a.toml").write_text(SITE.replace("[30, 0, 1.5]", "[30, 0]"))
    (folder / "a.dxf").write_text("0\nSECTION\n")
    assert visitor.get("/substation/site?name=../outside.toml").status_code == 404
    assert visitor.get("/substation/drawing?name=../outside.toml").status_code == 404
    assert "a.toml, line 23" in visitor.get("/substation/site?name=a.toml").text
    assert "a.dxf: ends too early" in visitor.get("/substation/drawing?name=a.dxf").text
    assert "as DXF" in visitor.post("/substation/upload", {"files": (io.BytesIO(b"AC1032"), "a.dwg")}).text
    assert not (folder / "a.dwg").exists()


def test_work_that_nobody_waits_for_gives_way(monkeypatch):
    monkeypatch.setattr(substation_work, "PATIENCE", 0)
    shop, started, go_on, finished = substation_work.Workshop(), threading.Event(), threading.Event(), []

    def slow(progress):
        started.set()
        go_on.wait()
        progress(0.5)
        finished.append("slow")

    shop.start("page", 1, slow)
    started.wait()
    later = shop.task(shop.start("page", 2, lambda _: finished.append("later")))
    go_on.set()
    later.wait()
    assert finished == ["later"]


def test_in_the_browser_walls_redraw_the_map_and_the_report_downloads(page, folder, monkeypatch):
    monkeypatch.setattr("lwmeter.substation.output.report._PAGE_POINTS", 40)
    page.get_by_role("link", name="Substations").click()
    page.set_input_files(
        "[name=files]", {"name": "a.toml", "mimeType": "text/plain", "buffer": SITE.encode()}
    )
    page.locator("#receivers td", has_text="56.3").wait_for(timeout=300_000)  # the engine may have to compile
    page.select_option("[name=lining-1]", "")
    page.locator("#map text", has_text="House: 58.4").wait_for()
    page.select_option("[name=format]", "html")
    with page.expect_download() as download:
        page.fill("[name=height-0]", "8")
        page.get_by_role("button", name="Download").click()  # before the new map has come
    page.get_by_text("Every receiver meets its limits").wait_for()
    report = download.value.path().read_text("utf-8")
    assert download.value.suggested_filename == "a-changed.html" and "Screen is built 8" in report
    assert (folder / "a.toml").read_text() == SITE
    page.get_by_role("button", name="Save to the site file").click()
    page.get_by_text("Saved", exact=True).wait_for()
    assert (folder / "a.toml").read_text() == SITE.replace('"planned"', "8").replace("absorption = 1\n", "")
    page.get_by_role("button", name="中文").click()
    page.get_by_text("各预测点均达标").wait_for()
