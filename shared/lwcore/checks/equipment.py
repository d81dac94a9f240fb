"""The instruments and their certificates."""

from lwcore import reference
from lwcore.findings import INVALID
from lwcore.requirements import MET, TESTER

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lwcore.requirements import Test

_DEVICES = ("instrument", "microphone", "analyser", "calibrator", "reference_source")


def factory_test(test: "Test", *, grade: int) -> str | None:
    """A worse class than `grade` does for a factory test only."""
    if test.job.get("instrument.class", grade) <= grade:
        return None
    if test.job.get("answers.factory_test") is None:
        test.says("class-for-factory", test.severity, test.job.get("instrument.class"), grade)
    return TESTER


def verified(test: "Test", *, months: int) -> str:
    """Meter and calibrator were verified within so many months, and no certificate has run out."""
    job = test.job
    today = _day(job.get("test.date") or job.get("measurement.started"))
    for device in _DEVICES:
        if device == "reference_source" and not test.plan.placements:
            continue
        since, until = (job.get(f"{device}.{key}") for key in ("calibrated_on", "valid_until"))
        start, end = _day(since), _day(until)
        if (
            (since and not start)
            or (until and not end)
            or (not today and job.get("test.date") and (start or end))
        ):
            test.lacks("date-unreadable", subject=device)
        elif today and (start or end):
            # A reference source keeps its calibration for years, so only its certificate can say.
            stale = start and device != "reference_source" and (start[0] + months, start[1]) < today
            if (end and end < today) or (stale and (not end or test.clause)):
                test.breaks("calibration-expired", subject=device)
        elif not (start or end) and device in ("instrument", "calibrator"):
            test.wants(device + ".calibrated_on")
    return test.wants("test.date") if not today else test.wants() if test.lacking else MET


def reference_calibrated(test: "Test") -> str | None:
    """Each channel of the result needs the reference source's known level."""
    plan = test.plan
    if not plan.placements:
        return None
    known = reference.calibrated(test.job, plan.filters)
    # A comparison can go by its bands alone. A K2 is needed for the A-level too.
    with_a = plan.reads_a if plan.correction else not plan.bands
    for channel in ("A",) * with_a + plan.bands:
        if channel not in known:
            test.lacks("reference-uncalibrated", severity=INVALID, channel=channel)
    return MET


def _day(text: object) -> tuple[int, int] | None:
    """The month since the year 0, and the day. Only a date that begins with its year is safe to read."""
    digits = "".join(c if "0" <= c <= "9" else " " for c in str(text or "")).split()
    if digits and len(digits[0]) == 8:
        digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    if len(digits) < 3 or len(digits[0]) != 4:
        return None
    year, month, day = (int(part) for part in digits[:3])
    return (12 * year + month, day) if 1 <= month <= 12 and 1 <= day <= 31 else None
