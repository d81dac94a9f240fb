"""From the findings to the verdict, and from there to a pass, a verification and a declaration."""

import math

from lwcore.acoustics.bands import covers_range
from lwcore.acoustics.levels import a_weighted, energy, rounded, tenths
from lwcore.findings import INVALID, UPPER_BOUND, worst
from lwcore.judging import spectrum

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.findings import Finding
    from lwcore.judging.result import Result

# The A-level has a margin and a K2 of its own. It fails with its bands only if those hold most of it.
_JUDGED_IN_A = ("background-close", "k2-high", "outer-diffuse")
# These it has not. They void it unless the bands that fail are negligible.
_OF_THE_ROOM = ("room-test",)


def conclude(result: "Result") -> None:
    findings = result.findings
    codes = [finding.code for finding in findings]
    # The missing reading may be the lost record, however optional it is.
    if "session-damaged" in codes and "missing-reading" in codes:
        findings.add("session-record-lost", INVALID, "")
    if not result.from_bands:
        for finding in list(findings):
            if finding.bands and finding.severity in (UPPER_BOUND, INVALID):
                _carry_over(result, finding)
    for level in result.each_level():
        level.verdict = findings.verdict(level.channel)
    if result.has_figures:
        result.verdict = worst(finding.severity for finding in findings if _is_decisive(result, finding))
    if result.sigma is not None:
        result.uncertainty = 2 * _total(result, result.sigma)
    _declare(result)
    for name in ("LWA", "LpA"):
        if result.job.get("limit." + name) is not None:
            result.comparisons.append(result.compared("limit." + name, result.job.get("limit." + name)))
    for name in ("LWA", "LpA"):
        if result.job.get("declared." + name) is not None:
            most = result.job.get("declared." + name) + result.job.need("declared.K" + name[1:])
            result.comparisons.append(result.compared("declared." + name, most))


def _is_decisive(result: "Result", finding: "Finding") -> bool:
    if not finding.channels:
        return True
    return bool(finding.bands) and not finding.alone if result.from_bands else not finding.bands


def _carry_over(result: "Result", finding: "Finding") -> None:
    """What fails in every band, or in the bands that carry the A-level, fails for the A-level too."""
    bands = spectrum.as_read(result, result.plan.bands)
    if finding.code not in _JUDGED_IN_A + _OF_THE_ROOM or not bands:
        return
    key = finding.key[:3]
    if any(other.key[:3] == key and not other.bands for other in result.findings):
        return
    total = max(a_weighted(bands), spectrum.as_read(result, ("A",))["A"])
    share = energy(a_weighted({band: bands[band] for band in finding.bands}) - total)
    if len(finding.bands) == len(bands) and covers_range(result.plan.bands):
        share = 1
    most = 0.5 if finding.code in _JUDGED_IN_A else 1 - energy(-spectrum.NEGLIGIBLE)
    if tenths(100 * share) >= tenths(100 * most):
        result.findings.add("bands-carry", finding.severity, finding.clause, round(100 * share), channel="A")


def _total(result: "Result", sigma: float) -> float:
    """The method's standard deviation, with that of the machine's operation and mounting."""
    return math.sqrt(sigma**2 + result.job.get("uncertainty.operating", 0) ** 2)


def _declare(result: "Result") -> None:
    """ISO 4871's dual numbers. K = 1.645 σ for one machine, and 1.5 √(σ² + σP²) for a series."""
    if result.sigma is None or result.earned(under=True) is None:
        return
    sigma, production = _total(result, result.sigma), result.job.get("uncertainty.production")
    k = 1.645 * sigma if production is None else 1.5 * math.sqrt(sigma**2 + production**2)
    result.declared_uncertainty, result.declaration = k, {}
    for name, level in (("LWA", result.LWA), ("LpA", result.LpA_emission)):
        if level is not None:
            result.declaration[name] = int(rounded(level, 0))
            result.declaration["K" + name[1:]] = int(rounded(k, 0))
