"""The way from the readings to the result, in the order in which lwcore takes it."""

from collections.abc import Mapping

from lwcore.acoustics.levels import a_weighting
from lwcore.findings import worst
from lwmeter.document import Block, Heading, Number, Paragraph
from lwmeter.reports.report import Report
from lwmeter.reports.steps import geometry, means, rooms
from lwmeter.reports.steps.working import Working, terms


def calculation(report: Report, clauses: Mapping[str, str], area: str = "") -> list[Block]:
    """`clauses` are the standard's, by the steps' names. `area` is the formula for a contour's surface."""
    working = Working(report, clauses)
    plan, words = report.plan, report.words
    if plan.correction:
        _over_a_surface(working, area)
    elif plan.placements:
        _by_comparison(working)
    elif plan.surface.shape == "room":
        means.machine(working, "pressure")
        rooms.direct_method(working)
    else:
        _emission_alone(working)
    _sum_of_bands(working)
    _emission(working)
    _uncertainty(working)
    return [
        Heading(words.plain("page.steps.heading"), 1, words.plain("page.steps.tab")),
        Paragraph(words("steps.introduction")),
        Paragraph(means.rule_in_words(working)),
        *working.blocks(),
    ]


def _over_a_surface(working: Working, area: str) -> None:
    geometry.measurement_surface(working, area)
    means.machine(working, "corrected")
    rooms.environmental_correction(working)
    working.derive("pressure", "{corrected} − {K2}", lambda level: level.pressure)
    formula = "{pressure} + 10 lg({S}/{S0})" + rooms.weather(working)
    working.derive("LW", formula, lambda level: level.power, judged=True)


def _by_comparison(working: Working) -> None:
    means.machine(working, "pressure")
    means.reference_source(working)
    working.derive("LW", "{LWr} − {reference} + {pressure}", lambda level: level.power, judged=True)


def _emission_alone(working: Working) -> None:
    means.machine(working, "corrected")
    formula = "{corrected}" + rooms.weather(working)
    working.derive("LpA", formula, lambda level: level.pressure, judged=True)


def _sum_of_bands(working: Working) -> None:
    result = working.result
    if result.LWA_from_bands is not None:
        working.given("Ck", lambda level: None if level.channel == "A" else a_weighting(level.channel), "dB")
        powers = result.band_powers().items()
        sums = [f"10^[0.1({Number(power, 2)} {_signed(a_weighting(band))})]" for band, power in powers]
        numbers = working.words.formula(f"10 lg({terms(sums)})")
        formula = "10 lg Σ 10^[0.1({LW} + {Ck})]"
        if result.from_bands:
            working.derive("LWA", formula, result.LWA, numbers=numbers, judged=True)
        else:
            verdict = worst(result.levels[band].verdict for band in result.plan.bands)
            working.derive("check", formula, result.LWA_from_bands, numbers=numbers).verdict = verdict


def _signed(value: float) -> str:
    return f"{'−' if value < 0 else '+'} {Number(abs(value))}"


def _emission(working: Working) -> None:
    result = working.result
    if result.plan.emission_surface and result.plan.emission_area:
        geometry.emission_surface(working)
        power = "{LWA}" if result.from_bands else "{LW}"
        working.derive("LpA", power + " − 10 lg({Se}/{S0})", result.LpA_emission, judged=True)


def _uncertainty(working: Working) -> None:
    result = working.result
    if result.sigma is None:
        return
    working.given("sigma", result.sigma, "dB")
    working.given("sigma_operating", result.job.get("uncertainty.operating", 0), "dB")
    working.derive("U", "2*({sigma}^[2] + {sigma_operating}^[2])^[1/2]", result.uncertainty)
    if result.declaration:
        variance = "{sigma}^[2] + {sigma_operating}^[2]"
        formula = f"1.645*({variance})^[1/2]"
        if result.job.get("uncertainty.production") is not None:
            working.given("sigma_production", result.job.get("uncertainty.production"), "dB")
            formula = f"1.5*({variance} + {{sigma_production}}^[2])^[1/2]"
        working.derive("K", formula, result.declared_uncertainty)
