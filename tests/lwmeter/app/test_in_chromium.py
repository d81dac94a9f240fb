"""A technician's day in a real browser."""

import shutil
import subprocess
from pathlib import Path

import pytest

import lwmeter as api
from lwmeter.app import cable
from lwmeter.virtual import VirtualMeter
from tests.lwmeter.app.filling import picture
from tests.lwmeter.user_files import AREA_TERM, as_csv, cube_rows

SAMPLES = Path(__file__).parents[2] / "samples"

PASTE = """(cell, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""
DROP = """(zone, [name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


def test_from_the_cable_to_the_pdf(page, folder, tmp_path, monkeypatch):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext (Debian's poppler-utils) is not installed")
    session = (SAMPLES / "session-v1-octaves.lws").read_bytes()
    with VirtualMeter(tmp_path / "flash") as meter:
        meter.run("wait home")
        (meter.data / "sessions").mkdir(parents=True, exist_ok=True)
        (meter.data / "sessions" / "0001.lws").write_bytes(session)
        monkeypatch.setattr(cable, "_plugged_in", lambda: meter.port)
        page.get_by_text("Sessions fetched: 1").wait_for()
        page.get_by_role("link", name="样机 7").click()
        assert "95.0" in page.locator(".answer").inner_text()
        page.get_by_role("button", name="Send to the meter again").click()
        page.get_by_text("is on the meter").wait_for()
        assert len(list((meter.data / "jobs").iterdir())) == 1
        monkeypatch.setattr(cable, "_plugged_in", lambda: None)
        page.get_by_text("No meter", exact=True).wait_for()

    page.get_by_role("radiogroup", name="points at the machine").get_by_label("Yes").check()
    page.get_by_role("button", name="Save the answers").click()
    page.get_by_text("Saved.").wait_for()
    page.get_by_role("link", name="Report", exact=True).click()
    page.locator("[name='source.serial']").fill("SN-2041")
    page.get_by_label("Tested by").fill("测试员甲")
    page.locator(".drop", has_text="photographs").evaluate(DROP, ["front.jpg", list(picture()[0].getvalue())])
    page.get_by_label("Caption").fill("From the door")
    with page.expect_download() as started:
        page.get_by_role("button", name="PDF").click()
    pdf = started.value.path()
    said = subprocess.run(["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True).stdout
    assert all(
        words in said
        for words in ("95.0 dB", "SN-2041", "测试员甲", "The tester confirms", "Photograph 1: From the door")
    )
    assert b"/DCTDecode" in pdf.read_bytes()  # the photograph itself
    assert [path.read_bytes() for path in folder.glob("*.lws")] == [session]


def test_a_job_is_typed_and_its_readings_pasted_in_chinese(page, folder):
    page.get_by_role("button", name="中文").click()
    page.get_by_role("link", name="新建任务").first.click()
    page.wait_for_load_state()
    page.locator("[name='environment.correction']").select_option("free-field")
    page.locator("[name='environment.wind']").wait_for()
    page.get_by_label("基准体长").fill("1000")
    page.get_by_text("请输入 0.01 至 50 m 之间的数").wait_for()
    for label in ("基准体长", "基准体宽", "基准体高"):
        page.get_by_label(label).fill("1")
    page.get_by_text("33.0 m²").wait_for()
    page.get_by_role("button", name="创建任务").click()

    page.get_by_role("link", name="录入读数").click()
    page.wait_for_load_state()
    first = page.locator("[name='background-1/seconds']")
    first.evaluate(PASTE, "30\t50\r\n" + "30\t80\r\n" * 10)
    page.get_by_text("内容超出了表格范围").wait_for()
    assert first.input_value() == ""
    first.evaluate(PASTE, "30\t50\r\n" + "30\t80\r\n" * 9)
    first.press("Enter")
    assert page.evaluate("document.activeElement.name") == "source-1/seconds"
    page.get_by_role("button", name="保存").click()
    page.get_by_text("95.2 dB").wait_for()
    assert api.compute(next(folder.glob("*/job.toml")))["LWA"] == pytest.approx(80 + AREA_TERM, abs=0.01)
    page.wait_for_load_state()
    first.evaluate(PASTE, as_csv(cube_rows(source=70.0), "\t"))
    page.get_by_role("button", name="写入读数表").click()
    page.locator(".answer", has_text="85.2").wait_for()

    page.get_by_role("link", name="测试记录").click()
    page.wait_for_load_state()
    page.get_by_role("searchbox").fill("水泵")
    page.get_by_text("没有符合条件的测试").wait_for()
