import base64
import os
from datetime import datetime, timedelta
from hashlib import sha256

import pytest

from lwmeter.link import archive, sync, visit, wire
from lwmeter.link.device import Device
from lwmeter.virtual import VirtualMeter
from tests.lwmeter.link.helpers import contents, flash_of, once, pull, put, session, store
from tests.rigs.link import Cable

FIRST, SECOND, THIRD = (session(seed) for seed in range(3))
BEGUN = session(0, readings=1, finished=False)
BOOT_NOISE = b"ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n\xff\x00\x04>\xfe\x01OK"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "archive"


@pytest.fixture
def cable(meter, tmp_path):
    with Cable(meter.port, tmp_path / "cable") as cable:
        yield cable


def statuses(report):
    return [copy.status for copy in report.sessions]


def test_copies_every_session_and_leaves_the_meter_as_it_was(meter, folder, lwmeter):
    store(meter, s0001=FIRST, s0002=BEGUN)
    (meter.data / "sessions/0003.lws.new").write_bytes(b"half written")
    on_meter = contents(meter.data / "sessions")
    outcome = lwmeter("sync", "--port", meter.port, "--to", folder)
    assert (outcome.status, outcome.err) == (0, "")
    assert "2 new, verified" in outcome.out
    assert "000001-0002.lws  (unfinished)" in outcome.out
    assert contents(folder) == {"000001-0001.lws": FIRST, "000001-0002.lws": BEGUN}
    assert contents(meter.data / "sessions") == on_meter
    meter.run("choose settings\nwait settings")
    assert "laptop" not in dict(meter.panel.history)


def test_sets_the_clock(meter, folder):
    def clock(device):
        return device.wire.run("print(board.now())").decode().strip()

    assert visit.with_device(meter.port, clock) == "None"
    before = datetime.now()
    sync(meter.port, folder)
    shown = datetime.fromisoformat(visit.with_device(meter.port, clock))
    assert before - timedelta(seconds=1) <= shown <= datetime.now() + timedelta(seconds=2)


def test_with_nothing_new_no_contents_cross_the_wire_and_no_file_is_written(meter, folder, cable):
    store(meter, s0001=FIRST, s0002=SECOND)
    start = base64.b64encode(FIRST[:60])
    sync(cable.port, folder)
    assert start in cable.received
    files = {path: path.stat().st_ino for path in folder.iterdir()}
    cable.received.clear()
    assert statuses(sync(cable.port, folder)) == ["unchanged", "unchanged"]
    assert start not in cable.received
    assert len(cable.received) < len(FIRST) / 2
    assert {path: path.stat().st_ino for path in folder.iterdir()} == files


def test_of_a_grown_session_only_the_new_part_is_fetched(meter, folder, cable):
    store(meter, s0001=BEGUN)
    sync(cable.port, folder)
    cable.received.clear()
    store(meter, s0001=FIRST)
    assert statuses(sync(cable.port, folder)) == ["grown"]
    assert contents(folder) == {"000001-0001.lws": FIRST}
    assert base64.b64encode(FIRST[:60]) not in cable.received


@pytest.mark.parametrize(
    "other", [SECOND, FIRST + b"more", FIRST[:-2] + b"?\n"], ids=["another", "longer", "one byte"]
)
def test_a_different_file_of_the_same_name_is_kept(meter, folder, other):
    store(meter, s0001=FIRST)
    folder.mkdir()
    (folder / "000001-0001.lws").write_bytes(other)
    assert [statuses(sync(meter.port, folder)) for _ in range(2)] == [["new"], ["unchanged"]]
    assert contents(folder) == {"000001-0001.lws": other, "000001-0001_2.lws": FIRST}


def test_several_meters_share_a_folder_even_if_their_numbers_end_alike(needs_micropython, tmp_path, folder):
    for uid, content in ("aa00c0ffee", FIRST), ("bb00c0ffee", SECOND), ("aa00123456", THIRD):
        with VirtualMeter(tmp_path / uid, uid=uid) as meter:
            (meter.data / "sessions").mkdir(parents=True)
            store(meter, s0001=content)
            sync(meter.port, folder)
    assert contents(folder) == {
        "c0ffee-0001.lws": FIRST,
        "c0ffee-0001_2.lws": SECOND,
        "123456-0001.lws": THIRD,
    }


def test_a_renamed_copy_is_not_fetched_again(meter, folder):
    store(meter, s0001=FIRST)
    sync(meter.port, folder).sessions[0].path.rename(folder / "压缩机.lws")
    assert statuses(sync(meter.port, folder)) == ["unchanged"]
    assert contents(folder) == {"压缩机.lws": FIRST}


