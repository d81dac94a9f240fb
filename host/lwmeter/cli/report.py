import sys
from enum import StrEnum
from itertools import groupby
from pathlib import Path
from typing import Annotated

import typer

from lwmeter.cli.options.common import Language
from lwmeter.cli.views.terminal import console, plain
from lwmeter.errors import UserError


class Format(StrEnum):
    PDF = "pdf"
    HTML = "html"
    DOCX = "docx"
    XLSX = "xlsx"


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A job file, a session, or a folder of them.")],
    out: Annotated[
        Path,
        typer.Option(
            "-o",
            "--out",
            metavar="OUT",
            help="The report, a .html, .pdf, .docx or .xlsx file. For a folder, the folder for its reports.",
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
    from lwcore.findings import INVALID
    from lwmeter.records.measurement import load
    from lwmeter.reports import SKETCH, write_report

    measurement = load(file)
    blanks = write_report(measurement, out, language)
    verdict = measurement.result().verdict
    print(f"Wrote {plain(out)}. Verdict: {verdict}.")
    keys = sorted((key.split(".", 1) for key in blanks if key != SKETCH), key=lambda key: key[0])
    if keys:
        has_job = not measurement.session or len(measurement.inputs) > 1
        where = plain(file) if has_job else "a job file (`lwmeter new` with this session writes one)"
        print(f"Left blank, to fill in by hand or to give in {where}:")
        for table, names in groupby(keys, lambda key: key[0]):
            print(f"  [{table}] {', '.join(name for _, name in names)}")
    if SKETCH in blanks:
        print("Left to draw by hand: the sketch of the machine's location.")
    return verdict != INVALID


def _report_folder(folder: Path, out: Path, language: str, file_format: str) -> bool:
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    from lwcore.findings import INVALID
    from lwmeter.reports.folder import Folder

    tests = Folder(folder, out, file_format)
    screen = console(stderr=True)
    columns = ("Reports", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    problems: list[str] = []
    verdicts, with_blanks = [], 0
    # Rich lifts printed lines above its bar by sending them to the bar's stream, which must not empty a pipe.
    with Progress(
        *columns,
        console=screen,
        transient=True,
        disable=not screen.is_terminal,
        redirect_stdout=sys.stdout.isatty(),
    ) as bar:
        for test in bar.track(tests.tests):
            try:
                written = tests.write(test, language)
            except UserError as error:  # one bad test does not hold up the others
                problems += error.problems
                continue
            verdicts.append(written.verdict)
            with_blanks += bool(written.blanks)
            print(f"{written.verdict:<12} {len(written.blanks):>3} blank  {plain(written.path)}")
    print(f"Wrote {len(verdicts)} of {len(tests.tests)} reports; {verdicts.count(INVALID)} invalid.")
    if with_blanks:
        print("To see which details a report leaves blank, report on that test alone.")
    if problems:
        raise UserError(*problems)
    return INVALID not in verdicts
