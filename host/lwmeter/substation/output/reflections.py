"""The reflections that matter at a receiver, so that a planner sees which wall to line."""

from typing import NamedTuple

from lwmeter.substation.assessment.receiver_levels import Outcome, Prediction
from lwmeter.substation.model import spectra
from lwmeter.substation.model.spectra import A_WEIGHTS
from lwmeter.substation.output import wording

_MOST = 6
_NOTABLE = 1  # % of the station's noise


class Line(NamedTuple):
    source: str
    surfaces: str
    level: float | None  # A-weighted, while the source runs
    percent: float  # of the station's noise in the period that decides


def strongest(prediction: Prediction, outcome: Outcome, language: str = "en") -> list[Line]:
    verdict, lines = outcome.decisive, []
    for share in outcome.ranking(verdict):
        if (percent := share.percent_of(verdict)) < _NOTABLE:
            break
        lines += [
            Line(
                wording.source(share.source, language),
                " → ".join(wording.barrier(name, language) for name in one.surfaces),
                spectra.a_level(one.bands),
                percent * float(A_WEIGHTS @ one.bands / (A_WEIGHTS @ share.bands)),
            )
            for one in prediction.reflections(share, verdict)
        ]
    return sorted((line for line in lines if line.percent >= _NOTABLE), key=lambda line: -line.percent)[
        :_MOST
    ]
