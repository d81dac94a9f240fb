"""Which row of a plan each measurement belongs to. Time gives the order, and levels show the backgrounds."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from dataclasses import dataclass
from itertools import accumulate
from typing import NamedTuple

from lwcore import methods
from lwcore.inputs.job import Job, JobError
from lwcore.inputs.readings import background_of
from lwcore.plans.plan import Plan
from lwmeter.errors import UserError
from lwmeter.readers.exports.record import Record

ORDERS = ("background-first", "background-last", "alternating", "alternating-source-first")

_QUIETER = 3.0  # dB by which each background must lie under its machine, for the levels to tell the order
_DAY = range(6, 22)  # hours, as in GB 12348


class Slot(NamedTuple):
    """A row of the sheet, in the order of `Reading.key`."""

    kind: str
    placement: int
    period: str
    position: int

    @property
    def is_background(self) -> bool:
        return "background" in self.kind

    @property
    def background(self) -> "Slot":
        return self._replace(kind=background_of(self.kind), placement=0)


@dataclass
class Allocation:
    rows: list[tuple[Slot, Record]]  # in order of time
    order: str  # one of ORDERS; empty where no background is among them, or nothing else
    margin: float | None  # dB, of the machine over its background where that is least


def slots(plan: Plan) -> list[Slot]:
    return [
        Slot(series.kind, series.placement, series.period, place.number)
        for series in plan.in_order()
        for place in series.positions
    ]


def allocate(
    plan: Plan, records: Sequence[Record], taken: set[Slot], order: str | None, kind: str | None
) -> Allocation | None:
    """None if the rows that are not `taken` are too few. `order` and `kind` overrule the levels."""
    periods = list(dict.fromkeys(series.period for series in plan.series))
    parts = []
    for period in periods:
        if own := [record for record in records if len(periods) == 1 or _period_of(record) == period]:
            if (part := _allocate_period(plan, own, taken, period, order, kind)) is None:
                return None
            parts.append(part)
    margin = min((part.margin for part in parts if part.margin is not None), default=None)
    rows = sorted(
        (row for part in parts for row in part.rows), key=lambda row: list(map(id, records)).index(id(row[1]))
    )
    return Allocation(rows, parts[0].order if len({part.order for part in parts}) == 1 else "", margin)


def _period_of(record: Record) -> str:
    if record.start is None:
        raise UserError(
            f'{record.file}: has no time to tell day from night. Name it in the sheet\'s column "file".'
        )
    return "day" if record.start.hour in _DAY else "night"


def _allocate_period(
    plan: Plan, records: Sequence[Record], taken: set[Slot], period: str, order: str | None, kind: str | None
) -> Allocation | None:
    for extended in _with_more_positions(plan):
        free = [slot for slot in slots(extended) if slot.period == period and slot not in taken]
        machine = [slot for slot in free if not slot.is_background]
        needed = [slot for slot in free if slot.is_background]
        # A method that needs only a few backgrounds takes one at every position as well.
        everywhere = [
            slot.background
            for slot in slots(extended)
            if slot.period == period and not slot.is_background and slot.kind != "reference"
        ]
        everywhere = [slot for slot in everywhere if slot not in taken]
        if kind:
            pools = ([slot for slot in pool if slot.kind == kind] for pool in (free, everywhere))
            fitting = [_allocation(pool, records, "") for pool in pools if len(pool) >= len(records)][:1]
        else:
            fitting = [
                _allocation(rows, records, name)
                for name, rows in _arrangements(machine, needed, everywhere, len(records))
                if order in (None, name)
            ]
        if extended is not plan:  # additional positions are measured all or none
            fitting = [one for one in fitting if set(machine) <= {slot for slot, _ in one.rows}]
        if found := _likeliest(fitting, records, free, forced=bool(order or kind)):
            return found
        fits = len(records) == len(machine) or (extended is plan and len(records) < len(machine))
        if fits and not (needed or order or kind):
            return _allocation(machine, records, "")
        if fitting and extended is plan and len(records) <= len(free):
            raise UserError(
                f"The levels of these {len(records)} measurements do not show which are the background. "
                "Give their order with --order, or if all are of one kind, say so: --kind source."
            )
    return None


def _with_more_positions(plan: Plan) -> Iterator[Plan]:
    """The plan, then the same with each tier of the standard's additional positions."""
    yield plan
    for count in list(accumulate(map(len, plan.surface.tiers)))[1:]:
        job = Job(deepcopy(plan.job.data))
        job.set("surface.positions", count)
        try:
            yield methods.plan(job)
        except JobError:
            return


def _arrangements(
    machine: list[Slot], needed: list[Slot], everywhere: list[Slot], count: int
) -> Iterator[tuple[str, list[Slot]]]:
    """Each way in which `count` measurements may have been taken."""
    for quiet in range(1, count):
        beside = [slot.background for slot in machine[:quiet] if slot.background in everywhere]
        backgrounds = needed[:quiet] if quiet <= len(needed) else beside
        if len(backgrounds) == quiet and count - quiet <= len(machine):
            yield "background-first", backgrounds + machine[: count - quiet]
            yield "background-last", machine[: count - quiet] + backgrounds
    for name, step in (("alternating", 1), ("alternating-source-first", -1)):
        pairs = (
            [slot.background, slot][::step]
            if slot.background in everywhere and slot.kind != "reference"
            else [slot]
            for slot in machine
        )
        rows = [slot for pair in pairs for slot in pair]
        if 2 < count <= len(rows) and everywhere:
            yield name, rows[:count]


def _allocation(rows: Sequence[Slot], records: Sequence[Record], order: str) -> Allocation:
    levels = {slot: record.LAeq for slot, record in zip(rows, records, strict=False)}
    quiet = {slot: level for slot, level in levels.items() if slot.is_background}
    loud = {slot: level for slot, level in levels.items() if not slot.is_background}
    margins = []
    if quiet and loud:  # each is held against its partner, or where it has none, against the nearest in level
        partnered = {slot.background for slot in loud}
        margins += [level - quiet.get(slot.background, max(quiet.values())) for slot, level in loud.items()]
        margins += [min(loud.values()) - level for slot, level in quiet.items() if slot not in partnered]
    return Allocation(list(zip(rows, records, strict=False)), order, min(margins, default=None))


def _likeliest(
    fitting: list[Allocation], records: Sequence[Record], free: list[Slot], *, forced: bool
) -> Allocation | None:
    best = max(fitting, key=lambda one: one.margin or 0, default=None)
    if best and (best.margin or 0) >= _QUIETER:
        return best
    whole = (one for one in fitting if set(free) <= {slot for slot, _ in one.rows})
    if forced:
        return next(whole, best)
    # A loud background, and as many as the plan has rows: its own order, unless the levels speak against it.
    planned = next(whole, None) if len(records) == len(free) else None
    return best if planned and best and (best.margin or 0) > max(0, planned.margin or 0) + 1 else planned
