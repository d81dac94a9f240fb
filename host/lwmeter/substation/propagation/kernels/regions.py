"""What a path passes over and through: patches of ground, foliage (B.2.5.1) and plant (B.2.5.2)."""

import math

import numpy as np

from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.kernels.over import ground_at
from lwmeter.substation.propagation.records import (
    BANDS,
    FOLIAGE,
    HAIR,
    ON_AN_EDGE,
    PATCH,
    ROOM,
    SCATTERING,
    Record,
    Scene,
)

_RAY_RADIUS = 5000.0  # m; sound that travels downwind curves over low things
_THIN_FOLIAGE = np.array([0.0, 0, 1, 1, 1, 1, 2, 3])  # Table B.4: dB for 10 m to 20 m
_FOLIAGE = np.array([0.02, 0.03, 0.04, 0.05, 0.06, 0.08, 0.09, 0.12])  # dB/m from there to 200 m
_PLANT = np.array([0, 0.015, 0.025, 0.025, 0.02, 0.02, 0.015, 0.015])  # Table B.5: dB/m
_MOST_BY_PLANT = 10.0  # dB


@kernel
def survey(scene: Scene, work: Record, z: float, direct: float) -> None:
    """Sets `work.soft` and the factor for Amisc.

    The way inside a region is the way up to each exit, less the way up to each entry.
    """
    plan, leaves, plant = work.s[work.legs], 0.0, 0.0
    # The regions of ISO 9613-2, 7.3.1, end at these s.
    source_ends = min(max(30 * (z - work.profile_z[0]), 1e-3), plan)
    middle_ends = max(plan - max(30 * (work.receiver_z - work.receiver_ground), 1e-3), 0.0)
    near_source = middle = near_receiver = whole = 0.0
    for index in range(len(scene.regions)):
        region = scene.regions[index]
        for leg in range(work.legs):
            count, inside = _borders(scene, work, region, leg), 0.0
            if not count:
                continue
            if region.kind == PATCH:
                for at in range(count):
                    s, change = work.hit_way[at], work.hit_share[at] * region.value
                    near_source += change * min(s, source_ends)
                    middle += change * min(max(s, source_ends), middle_ends)
                    near_receiver += change * max(s, middle_ends)
                    whole += change * s
                continue
            first, last = plan, 0.0
            for at in range(count):
                first, last = min(first, work.hit_way[at]), max(last, work.hit_way[at])
            start, end = ground_at(work, first), ground_at(work, last)
            slope = (end - start) / max(last - first, 1e-6)
            over = z - (start - slope * first + region.value)
            rises, falls = _above(over, work.receiver_z - z - slope * plan, plan)
            for at in range(count):
                share = work.hit_way[at] / plan
                inside += work.hit_share[at] * (share - min(max(falls, 0), share) + min(max(rises, 0), share))
            if region.kind == FOLIAGE:
                leaves += inside * direct
            else:
                plant += inside * direct
    usual = scene.settings[0].ground
    work.soft[0] = usual + near_source / source_ends
    work.soft[1] = usual + middle / max(middle_ends - source_ends, 1e-3)
    work.soft[2] = usual + near_receiver / (plan - middle_ends)
    work.soft[3] = usual + whole / plan
    _scatter(work, leaves + HAIR, plant)  # a belt drawn 20 m deep is 20 m deep


@kernel
def _borders(scene: Scene, work: Record, region: Record, leg: int) -> int:
    """Lists where a leg's endless line enters (-1) and leaves (+1) a region, each s held within the leg."""
    length = work.s[leg + 1] - work.s[leg]
    x, y = work.x[leg], work.y[leg]
    ux, uy = (work.x[leg + 1] - x) / length, (work.y[leg + 1] - y) / length
    ahead = ux * (region.x - x) + uy * (region.y - y)
    work.effort += 1
    if abs(ux * (region.y - y) - uy * (region.x - x)) > region.radius:
        return 0
    if ahead < -region.radius or ahead > length + region.radius:
        return 0
    work.effort += 8 + (region.last - region.first) / 2
    count, left, ahead = 0, 0.0, 0.0
    for corner in range(region.first, region.last):
        off_x, off_y = scene.corners[corner, 0] - x, scene.corners[corner, 1] - y
        was_left, was_ahead = left, ahead
        left, ahead = ux * off_y - uy * off_x - HAIR, ux * off_x + uy * off_y
        work.tied |= corner > region.first and max(abs(left), abs(was_left)) < ON_AN_EDGE
        if corner > region.first and (left > 0) != (was_left > 0) and count < ROOM:
            reached = was_ahead + (ahead - was_ahead) * was_left / (was_left - left)
            work.hit_way[count] = work.s[leg] + min(max(reached, 0.0), length)
            work.hit_share[count] = 1.0 if left > 0 else -1.0
            count += 1
    return count


@kernel
def _above(start: float, climb: float, plan: float) -> tuple[float, float]:
    """Between which shares t of its way a curved ray is above 0: start + climb·t + bulge·t(1 - t) > 0."""
    bulge = max(plan**2 / (2 * _RAY_RADIUS), 1e-6)
    summit = (climb + bulge) / (2 * bulge)
    half_width = math.sqrt(max(summit**2 + start / bulge, 0.0))
    return summit - half_width, summit + half_width


@kernel
def _scatter(work: Record, leaves: float, plant: float) -> None:
    if leaves < 10 and plant < 1e-6:
        return
    work.effort += 20
    for band in range(BANDS):
        loss = min(_PLANT[band] * plant, _MOST_BY_PLANT)
        if leaves >= 10:
            loss += _THIN_FOLIAGE[band] if leaves < 20 else _FOLIAGE[band] * min(leaves, 200.0)
        work.factors[SCATTERING, band] = math.exp(loss * (-math.log(10) / 10))
