"""Predictions and designs as plain data: the JSON of the commands. Its keys are a promise."""

from collections.abc import Iterable
from typing import Any

from lwmeter.records.as_json import hundredths
from lwmeter.substation.assessment.receiver_levels import Outcome, Prediction, Share, Verdict
from lwmeter.substation.model import annex_d, spectra
from lwmeter.substation.model.equipment import Equipment
from lwmeter.substation.model.site import HOURS, ISO
from lwmeter.substation.model.spectra import Array, by_octave
from lwmeter.substation.output import wording
from lwmeter.substation.treatment.barrier_search import Design
from lwmeter.substation.treatment.needs import Need

Json = dict[str, Any]


def of_prediction(prediction: Prediction) -> Json:
    sides = [_receiver(prediction, outcome) for outcome in prediction.boundary]
    worst = sides[prediction.boundary.index(prediction.worst_side)] if sides else None
    method = prediction.site.method
    return {
        "passes": prediction.passes,
        "model": method.model,
        "ground_method": method.ground_method if method.model == ISO else None,
        "reflections": method.reflections,
        "additions": prediction.site.additions,
        "receivers": [_receiver(prediction, one) for one in prediction.outcomes if not one.receiver.side],
        "boundary": worst and {"worst": worst, "sides": sides},
        "notes": [{"code": note.code, "message": wording.note(note)} for note in prediction.notes()],
    }


def of_design(design: Design) -> Json:
    passes = design.after.passes
    culprit = None if passes else design.culprit
    return {
        "barriers": design.names,
        "height": design.height if passes else None,
        "failing_receiver": None if passes else design.after.decisive.receiver.name,
        "source_to_blame": culprit and culprit.source.name,
        "before": of_prediction(design.before),
        "after": of_prediction(design.after),
    }


def of_need(need: Need) -> Json:
    return {
        "name": need.verdict.receiver.name,
        "period": need.verdict.period,
        "limit": need.verdict.limit,
        "passes": need.verdict.passes,
        "A": hundredths(need.weighted),
        **{name: by_octave(values) for name, values in need.rows().items()},
        "entries": {family: [entry.id for entry in entries] for family, entries in need.met_by().items()},
        "treatments": [
            {
                "sources": [share.source.name for share in treatment.shares],
                "measures": [
                    {
                        "measure": one.code,
                        "message": wording.measure(one),
                        "gain": hundredths(one.gain),
                        "entries": [entry.id for entry in one.entries],
                    }
                    for one in treatment.measures
                ],
            }
            for treatment in need.treatments
        ],
    }


def of_equipment(name: str, typical: Equipment) -> Json:
    return {
        "id": name,
        "LpA": typical.LpA,
        "LWA": typical.LWA,
        "LW": _levels(typical.power),
        "size": typical.size,
    }


def of_entry(entry: annex_d.Entry) -> Json:
    return {
        "id": entry.id,
        "family": entry.family,
        "name": entry.name(),
        "mass": entry.mass,
        "printed": by_octave(entry.printed),
        "bands": by_octave(entry.bands),
        "mean": entry.mean,
        "rating": entry.rating,
        "disagrees": entry.disagrees,
    }


def _levels(energies: Array) -> dict[str, float | None]:
    return by_octave(map(spectra.level, energies))


def _receiver(prediction: Prediction, outcome: Outcome) -> Json:
    receiver, decisive = outcome.receiver, outcome.decisive
    floors = [
        {"floor": floor + 1, **_point(outcome, floor, [outcome.verdict(period, floor) for period in HOURS])}
        for floor in range(receiver.floors if receiver.floors > 1 else 0)
    ]
    return {
        "name": receiver.name,
        "kind": receiver.kind,
        "zone": receiver.zone,
        **_point(outcome, decisive.point, outcome.worst.values()),
        "floors": floors,
        "sources": [_share(prediction, share, decisive) for share in outcome.ranking(decisive)],
    }


def _point(outcome: Outcome, point: int, verdicts: Iterable[Verdict]) -> Json:
    bands = outcome.bands(point)
    return {
        "at": _place(outcome.receiver.points[:, point]),
        "bands": _levels(bands),
        "LA": hundredths(spectra.a_level(bands)),
        **{verdict.period: _verdict(verdict) for verdict in verdicts},
    }


def _place(point: Array) -> list[float | None]:
    return [hundredths(float(coordinate)) for coordinate in point]


def _verdict(verdict: Verdict) -> Json:
    return {
        "at": _place(verdict.receiver.points[:, verdict.point]),
        "contribution": hundredths(verdict.contribution),
        "background": verdict.background,
        "level": hundredths(verdict.level),
        "increase": hundredths(verdict.increase),
        "limit": verdict.limit,
        "margin": hundredths(verdict.margin),
        "passes": verdict.passes,
    }


def _share(prediction: Prediction, share: Share, verdict: Verdict) -> Json:
    return {
        "name": share.source.name,
        "LA": hundredths(spectra.a_level(share.bands)),
        **{period: hundredths(spectra.a_level(share.average(period))) for period in HOURS},
        "bands": _levels(share.bands),
        "LW": _levels(share.source.power),
        **{name: by_octave(term) for name, term in prediction.terms(share, verdict).items()},
        "reflected": [
            {"surfaces": one.surfaces, "LA": hundredths(spectra.a_level(one.bands))}
            for one in prediction.reflections(share, verdict)
        ],
    }
