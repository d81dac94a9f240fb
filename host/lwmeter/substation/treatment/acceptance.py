"""The insertion loss of a barrier, an enclosure or a silencer, against the contract (3.8, 10.2, 10.4.1)."""

from dataclasses import dataclass, field
from typing import Any

from lwcore.acoustics.background import Formula
from lwcore.acoustics.levels import tenths
from lwcore.findings import INVALID, UPPER_BOUND, VALID
from lwcore.standards.gb12348.points import Point, points_of
from lwmeter.errors import UserError
from lwmeter.readers.problems import choices, quoted
from lwmeter.records.as_json import hundredths
from lwmeter.records.comparison import Change, Comparison, Figure
from lwmeter.records.measurement import Measurement

_BACKGROUND = Formula(least=3, most=10)
# What the loss is, by the verdicts before and after.
_BOUNDS = {(VALID, VALID): "exact", (VALID, UPPER_BOUND): "at-least", (UPPER_BOUND, VALID): "at-most"}


@dataclass(frozen=True)
class Loss:
    name: str
    change: Change
    drift: float = 0  # by how much the source itself grew louder, as a reference point shows

    @property
    def value(self) -> float | None:
        return None if self.change.difference is None else self.drift - self.change.difference

    @property
    def bound(self) -> str:
        return _BOUNDS.get((self.change.first.verdict, self.change.second.verdict), "unknown")

    def meets(self, contracted: float | None) -> bool | None:
        """None if the measurements cannot tell."""
        if contracted is None or self.value is None:
            return None
        enough = tenths(self.value) >= tenths(contracted)
        return enough if self.bound in ("exact", "at-least" if enough else "at-most") else None


@dataclass(frozen=True)
class Acceptance:
    losses: list[Loss]  # A-weighted: these are judged
    contracted: float | None
    bands: list[Loss] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def passes(self) -> bool | None:
        verdicts = [loss.meets(self.contracted) for loss in self.losses]
        return False if False in verdicts else None if None in verdicts else True

    @property
    def invalid(self) -> bool:
        return any(side.verdict == INVALID for loss in self.losses for side in loss.change)

    def as_json(self) -> dict[str, Any]:
        return {
            "contracted": self.contracted,
            "passes": self.passes,
            "losses": [
                {"name": loss.name, **_as_json(loss), "passes": loss.meets(self.contracted)}
                for loss in self.losses
            ],
            "bands": {loss.name: _as_json(loss) for loss in self.bands},
            "notes": self.notes,
        }


def _as_json(loss: Loss) -> dict[str, Any]:
    before, after = (hundredths(side.level) for side in loss.change)
    return {"before": before, "after": after, "loss": hundredths(loss.value), "bound": loss.bound}


def of_levels(before: float, after: float, background: float | None, contracted: float | None) -> Acceptance:
    """Two A-levels at one point."""

    def corrected(level: float) -> Figure:
        if background is None:
            return Figure(level)
        margin = level - background
        masked = tenths(margin) < 10 * _BACKGROUND.least
        return Figure(level - _BACKGROUND.correction(margin), UPPER_BOUND if masked else VALID)

    return Acceptance([Loss("LpA", Change(corrected(before), corrected(after)))], contracted)


def of_tests(
    before: Measurement, after: Measurement, contracted: float | None, reference: str | None, maximum: bool
) -> Acceptance:
    """Two surveys point by point, or two sound power tests of one machine."""
    compared = Comparison(before, after)
    notes = list(compared.notes)
    notes += [f"{test.path} is invalid." for test in (before, after) if test.result().verdict == INVALID]
    if compared.points:
        losses = _at_points(before, after, reference, maximum, notes)
        return Acceptance(losses, contracted, notes=notes)
    if reference or maximum:
        raise UserError(f"{before.path}: only a survey by gb12348 has a reference point and maximum levels.")
    totals = [Loss(name, change) for name, change in compared.totals.items() if change.difference is not None]
    if not totals:
        raise UserError(f"{before.path} and {after.path} have no A-weighted level in common.")
    return Acceptance(totals[:1], contracted, [Loss(*band) for band in compared.bands.items()], notes)


def _at_points(
    before: Measurement, after: Measurement, reference: str | None, maximum: bool, notes: list[str]
) -> list[Loss]:
    first, second = (
        {(p.position.number, p.period): p for p in points_of(test.result())} for test in (before, after)
    )
    changes = {
        key: Change(_figure(before, first[key], maximum), _figure(after, second[key], maximum))
        for key in first
        if key in second
    }
    names = {number: point.position.name or str(number) for (number, _), point in first.items()}
    control = _number_of(reference, names, before) if reference else None
    if len(changes) < max(len(first), len(second)):
        notes.append("Readings that only one of the surveys has are left out.")
    if not maximum and any(points[key].background is None for points in (first, second) for key in changes):
        notes.append("Readings with no background are taken as measured, which can understate the loss.")
    losses = []
    for (number, period), change in changes.items():
        drift = changes.get((control, period), Change(Figure(), Figure())).difference if control else 0
        if drift is None:
            raise UserError(f"{before.path} and {after.path}: both need the reference point by {period}.")
        if number != control:
            losses.append(Loss(f"{names[number]}, {period}", change, drift))
    if all(loss.value is None for loss in losses):
        raise UserError(f"{before.path} and {after.path} have no point in common with such a level.")
    return losses


def _number_of(reference: str, names: dict[int, str], test: Measurement) -> int:
    for number, name in names.items():
        if reference in (name, str(number)):
            return number
    raise UserError(f"{test.path}: has no point {quoted(reference)}. {choices(reference, names.values())}")


def _figure(test: Measurement, point: Point, maximum: bool) -> Figure:
    masked = not maximum and point.background is not None and point.correction is None
    verdict = INVALID if test.result().verdict == INVALID else UPPER_BOUND if masked else VALID
    return Figure(point.maximum if maximum else point.level, verdict)
