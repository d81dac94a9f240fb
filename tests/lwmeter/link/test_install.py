import shutil

import pytest

from lwmeter import UserError
from lwmeter.link import install, sync, visit
from lwmeter.link.visit import with_device
from lwmeter.shipped import firmware
from lwmeter.shipped.firmware import FOLDER, MAIN, MODULES
from tests.lwmeter.link.helpers import flash_of, once, pull, put, session
from tests.rigs.link import MPY_ARMV6M, MPY_ARMV7EMSP, MPY_XTENSAWIN, Cable, FlashBoard

pytestmark = pytest.mark.usefixtures("needs_micropython")

DATA = {
    "/data/sessions/0001.lws": session(0),
    "/data/settings.json": b'{"language": "zh", "format": 1}',
    "/data/calibration.json": b'{"microphone": "inmp441", "offset": 12301, "format": 1}',
}


def running(board):
    return with_device(board.port, lambda device: device.board)


@pytest.fixture
def next_release(build, monkeypatch):
    """Its modules differ, and it has dropped one text and gained another."""
    image = {f"{FOLDER}/fr.txt": b"oui", **build("pico")}
    del image[f"{FOLDER}/zh.txt"]
    image[MODULES] = image[MODULES].replace(b"lwmeter is running", b"lwmeter is working")
    monkeypatch.setattr(firmware, "build", lambda board: image)
    return image


@pytest.mark.parametrize(
    ("name", "machine", "mpy"),
    [
        ("pico", "Raspberry Pi Pico with RP2040", MPY_ARMV6M),
        ("pico2", "Raspberry Pi Pico2 with RP2350", MPY_ARMV7EMSP),
        ("esp32", "Generic ESP32 module with SPIRAM with ESP32", MPY_XTENSAWIN),
        ("esp32-s3", "Generic ESP32S3 module with Octal-SPIRAM with ESP32S3", MPY_XTENSAWIN),
    ],
)
def test_a_stock_board_becomes_a_meter(lwmeter, build, tmp_path, name, machine, mpy):
    with FlashBoard(tmp_path / "littlefs", machine, mpy) as board:
        outcome = lwmeter("install", "--board", name, "--port", board.port)
        assert (outcome.status, outcome.err) == (0, "")
        assert "is running" in outcome.out and "in octaves and in third-octaves" in outcome.out
        assert running(board) == name
        assert flash_of(board) == build(name)


def test_methods_texts_and_fonts_come_out_of_the_installed_files(pico):
    program = (
        "from lwcore.methods import plan\n"
        "from lwcore.inputs.job import Job\n"
        "from meter.fonts import TextFont\n"
        "from meter.text import Words\n"
        "job = Job({'method': 'gb4980', 'source': {'length': 1.6, 'width': 0.9, 'height': 1.1}})\n"
        "has = TextFont().has(ord('声'))\n"
        "print(round(plan(job).surface.area, 2), has, Words('zh')('home.settings'))"
    )
    printed = with_device(
        pico.port,
        lambda device: device.wire.run(firmware.shrunk("pico").script(program, ("surface", "area", "has"))),
    )
    assert printed.decode().split() == ["37.74", "True", "设置"]  # 4(ab + bc + ca) for a box at 1 m


@pytest.mark.parametrize(("heap", "said"), [(179_000, "a level meter only"), (124_000, "cannot measure")])
def test_what_a_small_heap_allows_is_said(lwmeter, tmp_path, heap, said):
    with FlashBoard(tmp_path / "littlefs", "Raspberry Pi Pico W with RP2040", heap=heap) as board:
        outcome = lwmeter("install", "--board", "pico-w", "--port", board.port)
    assert outcome.status == 0 and "upgrade" not in outcome.err
    assert f"with {heap // 1000} KB" in outcome.err and said in outcome.err and "PSRAM" not in outcome.err


