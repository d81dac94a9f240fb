"""The socket that is the port of a meter on CPython."""

import socket

import pytest

from lwmeter.link.visit import with_device
from lwmeter.link.wire import Wire
from lwmeter.virtual import VirtualMeter

COMMAND = b"\x01open('/reached', 'w').close()\x04"


@pytest.fixture
def meter(tmp_path):
    with VirtualMeter(tmp_path / "flash", interpreter="cpython") as meter:
        meter.run("wait home")
        yield meter


def knock(meter):
    return socket.create_connection(("127.0.0.1", int(meter.port.split("/")[2])), timeout=30)


@pytest.mark.parametrize("greeting", [b"", b"0123456789abcdef\n", b"POST / HTTP/1.1\r\n\r\n"])
def test_without_the_key_nothing_reaches_the_meter(meter, greeting):
    with knock(meter) as line:
        line.sendall(greeting + COMMAND)
        assert line.recv(100) == b""
    meter.run("sleep 1")
    assert not (meter.flash / "reached").exists()


def test_callers_that_say_nothing_keep_nobody_out(meter):
    silent = [knock(meter) for _ in range(20)]
    assert with_device(meter.port, lambda device: device.python) == "cpython"
    for line in silent:
        line.close()


def test_a_port_that_is_busy_mistyped_or_gone_is_told(meter, lwmeter, tmp_path):
    def complaint(port):
        outcome = lwmeter("sync", "--port", port, "--to", tmp_path / "archive")
        assert outcome.status == 2
        return outcome.err

    first = Wire(meter.port)
    assert "is busy" in complaint(meter.port)
    first.close()
    assert "no virtual meter" in complaint(meter.port[:-1])
    assert "Copy all of it" in complaint(meter.port.rpartition("/")[0])
    with VirtualMeter(tmp_path / "other", interpreter="cpython") as other:
        pass
    assert "no virtual meter" in complaint(other.port)


@pytest.mark.parametrize("prelude", ["raise ImportError", "import meter.boards\nmeter.boards.create = None"])
def test_a_meter_that_does_not_start_can_be_synced(lwmeter, tmp_path, prelude):
    (tmp_path / "flash/data/sessions").mkdir(parents=True)
    (tmp_path / "flash/data/sessions/0001.lws").write_bytes(b"\r\n\xff")
    with VirtualMeter(tmp_path / "flash", interpreter="cpython", prelude=prelude) as meter:
        lwmeter("sync", "--port", meter.port, "--to", tmp_path / "archive")
    assert [path.read_bytes() for path in (tmp_path / "archive").glob("*.lws")] == [b"\r\n\xff"]
