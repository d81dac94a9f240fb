"""How many sessions fit on a Pico beside the firmware, and what a sync sends over the wire.

    python -m tools.bench_sync

The firmware is installed on littlefs with a Pico's geometry, sessions are appended to it record by record
as the meter does, and `lwmeter sync` runs twice through a cable that counts.
Exits with 1 if a target is missed.
"""

import base64
import itertools
import random
import sys
import tempfile
from array import array
from dataclasses import dataclass
from pathlib import Path

from lwcore.acoustics.bands import THIRDS
from lwcore.formats.records import calibration_record, end_record, job_record, reading_record, start_record
from lwcore.formats.session import Session
from lwcore.inputs.job import Job
from lwcore.inputs.readings import CHANNELS, Reading
from lwmeter.link import install, sync
from lwmeter.link.device import Device
from lwmeter.link.syncing import SESSIONS
from lwmeter.link.visit import with_device
from lwmeter.link.wire import BoardError
from tests.rigs.link import PICO_BLOCKS, Cable, FlashBoard

TARGET = 40
UID = "e66038b713abcdef"


def walk(seed: int, readings: int = 51, finished: bool = True) -> list[bytes]:
    """The lines of a GB/T 4980 session: 17 third-octave positions, each with background and reference source.

    What takes room is as long as in the field: a pushed job with names, a set clock, levels that swing.
    """
    chance = random.Random(seed)
    job = Job(
        {
            "method": "gb4980",
            "source": {"length": 1.6, "width": 0.9, "height": 1.1, "movable": True},
            "surface": {"positions": 17},
            "measurement": {"bands": "third"},
            "environment": {"correction": "reference-source", "room": [24, 15, 8]},
            "reference_source": {band: round(chance.uniform(75, 85), 1) for band in ("A", *THIRDS)},
        }
    )
    job.data["source"] |= {"name": "螺杆空气压缩机", "model": "LG-6.2/8", "serial": f"2026-{seed:04}"}
    time = "2026-03-14T09:26:53"
    records = [
        start_record(UID, time),
        job_record(job),
        calibration_record("before", 9400, 9400, 12301),
    ]
    steps = itertools.product(("background", "source", "reference"), range(1, 18))
    for kind, position in itertools.islice(steps, readings):
        levels = [chance.randrange(4000, 9000) for _ in CHANNELS["third"]]
        reading = Reading(kind, position, CHANNELS["third"], levels)
        reading.high = array("h", [level + chance.randrange(20, 400) for level in levels])
        reading.low = array("h", [level - chance.randrange(20, 400) for level in levels])
        reading.seconds, reading.time = 30.005, time
        reading.maximum, reading.peak = levels[0] + 500, 10250
        records.append(reading_record(reading))
    written, lines = Session(), []
    for record in records:
        lines.append(written.encode(record))
        written.apply(record)
    if finished:
        for record in (
            calibration_record("after", 9410, 9400, 12301),
            end_record(written.setup, time),
        ):
            lines.append(written.encode(record))
            written.apply(record)
    return lines


@dataclass
class Traffic:
    to_meter: int
    from_meter: int
    reads: int
    """Requests for a part of a file's contents."""
    statuses: set[str]


def counted_sync(port: str, scratch: Path) -> Traffic:
    with Cable(port, scratch / "cable") as cable:
        report = sync(cable.port, scratch / "archive")
    statuses: set[str] = {copy.status for copy in report.sessions}
    return Traffic(len(cable.sent), len(cable.received), cable.sent.count(b"read(*("), statuses)


def _fill(device: Device) -> list[int]:
    """Store sessions until one does not fit. Returns the sizes of those that did."""
    device.write("/data/settings.json", b'{"language": "zh", "format": 1}')
    device.write("/data/jobs/compressor.json", walk(0)[1])
    device.write("/data/last-job.json", walk(0)[1])
    device.write("/data/crash.log", bytes(4000))
    device.write(f"{SESSIONS}/0001.lws", b"")
    device.wire.run("def add(path, text):\n with open(path, 'ab') as f: f.write(binascii.a2b_base64(text))")
    sizes: list[int] = []
    while True:
        path, lines = f"{SESSIONS}/{len(sizes) + 1:04}.lws", walk(len(sizes))
        try:
            for line in lines:
                device.call("add", path, base64.b64encode(line))
        except BoardError:
            device.remove(path)
            return sizes
        sizes.append(sum(map(len, lines)))


def main() -> int:
    with tempfile.TemporaryDirectory() as scratch, FlashBoard(Path(scratch, "flash"), uid=UID) as board:
        firmware = install("pico", board.port)
        used = PICO_BLOCKS - with_device(board.port, lambda device: device.call("space")[1])
        sizes = with_device(board.port, _fill)
        first, again = (counted_sync(board.port, Path(scratch)) for _ in range(2))
    print(f"Firmware: {firmware.files} files, {firmware.size} bytes, {used} of {PICO_BLOCKS} blocks")
    print(f"Sessions that fit beside it: {len(sizes)} (target {TARGET}), of at most {max(sizes)} bytes each")
    for title, traffic in ("First sync", first), ("Sync with nothing new", again):
        print(
            f"{title}: {traffic.from_meter} bytes from the meter, {traffic.to_meter} to it, "
            f"{traffic.reads} reads of contents"
        )
    return 0 if len(sizes) >= TARGET and again.reads == 0 and again.statuses == {"unchanged"} else 1


if __name__ == "__main__":
    sys.exit(main())
