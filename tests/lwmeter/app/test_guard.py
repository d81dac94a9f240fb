"""Whom the app answers. No request here leaves the process."""

import io
import re
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener

import pytest

from lwmeter.app import guard
from lwmeter.files import safe_name
from tests.lwmeter.app.conftest import TOKEN


def addresses(visitor):
    rules = visitor.client.application.url_map.iter_rules()
    return [(re.sub(r"<.*?>", "x", rule.rule), method) for rule in rules for method in rule.methods]


@pytest.mark.parametrize(
    ("token", "headers"),
    [
        ("", {}),
        (TOKEN[:-1], {}),
        ("密", {}),
        (TOKEN, {"Host": "other.invalid"}),
        (TOKEN, {"Host": "localhost:1"}),
        (TOKEN, {"Origin": "http://other.invalid"}),
        (TOKEN, {"Origin": "http://localhost:1"}),
        (TOKEN, {"Origin": "null"}),
    ],
)
def test_every_address_refuses_a_stranger(visitor, token, headers):
    for address, method in [*addresses(visitor), ("/no-such-page", "GET")]:
        answer = visitor.client.open(address, method=method, query_string={"token": token}, headers=headers)
        assert (answer.status_code, TOKEN in answer.text) == (403, False), address


def test_its_own_pages_are_answered_and_may_load_nothing_else(visitor):
    answer = visitor.get("/", headers={"Origin": "http://localhost"})
    assert answer.status_code == 200
    assert answer.headers["Content-Security-Policy"].startswith("default-src 'self';")
    assert "Set-Cookie" not in answer.headers


def test_an_upload_has_a_stated_limit(visitor):
    visitor.client.application.config["MAX_CONTENT_LENGTH"] = 1000
    answer = visitor.post("/laboratory", {"logo": (io.BytesIO(bytes(2000)), "logo.png")})
    assert answer.status_code == 413
    assert f"The limit is {guard.MAX_UPLOAD // 10**6} MB" in answer.text


@pytest.mark.parametrize(
    ("sent", "stored"),
    [
        ("../../a.txt", "a.txt"),
        ("C:\\b\\照片 1.JPG", "C-b-照片 1.JPG"),
        ("NUL.csv", "_NUL.csv"),
        ("..", "file"),
    ],
)
def test_an_uploads_name_is_never_a_path(sent, stored):
    assert safe_name(sent) == stored


def test_the_command_prints_its_address_on_loopback(folder, monkeypatch):
    monkeypatch.setenv("LWMETER_PORT", str(folder / "no-meter"))
    arguments = ["app", str(folder), "--port", "0", "--no-browser"]
    program = [sys.executable, "-c", "from lwmeter.cli import main; main()", *arguments]
    with subprocess.Popen(program, stdout=subprocess.PIPE, text=True) as app:
        try:
            address = app.stdout.readline().split()[-1]
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
            with build_opener(ProxyHandler({})).open(address) as answer:
                assert "no test in this folder" in answer.read().decode()
        finally:
            app.terminate()


def test_a_port_in_use_and_a_missing_folder_are_explained(lwmeter, folder, server):
    port = re.search(r":(\d+)/", server.address)[1]
    assert f"Port {port} cannot be used" in lwmeter("app", folder, "--port", port, "--no-browser").err
    assert "no such folder" in lwmeter("app", folder / "no", "--no-browser").err
