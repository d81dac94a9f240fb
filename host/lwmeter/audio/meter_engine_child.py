"""On MicroPython: serves a listener to meter_engine.py, which sends a letter for each request.

Arguments: the listener's file, and a JSON list of what it is made with.
"""

import json
import sys

from meter.dsp.chain import BLOCK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def _serve(requests: "Any") -> None:
    names: dict[str, Any] = {"__name__": "listener"}
    with open(sys.argv[1]) as file:  # noqa: PTH123
        exec(file.read(), names)
    listener = names["Listener"](*json.loads(sys.argv[2]))
    block = bytearray(4 * BLOCK)
    while request := requests.read(1):
        if request == b"B":
            requests.readinto(block)
            listener.process(block)
        else:
            method, arguments = json.loads(requests.readline())
            print("=" + json.dumps(getattr(listener, method)(*arguments)))


if __name__ == "__main__":
    _serve(sys.stdin.buffer)