@pytest.mark.parametrize("name", ["../../up.lws", "/etc/up.lws", "..\\up.lws", "C:up.lws", "a./../.b", ".."])
def test_no_name_from_a_meter_is_a_path(name):
    for local in archive.local_name("c0ffee", name), archive.local_name(name, "0001.lws"):
        assert not set(local) & set("/\\:")
        assert local.count(".") == 1


def test_odd_names_on_the_flash_stay_in_the_folder_and_apart(meter, folder, lwmeter):
    names = ["..\\..\\x.lws", "..:..:x.lws", "\x1b[2J'\".lws", "压缩机.LWS", "n" * 200 + ".lws"]
    for seed, name in enumerate(names):
        (meter.data / "sessions" / name).write_bytes(session(seed, readings=0))
    (meter.data / "sessions/folder.lws").mkdir()
    outcomes = [lwmeter("sync", "--port", meter.port, "--to", folder) for _ in range(2)]
    assert "5 new" in outcomes[0].out
    assert "5 unchanged" in outcomes[1].out
    assert "\x1b" not in outcomes[0].out
    assert sorted(contents(folder).values()) == sorted(session(seed, readings=0) for seed in range(5))


def test_a_link_in_the_folder_is_not_written_through(meter, folder, tmp_path):
    store(meter, s0001=FIRST)
    folder.mkdir()
    (tmp_path / "outside").write_bytes(BEGUN)
    (folder / "000001-0001.lws").symlink_to(tmp_path / "outside")
    sync(meter.port, folder)
    assert contents(folder) == {"000001-0001.lws": BEGUN, "000001-0001_2.lws": FIRST}


def test_damaged_sessions_are_copied_whole_and_named(meter, folder, lwmeter):
    broken = FIRST.replace(b'"position":2', b'"position":7')
    store(meter, s0001=b"", s0002=broken, s0003=BEGUN[:-20])
    lines = lwmeter("sync", "--port", meter.port, "--to", folder).out.splitlines()
    assert "the file is empty" in lines[0]
    assert "damaged at line 5" in lines[1]
    assert "line 4 is cut off" in lines[2]
    assert [content for _, content in sorted(contents(folder).items())] == [b"", broken, BEGUN[:-20]]


def test_a_failing_disk_leaves_the_old_copy_and_deletes_nothing(meter, folder, lwmeter, monkeypatch):
    store(meter, s0001=BEGUN)
    sync(meter.port, folder)
    store(meter, s0001=FIRST)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    outcome = lwmeter("sync", "--port", meter.port, "--to", folder, "--delete")
    assert outcome.status == 2
    assert "000001-0001.lws: cannot be written: No space left" in outcome.err
    assert contents(folder) == {"000001-0001.lws": BEGUN}
    assert contents(meter.data / "sessions") == {"0001.lws": FIRST}


def test_a_file_is_no_folder(lwmeter, folder):
    folder.touch()
    assert "is a file" in lwmeter("sync", "--to", folder).err


class TestDelete:
    def test_keeps_the_jobs_that_can_go_on(self, meter, folder, lwmeter):
        given_up, just_begun = (session(seed, readings=0, finished=False) for seed in (3, 4))
        store(meter, s0001=SECOND, s0002=BEGUN, s0003=given_up, s0004=b"", s0005=just_begun)
        outcome = lwmeter("sync", "--port", meter.port, "--to", folder, "--delete")
        assert outcome.out.count("deleted from the meter") == 3
        assert "stays on the meter until" in outcome.out
        assert contents(meter.data / "sessions") == {"0002.lws": BEGUN, "0005.lws": just_begun}
        assert sorted(contents(folder).values()) == sorted([SECOND, BEGUN, given_up, b"", just_begun])
        meter.run("wait resume session=0005")

    def test_goes_on_if_the_link_breaks_as_a_file_is_removed(self, meter, folder, cable):
        store(meter, s0001=FIRST, s0002=SECOND)
        gone = meter.data / "sessions/0001.lws"
        cable.inward = once(lambda _: not gone.exists(), pull(cable, put_back=True))
        report = sync(cable.port, folder, delete=True)
        assert [(copy.status, copy.deleted) for copy in report.sessions] == [("new", True)] * 2
        assert contents(meter.data / "sessions") == {}

    def test_spares_what_changes_on_either_side_after_it_was_copied(self, meter, folder, monkeypatch):
        store(meter, s0001=FIRST, s0002=SECOND, s0003=THIRD)
        stop_app = Device.stop_app

        def meddle(device):
            (folder / "000001-0001.lws").write_bytes(FIRST[:-1])
            store(meter, s0002=SECOND + b"more")
            stop_app(device)

        monkeypatch.setattr(Device, "stop_app", meddle)
        report = sync(meter.port, folder, delete=True)
        assert [copy.deleted for copy in report.sessions] == [False, False, True]
        assert contents(meter.data / "sessions").keys() == {"0001.lws", "0002.lws"}

    def test_on_littlefs_touches_nothing_else(self, pico, folder):
        put(pico, {"/data/settings.json": b"{}", "/data/sessions/notes.txt": b"mine"})
        before = flash_of(pico, "/data")
        put(pico, {"/data/sessions/0001.lws": FIRST})
        sync(pico.port, folder, delete=True)
        assert contents(folder) == {"abcdef-0001.lws": FIRST}
        assert flash_of(pico, "/data") == before