def test_a_meter_that_will_lose_its_jobs_is_told_so_first_and_still_syncs(
    lwmeter, installed_flash, next_release, tmp_path
):
    with FlashBoard(shutil.copy(installed_flash, tmp_path / "littlefs"), heap=160_000) as board:
        put(board, DATA)
        before, asked = flash_of(board), []
        with pytest.raises(UserError, match="nothing was changed"):
            install("pico", board.port, go_on=lambda *sizes: asked.append(sizes))
        assert flash_of(board) == before and [size // 1000 for size in asked[0]] == [160, 179]
        outcome = lwmeter("install", "--board", "pico", "--port", board.port)  # with nobody to ask
        assert outcome.status == 0 and "After the upgrade it is a level meter only" in outcome.err
        assert flash_of(board) == next_release | DATA
        install("pico", board.port, go_on=lambda *_: pytest.fail("it has this firmware already"))
        sync(board.port, tmp_path / "archive")
    assert [file.read_bytes() for file in (tmp_path / "archive").rglob("*.lws")] == [session(0)]


def test_a_second_installation_copies_nothing(pico):
    assert install("pico", pico.port).copied == set()


def test_an_upgrade_copies_what_changed_and_keeps_the_data(pico, next_release):
    put(pico, DATA)
    report = install("pico", pico.port)
    assert report.copied == {MODULES, f"{FOLDER}/fr.txt", MAIN}
    assert report.removed == {f"{FOLDER}/zh.txt"}
    assert flash_of(pico) == next_release | DATA


@pytest.mark.parametrize("cut_after", ["remove", "append", "finish"])
def test_an_upgrade_cut_off_starts_no_mixture_and_can_be_run_again(
    installed_flash, next_release, tmp_path, lwmeter, monkeypatch, cut_after
):
    monkeypatch.setattr(visit, "RETURN_SECONDS", 0)
    image = shutil.copy(installed_flash, tmp_path / "littlefs")
    with FlashBoard(image) as board:
        put(board, DATA)
        with Cable(board.port, tmp_path / "cable") as cable:
            request = f"{cut_after}(*".encode()
            cable.inward = once(lambda _: cable.sent.count(request) > 1, pull(cable, put_back=False))
            assert "Lost the board" in lwmeter("install", "--board", "pico", "--port", cable.port).err
    with FlashBoard(image) as board:  # the cable carried its power too
        assert running(board) is None
        assert len(sync(board.port, tmp_path / "archive").sessions) == 1
        install("pico", board.port)
        assert running(board) == "pico"
        assert flash_of(board) == next_release | DATA


def test_a_firmware_too_damaged_to_start_is_mended(pico, build):
    put(pico, {MODULES: b"rubbish"})
    with_device(pico.port, lambda device: device.stop_app())
    assert running(pico) is None
    assert install("pico", pico.port).copied == {MODULES, MAIN}
    assert running(pico) == "pico"


def test_a_firmware_that_stops_at_once_is_not_called_running(pico, next_release, lwmeter):
    next_release[MAIN] = b"import sys\nsys.modules['meter.app'].run = lambda *_: 1 / 0\n" + next_release[MAIN]
    outcome = lwmeter("install", "--board", "pico", "--port", pico.port)
    assert outcome.status == 2
    assert "stops with ZeroDivisionError" in outcome.err


def test_another_programs_main_is_kept(tmp_path, lwmeter):
    blink = b"import time\nprint('blink')\n"
    with FlashBoard(tmp_path / "littlefs") as board:
        put(board, {MAIN: blink})
        outcome = lwmeter("install", "--board", "pico", "--port", board.port)
        assert "/main-before-lwmeter.py" in outcome.out
        assert flash_of(board)["/main-before-lwmeter.py"] == blink


@pytest.mark.parametrize(
    ("name", "chip", "complaint"),
    [
        ("esp32", {}, "Use --board pico"),
        ("esp32", {"machine": "LOLIN_S3 with ESP32-S3", "mpy": MPY_XTENSAWIN}, "Use --board esp32-s3"),
        (
            "esp32",
            {"machine": "Generic ESP32S2 module with ESP32S2", "mpy": MPY_XTENSAWIN},
            "lwmeter runs on",
        ),
        ("pico", {"machine": "Raspberry Pi Pico2 with RP2350"}, "Use --board pico2"),
        ("pico2", {"machine": "Raspberry Pi Pico2 with RP2350-RISCV"}, "MicroPython's ARM build"),
        ("pico", {"machine": "Raspberry Pi Pico W with RP2040", "version": (1, 27, 0)}, "/RPI_PICO_W/"),
        ("pico", {"version": (1, 27, 0)}, "1.27.0, which this firmware does not suit"),
        ("pico", {"version": (1, 31, 0), "mpy": MPY_ARMV6M + 1}, "download/RPI_PICO/"),
        ("pico", {"blocks": 40}, "the flash lacks"),
        ("uno", {}, "Choose from pico, pico2, esp32, esp32-s3"),
    ],
)
def test_a_board_that_does_not_suit_is_left_untouched(lwmeter, tmp_path, name, chip, complaint):
    with FlashBoard(tmp_path / "littlefs", **chip) as board:
        outcome = lwmeter("install", "--board", name, "--port", board.port)
        assert outcome.status == 2
        assert complaint in outcome.err
        assert flash_of(board) == {}


def test_the_virtual_meter_needs_no_installation(meter, lwmeter):
    assert "is the virtual meter" in lwmeter("install", "--board", "pico", "--port", meter.port).err
