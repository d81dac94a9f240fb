"""A transformer or reactor on a contour, for DL/T 1518 10.1.1. It follows GB/T 1094.10 and claims no more."""

from lwcore.acoustics.levels import millimetres
from lwmeter.document import Block, Heading
from lwmeter.reports import acoustic_data, checklist, details, evidence, front_page, readings, steps
from lwmeter.reports.cells import exact
from lwmeter.reports.forms import Form
from lwmeter.reports.report import Report

_SOURCE = ("source.description", "source.auxiliary", "operating.description", "source.location")
_ENVIRONMENT = ("environment.temperature", "environment.weather", "environment.description")
_AREAS = {300: "1.25*{l3}*{lm}", 1000: "({l3} + 1)*{lm}", 2000: "({l3} + 2)*{lm}"}  # by the distance in mm


def blocks(report: Report) -> list[Block]:
    surface = report.plan.surface
    contour = [(report.words("contour"), exact(surface.contour_length or 0, 2))]
    return [
        *front_page.page_one(report),
        evidence.page(report, "record"),
        Heading(report.words.plain("details.source")),
        *details.fields(report, _SOURCE, contour),
        *details.environment(report, _ENVIRONMENT),
        *details.instruments(report),
        *details.fields(report, ["test.remarks"]),
        evidence.page(report, "data"),
        *evidence.positions(report),
        *acoustic_data.table(report),
        evidence.page(report, "readings"),
        *evidence.spectrum(report),
        *readings.tables(report),
        *evidence.room(report),
        *steps.calculation(report, {}, _AREAS[millimetres(surface.distance or 0)]),
        *checklist.blocks(report),
        *evidence.provenance(report),
    ]


FORM = Form(blocks)
