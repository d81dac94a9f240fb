"""A meter that gets new firmware in the middle of a job. Each sample is a littlefs image that a release left.

6ce56ae's is set to Chinese, and has one finished session. Its power went at the last position of the machine
in a second job, before the reference source's nine.

c56da5e's is set to Chinese too, and has a spot reading of 70 dB at 1 kHz and two pushed jobs. The one under
way is in third-octaves, with six decays of a hall. The calibrator read 0.5 dB high. The machine's first
position gave 86 dB, and 80 dB when it was repeated. The power went with three positions left. The virtual
meter took the spot reading and the decays, which need the real signal chain, and the rig went on from there.
"""

import gzip
import json
import math
import statistics
from dataclasses import dataclass
from pathlib import Path

import pytest

import lwmeter as api
from lwmeter.virtual import VirtualMeter
from tests.meter.app.technician import BACK, DOWN, OK

SAMPLES = Path(__file__).parents[2] / "samples"
FOLDER = 0x4000  # of os.ilistdir


def box(length, width, height):
    """The area in m² at 1 m from a reference box."""
    return (length + 2) * (width + 2) + 2 * (height + 1) * (length + width + 4)


def in_the_hall(level, *t20):
    """The pump's sound power level by ISO 3744, from the stored reverberation times in ms."""
    area, absorption = box(0.9, 0.7, 0.8), 0.16 * 18 * 12 * 6 / (statistics.mean(t20) / 1000)
    return level + 10 * math.log10(area / (1 + 4 * area / absorption))


@dataclass
class Flash:
    image: str
    machine: str
    resume: dict  # the facts of the screen that offers it
    left: list  # the kinds of the readings still to take
    LWA: float
    bands: dict
    files: list  # that a sync brings
    error: float = 0.0  # of the microphone, which the stored calibration takes off


FLASHES = {
    "6ce56ae": Flash(
        image="meter-flash-0.1.0.littlefs.gz",
        machine="样机 7",
        resume={"session": "0002", "kind": "source", "position": 5, "done": 9},
        left=["source", *["reference"] * 9],
        LWA=80 + 10 * math.log10(box(1.6, 0.9, 1.1)),
        bands={},
        files=["abcdef-0001.lws", "abcdef-0002.lws"],
    ),
    "c56da5e": Flash(
        image="meter-flash-c56da5e.littlefs.gz",
        machine="水泵 12",
        resume={"session": "0001", "kind": "source", "position": 3, "done": 15},
        left=["source"] * 3,
        LWA=in_the_hall(80, 525, 483, 510),
        # 50 Hz was too short in third-octaves, and takes the times of its octave.
        bands={"50": in_the_hall(68.3, 563, 525, 660), "10000": in_the_hall(68.3, 401, 372, 407)},
        files=["abcdef-0001.lws", "abcdef-spot-0001.lwr"],
        error=0.5,
    ),
}


def load(meter, flash):
    """Returns the files as the release left them."""
    image = gzip.decompress((SAMPLES / flash.image).read_bytes())
    meter.do(f"state['flash'].content[:] = binascii.unhexlify({image.hex()!r}); state['flash'].mount()")
    meter.do(f"import os; state['error'] = {flash.error}")
    meter.levels["source"] = 80 + flash.error
    left = files_on(meter)
    meter.switch_on()
    return left


def files_on(meter, folder=""):
    found = {}
    for name, kind, *_ in meter.ask(f"list(os.ilistdir(ROOT + '/{folder}'))"):
        path = folder + name
        found |= files_on(meter, path + "/") if kind == FOLDER else {path: meter.read(path)}
    return found


def sync(files, lwmeter, folder):
    """The rig has no port, so the virtual meter serves its files."""
    whole = VirtualMeter(folder / "flash", uid="0123456789abcdef")
    for path, content in files.items():
        (whole.data / path).parent.mkdir(parents=True, exist_ok=True)
        (whole.data / path).write_bytes(content)
    with whole:
        whole.run("wait home")
        outcome = lwmeter("sync", "--port", whole.port, "--to", folder / "synced")
    assert outcome.status == 0, outcome.err
    return folder / "synced"


def save_a_spot_reading(meter):
    meter.choose("level")
    meter.do("sound.Heard.ticks = 50")
    meter.press(DOWN)
    meter.press(OK)
    meter.choose("save")


@pytest.mark.parametrize("release", FLASHES)
def test_the_job_goes_on_where_the_released_firmware_left_it(release, meter, lwmeter, tmp_path):
    flash = FLASHES[release]
    before = load(meter, flash)
    assert meter.shows("resume", **flash.resume)
    assert {flash.machine, "继续"} <= set(meter.screen.texts)

    meter.choose("resume")
    meter.walk()
    assert [screen.facts["kind"] for screen in meter.seen("review")] == flash.left
    assert meter.shows("result", verdict="valid")
    assert meter.screen.facts["LWA"] == pytest.approx(flash.LWA, abs=0.01)
    after, name = files_on(meter), flash.resume["session"]
    assert after[f"sessions/{name}.lws"].startswith(before.pop(f"sessions/{name}.lws"))
    for path in before:
        if path.startswith(("sessions/", "spots/", "jobs/")):
            assert after[path] == before[path], path

    synced = sync(after, lwmeter, tmp_path)
    listed = json.loads(lwmeter("list", synced, "--json").out)
    assert sorted(Path(entry["file"]).name for entry in listed) == flash.files
    assert not any(entry["problems"] or {"damaged", "unfinished"} & set(entry["remarks"]) for entry in listed)
    result = api.compute(synced / f"abcdef-{name}.lws")
    assert (result["verdict"], result["LWA"]) == ("valid", pytest.approx(flash.LWA, abs=0.01))
    assert {band: result["bands"][band]["LW"] for band in flash.bands} == pytest.approx(flash.bands, abs=0.01)


def test_the_spot_reading_is_shown_and_the_next_one_follows_it(meter):
    load(meter, FLASHES["c56da5e"])
    meter.choose("later", "spots", "0001")
    assert meter.screen.facts["LAeq"] == pytest.approx(70, abs=0.05)
    meter.press(BACK, 2)
    meter.do("os.remove(ROOT + '/spots/0001.lwr')")  # as `sync --delete` does: only the index has its number
    save_a_spot_reading(meter)
    assert meter.shows("spot-saved", spot="0002")


def test_the_spot_index_of_format_1_is_read(meter):
    meter.write("spots.json", (SAMPLES / "meter-spots-v1.json").read_bytes())
    meter.switch_on()
    save_a_spot_reading(meter)
    assert meter.shows("spot-saved", spot="0002")


def test_the_pushed_job_that_waits_is_walked_with_its_answers(meter, tmp_path):
    load(meter, FLASHES["c56da5e"])
    meter.choose("later", "pushed", "8-e0015c")
    meter.walk()
    (tmp_path / "next.lws").write_bytes(meter.read("sessions/0002.lws"))
    test = api.load(tmp_path / "next.lws")
    result = api.compute(test)
    assert test.machine == "样机 8"
    assert result["LWA"] == pytest.approx(80 + 10 * math.log10(box(1.6, 0.9, 1.1)), abs=0.01)
    answers = {line["name"]: line["state"] for line in result["requirements"] if line["answered"]}
    assert answers == {"rated_conditions": "met", "hard_plane": "broken"}