class TestAccidents:
    @staticmethod
    def in_second_session(cable):
        return lambda _: cable.sent.count(b"read(*(b'/data/sessions/0002") > 1

    def test_a_cable_that_is_put_back_is_no_failure(self, meter, folder, cable):
        store(meter, s0001=FIRST, s0002=SECOND)
        cable.inward = once(self.in_second_session(cable), pull(cable, put_back=True))
        assert statuses(sync(cable.port, folder)) == ["new", "new"]
        assert cable.inward.happened
        assert contents(folder) == {"000001-0001.lws": FIRST, "000001-0002.lws": SECOND}

    def test_after_a_pulled_cable_the_next_sync_goes_on(self, meter, folder, cable, lwmeter, monkeypatch):
        monkeypatch.setattr(visit, "RETURN_SECONDS", 0)
        store(meter, s0001=FIRST, s0002=SECOND)
        cable.inward = once(self.in_second_session(cable), pull(cable, put_back=False))
        outcome = lwmeter("sync", "--port", cable.port, "--to", folder, "--delete")
        assert outcome.status == 2
        assert "Check the cable and run the command again" in outcome.err
        assert contents(folder) == {"000001-0001.lws": FIRST}
        assert len(contents(meter.data / "sessions")) == 2
        cable.plug()
        assert statuses(sync(cable.port, folder)) == ["unchanged", "new"]

    @pytest.mark.parametrize("direction", ["inward", "outward"])
    def test_a_garbled_hash_or_size_makes_no_second_copy(self, meter, folder, cable, direction):

        store(meter, s0001=FIRST)
        sync(cable.port, folder)
        true = {"inward": sha256(FIRST).hexdigest()[:8], "outward": f" {len(FIRST)})"}[direction].encode()
        false = true[:1] + (b"1" if true[1:2] != b"1" else b"2") + true[2:]
        meddle = once(lambda data: true in data, lambda data: data.replace(true, false))
        setattr(cable, direction, meddle)
        assert statuses(sync(cable.port, folder)) == ["unchanged"]
        assert meddle.happened
        assert contents(folder) == {"000001-0001.lws": FIRST}

    def test_a_port_that_resets_the_board_when_opened(self, meter, folder, cable, monkeypatch):
        """The board is deaf for 2 s and prints boot noise: at the start, and again when sync tries anew."""
        store(meter, s0001=FIRST, s0002=SECOND)
        open_port, resets = wire.Wire.__init__, []

        def open_and_reset(self, port):
            open_port(self, port)
            resets.append(meter.reset(deaf=2.0, noise=BOOT_NOISE))

        monkeypatch.setattr(wire.Wire, "__init__", open_and_reset)
        cable.inward = once(self.in_second_session(cable), pull(cable, put_back=True))
        assert statuses(sync(cable.port, folder)) == ["new", "new"]
        assert len(resets) == cable.received.count(BOOT_NOISE) == 2
        assert contents(folder) == {"000001-0001.lws": FIRST, "000001-0002.lws": SECOND}
        meter.run("wait home")

    def test_another_meter_on_the_same_cable_is_not_taken_for_the_first(self, meter, pico, monkeypatch):
        ports = iter([meter.port, pico.port])
        monkeypatch.setattr("lwmeter.link.ports.find", lambda: next(ports))

        def lose(device):
            raise wire.LinkLost("pulled")

        with pytest.raises(visit.UserError, match="another board"):
            visit.with_meter(None, lose)

    def test_a_meter_with_no_heap_to_spare_gives_up_its_app(self, needs_micropython, tmp_path, folder):
        prelude = """
import meter.app
def greedy(board, settings, heartbeat):
    hoard = [None] * 4000
    try:
        for n in range(len(hoard)):
            hoard[n] = bytes(900)
    except MemoryError:
        for n in range(1000, 1020, 2):  # some room, in small pieces
            hoard[n] = None
    while True:
        heartbeat()
        board.idle()
meter.app.run = greedy
"""
        with VirtualMeter(tmp_path / "flash", prelude=prelude) as meter:
            (meter.data / "sessions").mkdir(parents=True)
            store(meter, s0001=FIRST)
            report = sync(meter.port, folder)
            assert "MemoryError" in meter.console
        assert statuses(report) == ["new"]
        assert report.fault_log is None
