"""Levels of recordings."""

import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lwmeter.audio.full_scale import FULL_SCALE_RANGE as FULL_SCALE_RANGE
from lwmeter.audio.full_scale import SAME, choose
from lwmeter.audio.full_scale import check_full_scale as check_full_scale
from lwmeter.audio.levels import Levels, Remark
from lwmeter.errors import UserError

if TYPE_CHECKING:
    from lwmeter.audio.wav import Recording

_LOUDEST = 194  # dB: the peak of one atmosphere


def analyze(
    path: Path,
    full_scale: float | None = None,
    bands: str = "octave",
    channel: int | None = None,
    engine: str = "float",
    *,
    where: str = "with --full-scale",
) -> Levels:
    """Sound pressure levels. `full_scale` is the peak level of full scale, and `channel` counts from 1.

    Without `full_scale` the file must state it, or else the error says `where` to give it.
    """
    from lwmeter.audio.wav import Recording

    recording = Recording.open(path, channel)
    stated = recording.stated_full_scales
    full_scale = choose(path, full_scale, stated, where)
    remarks = length_remarks(recording)
    if others := [each for each in stated if abs(each - full_scale) > SAME]:
        remarks += (Remark("recording-full-scale", full_scale, others[0]),)

    peak = recording.peak() if recording.source.floating else 0
    if peak <= 1:
        return replace(_measure(recording, bands, engine).shifted(full_scale), remarks=remarks)

    # Floats may pass 1, as pascals do. They are scaled to fit the meter's words.
    if (top := full_scale + 20 * math.log10(peak)) > _LOUDEST:
        raise UserError(
            f"{path}: its samples reach {peak:g}, which at a full scale of {full_scale:g} is {top:.0f} dB. "
            "The full scale is the level of a sample of 1: for pascals, 93.98 dB"
        )
    gain = 0.5 / peak
    levels = _measure(recording.amplified(gain), bands, engine).shifted(full_scale - 20 * math.log10(gain))
    return replace(levels, overload=any(True for _ in recording.flat_tops(peak)), remarks=remarks)


def length_remarks(recording: "Recording") -> tuple[Remark, ...]:
    length = recording.source.length
    return () if length == "right" else (Remark(f"recording-{length}", recording.seconds),)


def _measure(recording: "Recording", bands: str, engine: str) -> Levels:
    if engine == "meter":
        from lwmeter.audio import meter_engine

        return meter_engine.measure(recording.resampled(48_000), bands)
    from lwmeter.audio import float_engine

    return float_engine.measure(recording, bands)
