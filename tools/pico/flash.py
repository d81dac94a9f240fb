"""A Pico as it is after `lwmeter install`, set to Chinese and calibrated, with a meter's files on it."""

import json
import os
from functools import cache
from pathlib import Path
from typing import Any

from lwcore import SESSION_SUFFIX
from lwmeter.shipped import firmware
from tools.pico.chip import EmulatedPico, littlefs

_built = cache(firmware.build)


def pico_with(
    bands: str, jobs: dict[str, dict[str, Any]], sessions: dict[str, bytes], under_way: str | None = None
) -> EmulatedPico:
    """The pushed `jobs` and the `sessions` go by their names. LWMETER_UF2 names its MicroPython."""
    stored: dict[str, Any] = {
        "settings.json": {"language": "zh", "bands": bands},
        "calibration.json": {"microphone": "inmp441", "offset": 12301, "time": None},
    }
    stored |= {f"jobs/{name}.json": {"job": job} for name, job in jobs.items()}
    if sessions:
        stored["state.json"] = {"highest": max(map(int, sessions)), "open": under_way}
    files = dict(_built("pico"))
    files |= {f"/data/sessions/{name}{SESSION_SUFFIX}": content for name, content in sessions.items()}
    for name, values in stored.items():
        files[f"/data/{name}"] = json.dumps({"format": 1} | values, ensure_ascii=False).encode()
    return EmulatedPico(Path(os.environ["LWMETER_UF2"]), littlefs(files))
