import shutil

from lwcore.inputs.flags import OVERLOAD
from tests.lwmeter.records.test_spot import SAMPLE, changed


def test_a_spot_reading_has_a_page_and_its_downloads(visitor, folder):
    shutil.copy(SAMPLE, folder / "北侧.lwr")
    page = visitor.get("/spot/北侧.lwr").text
    assert "<b>56.2</b>" in page and "400 Hz" in page and page.count('class="figure"') == 2
    assert visitor.get("/spot-report/北侧.lwr?format=csv").text.startswith("part,")
    assert "单点测量记录" in visitor.get("/spot-report/北侧.lwr?format=html&language=zh").text
    assert visitor.get("/spot-report/北侧.lwr?format=exe").status_code == 404


def test_its_faults_are_told_and_its_text_stays_text(visitor, folder):
    changed(folder, flags=OVERLOAD, started="<b>2026-01T00:00:00")
    page = visitor.get("/spot/changed.lwr").text
    assert "<b>(56.2)</b>" in page and "overloaded" in page and "<b>2026" not in page
    (folder / "cut.lwr").write_bytes(SAMPLE.read_bytes()[:100])
    assert "checksum" in visitor.get("/spot/cut.lwr").text
