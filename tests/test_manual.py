"""The manual's commands run as they are shown, each page's in order, and its links lead somewhere."""

import re
import shlex
import shutil
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pytest
import soundfile

from lwmeter.link import ports
from lwmeter.shipped import firmware
from lwmeter.virtual import VirtualMeter
from tests.rigs.link import FlashBoard

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "tests" / "samples"
PAGES = [str(path.relative_to(ROOT)) for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])]


def text(page):
    return (ROOT / page).read_text("utf-8")


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", text(page), re.DOTALL | re.MULTILINE)


def commands(page):
    """What comes before one in the README, the installation, is what `.ci/run` does."""
    return re.findall(r"(?:^|\.venv/bin/)lwmeter (.*)", "".join(blocks(page, "sh")), re.MULTILINE)


@pytest.fixture
def desk(tmp_path, monkeypatch):
    """A folder with the files that the manual speaks of."""
    folder = tmp_path / "desk"
    folder.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.delenv("LWMETER_PORT", raising=False)
    Path("job.toml").write_text(blocks("docs/jobs.md", "toml")[0], "utf-8")
    Path("readings.csv").write_text(blocks("docs/jobs.md", "csv")[0])
    Path("walk.keys").write_text(blocks("docs/virtual-meter.md", "text")[0])
    shutil.copy(SAMPLES / "microphone-curve.csv", "curve.csv")
    shutil.copy(SAMPLES / "session-v1-octaves.lws", "abcdef-0001.lws")
    shutil.copy(SAMPLES / "spot-v1.lwr", "abcdef-spot-0001.lwr")
    noise = np.random.default_rng(0).normal(0, 0.02, (3, 48_000))
    soundfile.write("compressor.wav", noise[0], 48_000, "PCM_24")
    clap = np.concatenate([np.zeros(24_000), 10 ** (-3 * np.arange(120_000) / 48_000)])  # 60 dB in a second
    for name in ("hall.wav", "place1.wav", "place2.wav"):
        soundfile.write(name, noise.ravel() * (10 * clap + 1e-3), 48_000, "PCM_24")
    return folder


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page) and page != "README.zh.md"])
def test_the_commands_run(page, desk, lwmeter, tmp_path, monkeypatch, request):
    if any(line.startswith("install") for line in commands(page)):
        request.getfixturevalue("needs_micropython")
    with ExitStack() as plugged_in:
        devices = {}

        def find():
            """A stock board for `install`, whose machine code cannot run here; else the virtual meter."""
            if stock not in devices:
                device = FlashBoard(tmp_path / "littlefs") if stock else VirtualMeter(tmp_path / "flash")
                devices[stock] = plugged_in.enter_context(device)
                if not stock:
                    device.run("wait home")
                    (device.data / "sessions").mkdir(parents=True)
                    shutil.copy("abcdef-0001.lws", device.data / "sessions" / "0001.lws")
            return devices[stock].port

        monkeypatch.setattr(ports, "find", find)
        for line in commands(page):
            stock = line.startswith("install")
            outcome = lwmeter(*shlex.split(line, comments=True))
            assert outcome.status == 0, f"lwmeter {line}\n{outcome.out}{outcome.err}"


def test_both_readmes_give_the_same_command():
    assert blocks("README.zh.md", "sh") == blocks("README.md", "sh")[:1]
    assert blocks("README.zh.md", "bat") == blocks("README.md", "bat")


def test_the_site_in_the_manual_is_predicted(desk, lwmeter):
    Path("site.toml").write_text(blocks("docs/substation-site.md", "toml")[0])
    assert "House" in lwmeter("substation", "predict", "site.toml").out


def test_the_wiring_table_has_the_firmwares_pins():
    wiring = firmware.module("meter.boards.wiring")
    rows = re.findall(
        r"^\| `pins\.(\w+)` \|[^|]*\| (\w+) \| (\w+) \| (\w+) \|", text("docs/building.md"), re.MULTILINE
    )
    pins = [wiring.pins(board, {}) for board in ("pico", "esp32", "esp32-s3")]
    assert rows == [(role, *(str(each[role]).lower() for each in pins)) for role in wiring.ROLES]


@pytest.mark.parametrize("page", PAGES)
def test_links_and_paths_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text(page)):
        path = (ROOT / page).parent / target if target else ROOT / page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", text(path), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings
            ], anchor
    for name in re.findall(r"\b(?:tools|tests)/[\w/]+(?:\.\w+)?", text(page)):
        assert (ROOT / name).exists(), name


def test_the_readme_leads_to_every_page():
    linked = text("README.md") + text("docs/standards/README.md")
    assert [page for page in PAGES if f"{Path(page).name})" not in linked] == []
