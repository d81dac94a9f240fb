"""`lwmeter report`: the standard's forms for a test, or for each test of a folder."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from lwcore.findings import INVALID
from lwmeter.cli.options.common import Language
from lwmeter.cli.views import terminal
from lwmeter.errors import UserError


class Format(StrEnum):
    PDF = "pdf"
    HTML = "html"
    DOCX = "docx"
    XLSX = "xlsx"


def command(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A job file, session, spot reading or folder.")
    ],
    out: Annotated[
        Path,
        typer.Option(
            "-o",
            "--out",
            metavar="OUT",
            help="The report, a .html, .pdf, .docx or .xlsx file; of a spot reading also .csv. "
            "For a folder, the folder for its reports.",
        ),
    ],
    lang: Annotated[Language, typer.Option(help="English or Chinese.")] = Language.EN,
    file_format: Annotated[
        Format | None, typer.Option("--format", help="Of a folder's reports. PDF if left out.")
    ] = None,
) -> None:
    """Write a test's report, with the standard's forms.

    The details that are left blank are listed.
    """
    if file.is_dir():
        valid = _report_folder(file, out, lang.value, (file_format or Format.PDF).value)
    elif file_format and out.suffix.lower() != f".{file_format.value}":
        raise UserError(f"{out}: does not end in .{file_format.value}. For one test, leave --format out.")
    else:
        valid = _report_one(file, out, lang.value)
    raise typer.Exit(0 if valid else 1)


def _report_one(file: Path, out: Path, language: str) -> bool:
    from lwmeter.cli.views import report as view
    from lwmeter.records import measurement, spot
    from lwmeter.reports import spot as spot_report
    from lwmeter.reports import write_report

    if spot.is_spot(file):
        written = spot_report.write(spot.load(file), out, language)
        view.show_written(written)
    else:
        test = measurement.load(file)
        written = write_report(test, out, language)
        view.show(test, written)
    return written.verdict != INVALID


def _report_folder(folder: Path, out: Path, language: str, file_format: str) -> bool:
    from lwmeter.cli.views import report as view
    from lwmeter.reports.folder import Folder

    tests, reports = Folder(folder, out, file_format), []
    with terminal.counting("Reports") as progress:
        for written in tests.write_all(language, progress):
            reports.append(written)
            view.show_row(written)
    view.show_total(reports, len(tests.tests))
    tests.problems.refuse_if_any()
    return all(written.verdict != INVALID for written in reports)
