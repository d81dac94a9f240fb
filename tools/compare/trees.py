"""A source tree, and the process that runs its lwmeter."""

import io
import json
import os
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]


def export(commit: str, folder: Path) -> None:
    command = ["git", "archive", "--format=zip", "--end-of-options", commit, "shared", "host", "firmware"]
    archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)


class Worker:
    """Asking and hearing are apart, so that two workers can work at once."""

    def __init__(self, tree: Path, process: "subprocess.Popen[str]") -> None:
        self._tree, self._process = tree, process

    def ask(self, folder: Path, *request: str) -> None:
        print(json.dumps([str(folder), *request]), file=self._process.stdin, flush=True)

    def hear(self) -> Any:
        assert self._process.stdout
        line = self._process.stdout.readline()
        if not line:
            raise SystemExit(f"The lwmeter of {self._tree} has stopped.")
        return json.loads(line)


@contextmanager
def running(tree: Path) -> Iterator[Worker]:
    paths = os.pathsep.join(str(tree / name) for name in ("shared", "host"))
    command = [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), str(tree)]
    environment = os.environ | {"PYTHONPATH": paths, "COLUMNS": "110", "LWMETER_HOME": "no-settings"}
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, env=environment) as process:
        yield Worker(tree, process)
