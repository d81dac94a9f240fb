"""The lowest height of a barrier at which every receiver passes."""

import re
from dataclasses import dataclass, replace

from lwmeter.errors import UserError
from lwmeter.readers.problems import choices, quoted
from lwmeter.substation.assessment.receiver_levels import Prediction, Share
from lwmeter.substation.model.site import BOUNDARY_WALL, Site
from lwmeter.substation.propagation.attenuation import Progress

_STEPS_PER_METRE = 10
_SIDE = re.compile(rf"{BOUNDARY_WALL} \d+")


@dataclass(frozen=True)
class Design:
    names: list[str]
    height: float  # the lowest that passes, or else the highest that was tried
    before: Prediction
    after: Prediction

    @property
    def culprit(self) -> Share | None:
        """Where no height passes: the loudest source at the worst receiver. None if it is the background."""
        outcome = self.after.decisive
        return None if outcome.decisive.allowed is None else outcome.ranking(outcome.decisive)[0]


def lowest(site: Site, names: list[str], highest: float, progress: Progress | None = None) -> Design:
    """The named barriers rise together. With no names, the planned ones do, or the only one.

    Every step is tried from the ground up. Halving the range would not do: a higher barrier also reflects
    more, and lifts the boundary's microphones, so it can be the louder.
    """
    names = _chosen(site, names)
    before = Prediction(site)
    watched: list[tuple[int, int]] = []
    steps = round(highest * _STEPS_PER_METRE) + 1
    for step in range(steps):
        if progress:
            progress(step / steps)
        height = step / _STEPS_PER_METRE
        trial = site.with_height(names, height)
        # The points that failed last time are few, and nearly always settle the next step too.
        receivers = trial.all_receivers()
        suspects = [
            replace(receivers[index], points=receivers[index].points[:, [point]]) for index, point in watched
        ]
        if suspects and not Prediction(trial, suspects).passes:
            continue
        after = Prediction(trial)
        if after.passes:
            return Design(names, height, before, after)
        watched = [(index, one.decisive.point) for index, one in enumerate(after.outcomes) if not one.passes]
    return Design(names, height, before, Prediction(trial))


def _chosen(site: Site, names: list[str]) -> list[str]:
    known = list(dict.fromkeys(barrier.name for barrier in site.barriers))
    if not known:
        raise UserError(f'{site.path}: has no barrier. Add a [[barrier]] with height = "planned".')
    if BOUNDARY_WALL not in known and (sides := [name for name in known if _SIDE.fullmatch(name)]):
        names = [one for name in names for one in (sides if name == BOUNDARY_WALL else [name])]
    for name in names:
        if name not in known:
            raise UserError(f"{site.path}: has no barrier {quoted(name)}. {choices(name, known)}")
    planned = [barrier.name for barrier in site.barriers if not barrier.height]
    if not names and not planned and len(known) > 1:
        raise UserError(f"{site.path}: has several barriers. Name one or more of: {', '.join(known)}.")
    return list(dict.fromkeys(names or planned or known))
