"""The certificates of the instruments and of the reference source."""

from lwcore.findings import INVALID, WARNING
from lwcore.inputs.reference_source import calibrated
from lwcore.judging.outcome import Outcome
from lwcore.judging.requirement import CERTIFICATES, Evidence, Requirement
from lwcore.judging.terms import UNBREAKABLE

_DEVICES = ("instrument", "microphone", "analyser", "calibrator")


class Verified(Requirement):
    name, topic, unshown = "verified", CERTIFICATES, WARNING
    months: int

    def examine(self, test: Evidence) -> Outcome:
        """Only a date that cannot be read warns, and not a missing one"""
        job, outcome = test.job, Outcome(self)
        today = _day(job.get("test.date") or job.get("measurement.started"))
        for device in _DEVICES + ("reference_source",) * bool(test.plan.placements):
            since, until = job.get(device + ".calibrated_on"), job.get(device + ".valid_until")
            start, end = _day(since), _day(until)
            undated = not today and job.get("test.date") and (start or end)
            if (since and not start) or (until and not end) or undated:
                outcome.lacks("date-unreadable", subject=device)
            elif today and (start or end):
                # A reference source keeps its calibration for years, so only its certificate can say.
                stale = start and device != "reference_source" and (start[0] + self.months, start[1]) < today
                if (end and end < today) or (stale and (self.demanded or not end)):
                    outcome.breaks("calibration-expired", subject=device)
            elif not (start or end) and device in ("instrument", "calibrator"):
                outcome.wants(device + ".calibrated_on")
        return outcome.met() if today else outcome.wants("test.date")


class ReferenceCalibrated(Requirement):
    name, topic, severity, unshown = "reference_calibrated", CERTIFICATES, UNBREAKABLE, INVALID

    def applies(self, test: Evidence) -> object:
        """With a reference source"""
        return test.plan.placements

    def examine(self, test: Evidence) -> Outcome:
        plan, outcome = test.plan, Outcome(self).met()
        known = calibrated(test.job, plan.filters)
        # A comparison can go by its bands alone. A K2 is needed for the A-level too.
        with_a = plan.reads_a if plan.correction else not plan.bands
        for channel in ("A",) * with_a + plan.bands:
            if channel not in known:
                outcome.lacks("reference-uncalibrated", channel=channel)
        return outcome


def _day(text: object) -> tuple[int, int] | None:
    """The month since the year 0, and the day. Only a date that begins with its year is safe to read."""
    digits = "".join(c if "0" <= c <= "9" else " " for c in str(text or "")).split()
    if digits and len(digits[0]) == 8:
        digits = [digits[0][:4], digits[0][4:6], digits[0][6:]]
    if len(digits) < 3 or len(digits[0]) != 4:
        return None
    year, month, day = (int(part) for part in digits[:3])
    return (12 * year + month, day) if 1 <= month <= 12 and 1 <= day <= 31 else None
