"""Sessions to sync, a look at a board's flash, and accidents on a cable."""

from lwmeter.link.visit import with_device
from tools.bench_sync import walk


def session(seed, readings=3, finished=True):
    return b"".join(walk(seed, readings, finished))


def store(meter, **sessions):
    """On a virtual meter: `s0001=content` becomes sessions/0001.lws."""
    for name, content in sessions.items():
        (meter.data / "sessions" / f"{name[1:]}.lws").write_bytes(content)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def put(board, files):
    def write(device):
        for path, content in files.items():
            device.write(path, content)

    with_device(board.port, write)


def flash_of(board, top=""):
    """Every file on a board, by path."""

    def files(device, folder=top):
        found = {}
        for name, size in device.entries(folder or "/").items():
            path = f"{folder}/{name}"
            if path != "/modules":
                found |= files(device, path) if size is None else {path: device.read(path, size)}
        return found

    return with_device(board.port, files)


def once(condition, accident):
    """For `Cable.inward` or `outward`: the first bytes that meet `condition` go through `accident`."""

    def meddle(data):
        if meddle.happened or not condition(data):
            return data
        meddle.happened = True
        return accident(data)

    meddle.happened = False
    return meddle


def pull(cable, put_back):
    def accident(data):
        cable.pull()
        if put_back:
            cable.plug()
        return b""

    return accident
