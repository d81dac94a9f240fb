"""Reports: the answer on page one, the standard's forms, then the evidence.

Every figure comes from lwcore's `Result`; nothing is computed a second time here.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from lwcore import VERSION, methods
from lwcore.findings import VALID
from lwcore.inputs.job import Job
from lwcore.plans.plan import Plan
from lwmeter import document
from lwmeter.document import Block, Document
from lwmeter.errors import UserError
from lwmeter.files import Kept, write_output
from lwmeter.records.measurement import Measurement
from lwmeter.reports import coordinates, forms, pictures
from lwmeter.reports.cells import TONES
from lwmeter.reports.figures.positions import draw_positions
from lwmeter.reports.report import SKETCH, Report
from lwmeter.reports.words import Words

__all__ = [
    "SKETCH",
    "Written",
    "compose",
    "details_of",
    "fill",
    "refuse_to_replace",
    "unmeasured",
    "write_plan",
    "write_report",
]

_PLAN_FORMATS = ("svg", "png", *document.FORMATS)


@dataclass(frozen=True)
class Written:
    path: Path
    verdict: str
    blanks: list[str]  # the job keys that the report leaves blank
    kept: Kept | None


def write_report(measurement: Measurement, path: Path, language: str = "en") -> Written:
    """Write the report in the format of `path`'s ending."""
    document.format_of(path)
    refuse_to_replace(path, (file.path for file in measurement.inputs))
    pages, blanks = compose(measurement, language)
    return Written(path, measurement.result().verdict, blanks, document.write(pages, path))


def compose(measurement: Measurement, language: str) -> tuple[Document, list[str]]:
    """The report as a document, and its blanks."""
    report, blocks = _filled(measurement, language)
    words, verdict = report.words, report.standing
    number = report.job.get("test.number", "")
    subtitle = [report.standard, words.plain("method"), number and words.plain("number", number=number)]
    footer = words.plain("footer", version=VERSION, digest=report.digest)
    stamp = None if verdict == VALID else (TONES[verdict], words.plain(f"stamp.{verdict}"))
    title = words.plain("title")
    blocks += pictures.closing(report, blocks)
    about = " · ".join(filter(None, subtitle))
    return Document(title, language, blocks, about, footer, stamp, pictures.logo(report)), report.blanks


def details_of(job: Job) -> list[str]:
    """The keys that the report of a job has a place for, whether they are given or not."""
    return list(fill(unmeasured(job), "en").details)


def unmeasured(job: Job) -> Measurement:
    """A test with no readings, to see what its report is going to ask for."""
    return Measurement(Path(), job, [], None, [], [], methods.compute(job, []))


def fill(measurement: Measurement, language: str) -> Report:
    """The report once its forms are filled, for its `details` and its `blanks`. No picture is read."""
    test = {key: value for key, value in measurement.job.get("test", {}).items() if key != "sketch"}
    report = _filled(replace(measurement, job=Job(measurement.job.data | {"test": test})), language)[0]
    if measurement.job.get("test.sketch") and SKETCH in report.blanks:
        report.blanks.remove(SKETCH)
    return report


def write_plan(plan: Plan, path: Path, language: str = "en") -> Kept | None:
    """The drawing of the positions: alone as a picture, or with their coordinates as a document."""
    file_format = document.format_of(path, _PLAN_FORMATS)
    if plan.box is None:
        raise UserError(f"{path}: {plan.job.method} has named points and no coordinates, so nothing to draw.")
    words = Words(language)
    figure = draw_positions(plan, words)
    if file_format in ("svg", "png"):
        return write_output(path, document.picture(figure, file_format))
    about = [methods.load(plan.job.method).standard, plan.job.method, plan.job.get("source.name")]
    blocks: list[Block] = [figure, *coordinates.tables(plan, words)]
    subtitle = " · ".join(filter(None, about))
    pages = Document(words.plain("plan"), language, blocks, subtitle, f"lwmeter {VERSION}")
    return document.write(pages, path)


def refuse_to_replace(path: Path, inputs: Iterable[Path]) -> None:
    """A sheet ends in .xlsx, as a report may. Moved aside, it would no longer be found by its job."""
    if path.exists() and any(source.exists() and source.samefile(path) for source in inputs):
        raise UserError(f"{path}: holds a test's readings. Give the report another name or folder.")


def _filled(measurement: Measurement, language: str) -> tuple[Report, list[Block]]:
    form = forms.load(measurement.method)
    words = Words(language, forms.topic(measurement.method), variant=measurement.method, symbols=form.symbols)
    report = Report(measurement, words)
    return report, form.blocks(report)
