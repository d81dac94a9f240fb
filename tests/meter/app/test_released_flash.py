"""A meter that gets new firmware in the middle of a job.

The sample is the littlefs image of version 0.1.0, set to Chinese, with one finished session. Its power
went at the last position of the machine in a second job, before the reference source's nine.
"""

import gzip
import math
from pathlib import Path

import pytest

IMAGE = gzip.decompress((Path(__file__).parents[2] / "samples/meter-flash-0.1.0.littlefs.gz").read_bytes())
AREA = 3.6 * 2.9 + 2 * 2.1 * (3.6 + 2.9)  # m², at 1 m from a box of 1.6 x 0.9 x 1.1 m


def test_the_job_goes_on_where_the_released_firmware_left_it(meter):
    meter.do(f"state['flash'].content[:] = binascii.unhexlify({IMAGE.hex()!r})")
    meter.switch_on()
    finished, begun = (meter.read(f"sessions/{name}.lws") for name in ("0001", "0002"))
    assert meter.shows("resume", session="0002", kind="source", position=5, done=9)
    assert {"样机 7", "继续"} <= set(meter.screen.texts)

    meter.choose("resume")
    meter.walk()
    assert [screen.facts["kind"] for screen in meter.seen("review")] == ["source", *["reference"] * 9]
    assert meter.shows("result", verdict="valid")
    assert meter.screen.facts["LWA"] == pytest.approx(80 + 10 * math.log10(AREA), abs=0.01)
    assert meter.read("sessions/0001.lws") == finished
    assert meter.read("sessions/0002.lws").startswith(begun)
    session = meter.session("0002")
    assert session.ended and not session.damaged
