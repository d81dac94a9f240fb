"""ISO 3744 and ISO 3746: a record like those of the Chinese standards that derive from them."""

from lwmeter.document import Block, Heading
from lwmeter.reports import acoustic_data, details, evidence, front_page
from lwmeter.reports.forms import Form
from lwmeter.reports.report import Report

_SOURCE = (
    "source.overall_size", "source.made", "source.description", "source.auxiliary", "operating.description",
    "source.mounting", "source.location",
)  # fmt: skip
_ENVIRONMENT = (
    "environment.temperature", "environment.pressure", "environment.humidity", "environment.description",
    "environment.floor",
)  # fmt: skip


def blocks(report: Report) -> list[Block]:
    return [
        *front_page.page_one(report),
        evidence.page(report, "record"),
        Heading(report.words.plain("details.source")),
        *details.fields(report, _SOURCE),
        *details.environment(report, _ENVIRONMENT),
        *details.instruments(report, more=["instrument.windscreen"]),
        *details.fields(report, ["test.remarks"]),
        evidence.page(report, "data"),
        *evidence.positions(report),
        *acoustic_data.table(report),
        # The originals were not at hand, so no formula is cited by number.
        *evidence.closing(report, clauses={}),
    ]


FORM = Form(blocks)
