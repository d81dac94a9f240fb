"""Answers requests, a line of JSON each, with one tree's public API and commands. It runs as a script."""

import io
import json
import re
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import lwmeter
from lwmeter.cli import main

# Embedded fonts and the file's seal follow from the rest of a report.
_DERIVED = re.compile(r"base64,[\w+/=]+|<!-- lwmeter sha256 \w+ -->")


def command(*arguments: str) -> dict[str, Any]:
    status, out, errors = None, io.StringIO(), io.StringIO()
    with redirect_stdout(out), redirect_stderr(errors):
        try:
            main(list(arguments))
        except SystemExit as stop:
            status = stop.code
    text = out.getvalue()
    printed = json.loads(text) if text and "--json" in arguments else text.splitlines()
    return {"errors": errors.getvalue().splitlines(), "output": printed, "status": status}


def report(name: str, language: str) -> dict[str, Any]:
    with TemporaryDirectory() as folder:
        out = Path(folder, "report.html")
        blanks = lwmeter.report(name, out, language)
        return {"blanks": blanks, "lines": _DERIVED.sub("", out.read_text("utf-8")).splitlines()}


def new(*options: str) -> dict[str, Any]:
    """The files that `lwmeter new` writes, which follow from the meter's questions."""
    with TemporaryDirectory() as folder, chdir(folder):
        outcome = command("new", "test", *options)
        return outcome | {
            file.name: file.read_text("utf-8").splitlines() for file in sorted(Path().glob("*/*"))
        }


def answer(request: str, *arguments: str) -> Any:
    try:
        if request == "report":
            return report(*arguments)
        return new(*arguments) if request == "new" else command(request, *arguments)
    except Exception as error:
        return {"crash": repr(error)}


def serve(tree: Path) -> None:
    # An installed lwmeter would stand in for one that the tree lacks, and agree with itself.
    for name in ("lwmeter", "lwcore"):
        if not Path(sys.modules[name].__file__ or "").resolve().is_relative_to(tree.resolve()):
            sys.exit(f"{name} was not imported from {tree}.")
    for line in sys.stdin:
        folder, *request = json.loads(line)
        with chdir(folder):
            outcome = answer(*request)
        print(json.dumps(outcome), flush=True)


if __name__ == "__main__":
    serve(Path(sys.argv[1]))
