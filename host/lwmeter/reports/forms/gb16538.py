"""GB/T 16538: the record of clause 9, in its order. Page one is the report of clause 10."""

from lwmeter.document import Block, Heading
from lwmeter.reports import acoustic_data, details, evidence, front_page
from lwmeter.reports.forms import Form
from lwmeter.reports.report import Report

_SOURCE = ("source.overall_size", "source.description", "operating.description", "source.mounting")
_PEOPLE = ("test.laboratory", "test.operator", "test.place", "test.date", "test.impression", "test.remarks")
_INSTRUMENTS = ("model", "maker", "serial", "calibrator.calibrated_by", "calibrator.calibrated_on")
_FROM_A_LEVELS = {"corrected": "8.1 (1)", "placement": "8.1 (1)", "reference": "8.2 (3)", "LW": "8.2 (2)"}
_FROM_BANDS = {"reference": "8.3 (5)", "LW": "8.3 (4)"}
_SUM = {"Ck": "8.3", "LWA": "8.3 (6)", "check": "8.3 (6)"}


def blocks(report: Report) -> list[Block]:
    clauses = _FROM_A_LEVELS | _SUM | (_FROM_BANDS if report.result.from_bands else {})
    return [
        *front_page.page_one(report),
        evidence.page(report, "record"),
        Heading(report.words.plain("details.source")),
        *details.fields(report, _SOURCE),
        *details.environment(report, ["environment.description", "environment.floor"]),
        *details.instruments(report, _INSTRUMENTS),
        evidence.page(report, "data"),
        *evidence.positions(report),
        *acoustic_data.table(report),
        *details.fields(report, _PEOPLE),
        *evidence.closing(report, clauses),
    ]


FORM = Form(blocks, {"LWr": "$L_WR$", "Ck": "$A_K$"})
