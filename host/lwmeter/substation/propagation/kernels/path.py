"""From one point to the receiver: Lp = LW + Dc - Adiv - Aatm - Agr - Abar - Amisc (B.1, B.2).

Each term is kept as the factor by which it multiplies the energy.
"""

import math

from lwmeter.substation.propagation import ground
from lwmeter.substation.propagation.kernels import around, mirrors, over, regions, screening
from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.records import (
    AIR,
    AIR_STEP,
    BANDS,
    DIRECTION,
    DIVERGENCE,
    GROUND,
    SCATTERING,
    SCREENING,
    Record,
    Scene,
)

_NEAREST = 0.01  # m; keeps a map's point that falls on a source finite

_by_mean_height, _by_regions = kernel(ground.by_mean_height), kernel(ground.by_regions)


@kernel
def follow(scene: Scene, work: Record, image: Record, x: float, y: float, z: float, share: float) -> bool:
    """Sets `work.factors` for a `share` of a source's power at x, y, z. False if no mirror shows it."""
    if mirrors.trace(scene.mirrors, work, image, x, y, 0.0) == mirrors.MISSED:
        return False
    settings, source = scene.settings[0], scene.sources[image.source]
    plan = work.s[work.legs]
    direct = max(over.distance(plan, work.receiver_z - z), _NEAREST)
    work.string, work.string_z[0], work.string_s[1], work.string_z[1] = 2, z, plan, work.receiver_z
    if image.order and not mirrors.reflect(scene.mirrors, scene.panels, work, image, direct):
        return False

    over.survey_ground(scene, work, source.ground, z)
    hits = over.survey_walls(scene, work, image, z)
    width = straights = work.weight[1] = work.weight[2] = 0.0
    if work.tops:
        straights, strays, on_the_ground = over.stretch(work, z)
        if image.order:
            if not mirrors.reflect(scene.mirrors, scene.panels, work, image, direct):
                return False
        elif not on_the_ground:  # a hill has no ends (ISO/TR 17534-3, 5.8)
            around.stretch(scene, work, hits, z, strays)
        for top in range(work.tops):
            width = max(width, work.top_width[top])
    else:
        work.detour[0], work.between[0] = 0.0, 0.0

    _in_the_open(scene, work, image, z, direct, share)
    if settings.iso:
        screening.by_iso(work, straights, direct, width)
    elif work.tops:
        screening.by_annex_b(work)
    return True


@kernel
def _in_the_open(scene: Scene, work: Record, image: Record, z: float, direct: float, share: float) -> None:
    settings, source, plan = scene.settings[0], scene.sources[image.source], work.s[work.legs]
    height, receiver_height = max(z - source.ground, 0.0), work.receiver_z - work.receiver_ground
    spreading = share * 10**-1.1 / direct**2  # Formula B.3
    direction = source.gain
    if source.pattern >= 0:
        per_metre = plan / work.s[1]
        ahead = source.axis_x * (work.x[1] - work.x[0]) + source.axis_y * (work.y[1] - work.y[0])
        cosine = (ahead * per_metre + source.axis_z * (work.receiver_z - z)) / direct
        degrees = math.acos(min(max(cosine, -1.0), 1.0)) * (180 / math.pi)
        low, high = (
            scene.patterns[source.pattern, int(degrees)],
            scene.patterns[source.pattern, int(degrees) + 1],
        )
        direction = low * (high / low) ** (degrees - int(degrees))
    if source.doubled:  # DΩ of ISO 9613-2: the source and its image in the ground
        direction *= 1 + (plan**2 + (height - receiver_height) ** 2) / (
            plan**2 + (height + receiver_height) ** 2
        )

    steps = min(direct / AIR_STEP, len(scene.air) - 2.0)
    row = int(steps)
    for band in range(BANDS):
        near, far = scene.air[row, band], scene.air[row + 1, band]
        work.factors[DIVERGENCE, band] = spreading * work.kept[band] if image.order else spreading
        work.factors[DIRECTION, band] = direction
        work.factors[AIR, band] = near + (steps - row) * (far - near)
        work.factors[SCREENING, band] = work.factors[SCATTERING, band] = 1.0

    work.soft[0] = work.soft[1] = work.soft[2] = work.soft[3] = settings.ground
    if len(scene.regions):
        regions.survey(scene, work, z, direct)
    work.effort += 20
    if settings.general:
        work.effort += 40
        _by_regions(work.factors[GROUND], height, receiver_height, plan, work.soft)
    else:
        factor = 1.0
        if settings.iso or work.soft[3]:
            factor = _by_mean_height(over.mean_height(work, z), direct, work.soft[3], settings.iso != 0)
        for band in range(BANDS):
            work.factors[GROUND, band] = factor
