"""What the commands that read recordings say beside their figures."""

import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from lwmeter.cli.views import terminal

if TYPE_CHECKING:
    from lwmeter.audio.levels import Remark


def warn(text: str) -> None:
    print(f"warning: {terminal.plain(text)}", file=sys.stderr)


def warn_of(path: Path, remarks: "Iterable[Remark]") -> None:
    """In the words that a job's findings have."""
    from lwcore.findings import WARNING, Finding
    from lwmeter.text.findings import message

    for remark in remarks:
        finding = Finding(remark.code, WARNING, "")
        finding.subject, finding.value, finding.limit = str(path), remark.value, remark.limit
        warn(message(finding))


def engine_as_json(engine: str) -> dict[str, str]:
    from lwmeter.shipped.micropython import interpreter

    return {"interpreter": interpreter().name} if engine == "meter" else {}


def print_engine(engine: str) -> None:
    from lwmeter.shipped.micropython import interpreter

    if engine == "meter":
        print(f"Engine  the meter's, on {interpreter()}")
