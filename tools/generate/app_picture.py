"""Write docs/images/app.png: the app's page for the test that `lwmeter demo` walks. Needs Chromium on PATH.

python tools/generate/app_picture.py
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from lwmeter.app.server import Server

PICTURE = Path(__file__).parents[2] / "docs" / "images" / "app.png"


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "tests")
        os.environ.update(LWMETER_HOME=scratch, LWMETER_PORT=str(folder / "no-meter"))
        demo = [sys.executable, "-c", "from lwmeter.cli import main; main()", "demo", "--out", str(folder)]
        subprocess.run(demo, check=True, stdout=subprocess.DEVNULL)
        with Server(folder) as server, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1366, "height": 768}, locale="en-GB")
            page.goto(server.address)
            page.locator(".tests a").first.click()
            page.locator(".readout").wait_for()
            page.wait_for_load_state()
            page.evaluate("document.fonts.ready")
            page.screenshot(path=PICTURE)
    print(f"Wrote {PICTURE}")


if __name__ == "__main__":
    main()
