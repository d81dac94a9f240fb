"""Every source and image at some receivers, with less care for those that cannot matter there."""

from lwmeter.substation.model.spectra import Array
from lwmeter.substation.propagation.kernels import mirrors, surfaces
from lwmeter.substation.propagation.kernels.jit import kernel
from lwmeter.substation.propagation.kernels.screening import WAVES
from lwmeter.substation.propagation.records import BANDS, PERIODS, Record, Records, Scene

# At most so much of the A-weighted energy that has arrived, an image is ...
_SLIGHT = 0.15  # not split along its width for the obstacles' sake
_FAINT = 0.02  # not split for their sake at all
_NEGLIGIBLE = 0.002  # left out, until all that is left out comes to
_ALL_LEFT_OUT = 0.01  # 0.04 dB


@kernel
def arriving(
    scene: Scene,
    work: Record,
    images: Records,
    places: Array,
    skipped: Records,
    theirs: Array,
    sums: Array,
    tied: Records,
) -> None:
    """Adds to `sums`, which is places × slots × (1 or `FACTORS`) × octaves, for a power of 1 in each octave.

    A place is x, y, z and the ground's elevation. For a map, only the total A-level need be right.
    Then `skipped` has the sources to leave out at each place, and `theirs` their energy by period.
    `tied` is places × sources, and is set where a path meets an edge exactly.
    """
    thrifty = len(skipped) > 0
    for place in range(len(places)):
        work.receiver_x, work.receiver_y = places[place, 0], places[place, 1]
        work.receiver_z, work.receiver_ground = places[place, 2], places[place, 3]
        for period in range(PERIODS):
            work.total[period], work.left_out[period] = theirs[place, period] if thrifty else 0.0, 0.0
        work.effort += len(images) / 2
        for index in range(len(images)):
            image, state = images[index], surfaces.UNSEEN
            if thrifty and skipped[place, image.source]:
                continue
            if image.order and not mirrors.may_show(
                scene.mirrors[image.mirrors[image.order - 1]], work, image
            ):
                continue
            if thrifty and (image.order or image.radius):
                weight = _weight(scene, work, image)
                if weight < 0:
                    continue
                state = (
                    surfaces.SETTLED if weight < _FAINT else surfaces.LAYERED if weight < _SLIGHT else state
                )
            work.tied = 0
            surfaces.radiate(scene, work, image, state, sums[place, image.slot])
            if work.tied:
                tied[place, image.source] = 1


@kernel
def _weight(scene: Scene, work: Record, image: Record) -> float:
    """The most that an image can bring, as a share of what has arrived. Negative if it is to be left out."""
    source, lowest = scene.sources[image.source], 0.0
    if image.order:
        if mirrors.trace(scene.mirrors, work, image, source.x, source.y, image.radius) == mirrors.MISSED:
            return -1.0
        for at in range(1, work.legs):
            mirror, s = scene.mirrors[image.mirrors[at - 1]], work.s[at]
            size = min(mirror.tallest, mirror.length * (work.facing[at] + image.radius / s))
            lowest = max(lowest, mirrors.needed_area(work, at) * (1 - image.radius / s) / size**2)
    away = ((work.receiver_x - image.x) ** 2 + (work.receiver_y - image.y) ** 2) ** 0.5
    # The ground doubles the energy, and the general method of ISO 9613-2 may double it again.
    gain = (
        source.gain * (4 if scene.settings[0].general else 2) * 10**-1.1 / max(away - image.radius, 0.01) ** 2
    )
    weight, allowed = 0.0, True
    for period in range(PERIODS):
        most = 0.0
        for band in range(BANDS):
            most += source.weights[period, band] * (WAVES[band] > lowest)
        work.kept[period] = most = most * gain
        weight = max(weight, most / max(work.total[period], 1e-200))
        allowed &= work.left_out[period] + most <= _ALL_LEFT_OUT * work.total[period]
    if weight >= _NEGLIGIBLE or not allowed:
        return weight
    for period in range(PERIODS):
        work.left_out[period] += work.kept[period]
    return -1.0
