"""Sound power by the standards. `__all__` is the whole public API; docs/python.md describes it.

>>> import lwmeter
>>> lwmeter.compute("job.toml")["LWA"]
95.69
"""

# Every command imports this module first, so the rest is imported when it is used.
from os import PathLike
from typing import TYPE_CHECKING, Any

from lwcore import VERSION
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.records.measurement import Measurement

__all__ = ["Measurement", "UserError", "__version__", "compute", "load", "report"]

__version__ = VERSION


def load(path: "str | PathLike[str]") -> "Measurement":
    """Read and check a job file with its readings, or a synced session.

    Raises `UserError`, whose `problems` name all that is wrong with the files.
    """
    from pathlib import Path

    from lwmeter.records import measurement

    return measurement.load(Path(path))


def compute(test: "Measurement | str | PathLike[str]") -> dict[str, Any]:
    """The result, as `lwmeter compute --json` prints it. An invalid test is a result too: read `verdict`."""
    from lwmeter.records.as_json import of_result

    return of_result(_loaded(test).result())


def report(
    test: "Measurement | str | PathLike[str]", out: "str | PathLike[str]", language: str = "en"
) -> list[str]:
    """Write the standard's forms to `out`, a .html, .pdf, .docx or .xlsx file, in "en" or "zh".

    Returns the required details that nobody gave, which are blanks in the report. If `out` holds
    somebody's work, that is kept under another name, with a `UserWarning`.
    """
    import warnings
    from pathlib import Path

    from lwmeter.reports import write_report

    written = write_report(_loaded(test), Path(out), language)
    if written.kept:
        warnings.warn(str(written.kept), stacklevel=2)
    return written.blanks


def _loaded(test: "Measurement | str | PathLike[str]") -> "Measurement":
    return load(test) if isinstance(test, str | PathLike) else test


def __getattr__(name: str) -> Any:
    if name == "Measurement":
        from lwmeter.records.measurement import Measurement

        return Measurement
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
