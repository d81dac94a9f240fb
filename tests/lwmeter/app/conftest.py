import shutil
from urllib.parse import parse_qsl, urlsplit

import pytest

from lwmeter import files
from lwmeter.app import cable
from lwmeter.app.application import create
from lwmeter.app.desk import Desk
from lwmeter.app.server import Server

TOKEN = "secret"
_QUIET = [
    "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync",
]  # fmt: skip


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The app's folder. The app has settings of its own, and finds no real board."""
    monkeypatch.setenv("LWMETER_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(cable, "_plugged_in", lambda: None)
    (tmp_path / "tests").mkdir()
    return tmp_path / "tests"


class Visitor:
    """Asks for pages without a browser or a socket. It has the token, and follows redirections."""

    def __init__(self, desk):
        self.desk = desk
        self.client = create(desk, TOKEN).test_client()

    def get(self, address, **options):
        return self._open("GET", address, **options)

    def post(self, address, data=None, **options):
        return self._open("POST", address, data=data, **options)

    def _open(self, method, address, **options):
        parts = urlsplit(address)
        query = dict(parse_qsl(parts.query), token=TOKEN)
        try:
            return self.client.open(
                parts.path, method=method, query_string=query, follow_redirects=True, **options
            )
        finally:
            files.reach.set(None)  # the request ran in the test's own thread


@pytest.fixture
def visitor(folder):
    desk = Desk(folder)
    yield Visitor(desk)
    desk.close()


@pytest.fixture(scope="session")
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not program:
        pytest.skip("Chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_QUIET)


@pytest.fixture
def server(folder):
    with Server(folder) as running:
        yield running


@pytest.fixture
def page(chromium, server):
    """The app's first page in Chromium. No script may fail, and nothing be fetched from elsewhere."""
    context = chromium.new_context(viewport={"width": 1366, "height": 768}, locale="en-GB")
    page, faults, own = context.new_page(), [], server.address.partition("?")[0]
    page.set_default_timeout(40_000)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
    page.on("request", lambda asked: asked.url.startswith((own, "data:")) or faults.append(asked.url))
    page.on("response", lambda answer: answer.status == 500 and faults.append(answer.url))
    page.goto(server.address)
    yield page
    context.close()
    assert faults == []
