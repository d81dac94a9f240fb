"""Writes down what this checkout offers, as a release's sample.

    python -m tests.lwmeter.released.freeze COMMIT ["NEW COMMAND LINE" ...]

It runs the command lines of the earlier samples and the new ones, each with --json, on the desk.
"""

import json
import sys
import tempfile
from pathlib import Path

import lwmeter
from lwmeter.readers.job_keys import TESTERS
from lwmeter.virtual import VirtualMeter
from tests.lwmeter.released import desk, surface


def offered(new_lines):
    earlier = [json.loads(path.read_text("utf-8")) for path in sorted(desk.SAMPLES.glob("interface-*.json"))]
    lines = [line for sample in earlier for line in sample["json"]] + new_lines
    meter_lines = [line for sample in earlier for line in sample["json_of_a_meter"]]
    commands = surface.commands()
    for name, command in commands.items():
        tried = any(f"{line} ".startswith(f"{name} ") for line in lines + meter_lines)
        if "--json" in command["options"] and not tried:
            sys.exit(f"'{name}' prints JSON: give a command line for it.")
    sessions = sorted(desk.SAMPLES.glob("desk-*/*.lws"))
    results = {f"{path.parent.name}/{path.name}": lwmeter.compute(path) for path in sessions}
    with tempfile.TemporaryDirectory() as flash, VirtualMeter(Path(flash)) as meter:
        meter.run("wait home")
        of_a_meter = _keys(meter_lines, "--port", meter.port)
    return {
        "api": lwmeter.__all__,
        "functions": surface.functions(),
        "commands": commands,
        "json": _keys(lines),
        "json_of_a_meter": of_a_meter,
        "requirements": surface.requirements(),
        "answers": TESTERS,
        "sessions": {
            name: {
                "figures": surface.figures(result),
                "checklist": surface.checklist(result),
                "asks": [line["name"] for line in result["requirements"] if line["state"] == "tester"],
            }
            for name, result in results.items()
        },
    }


def _keys(lines, *more):
    return {line: sorted(surface.keys(desk.printed(line, *more))) for line in dict.fromkeys(lines)}


def _text(value, depth=0):
    """JSON with a line for each command, function or method."""
    if depth == 2 or not isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    indent = " " * depth
    rows = [f"{indent} {_text(key)}: {_text(item, depth + 1)}" for key, item in value.items()]
    return "{\n" + ",\n".join(rows) + f"\n{indent}}}"


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    sample = desk.SAMPLES / f"interface-{sys.argv[1]}.json"
    if sample.exists():
        sys.exit(f"{sample.name} is frozen.")
    sample.write_bytes(_text(offered(sys.argv[2:])).encode() + b"\n")
