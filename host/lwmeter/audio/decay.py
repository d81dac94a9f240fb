"""The decays in a recording, found and fitted by the meter's own rules."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from lwcore.acoustics.reverberation.decays import STEP
from lwcore.acoustics.reverberation.envelope import Envelope
from lwcore.acoustics.reverberation.trigger import OVER, Trigger
from lwcore.formats.decay_record import decay_record
from lwmeter.audio import length_remarks
from lwmeter.audio.levels import Remark
from lwmeter.audio.wav import CLIPPED, Recording, Samples

_FAINTEST = 20  # dB under the loudest sound: what is fainter was not made to test the room
_RANGE = 130  # dB under it: the rest is silence
_CLIPPED_SAMPLES = 3  # fewer are the peak of a file that was normalised
_LEAST_STEPS = 6  # after the fall


@dataclass(frozen=True)
class Found:
    records: list[dict[str, Any]]  # as a session holds them, each with "at", its start in seconds
    remarks: tuple[Remark, ...]


def find_decays(
    path: Path, bands: str = "octave", channel: int | None = None, engine: str = "float"
) -> Found:
    """Every clap, bang or stop of a steady noise. `channel` counts from 1."""
    recording = Recording.open(path, channel)
    peak, steps = recording.peak(), int(recording.seconds / STEP)
    records = []
    if peak:
        silent, clipped = _survey(recording, peak, steps)
        energies = _energies(recording.amplified(0.5 / peak), steps, bands, engine)
        for first, trigger in _events(energies["A"]):
            last = first + trigger.end
            while last > first + trigger.fallen + _LEAST_STEPS and silent[last - 1]:
                last -= 1  # an editor's padding would hide the background
            record = _record(
                trigger, energies, first, last, bands, clipped[first:last].sum() >= _CLIPPED_SAMPLES
            )
            start = trigger.onset if record["source"] == "impulse" else trigger.fallen
            records.append(record | {"at": round((first + start) * STEP, 1)})
    return Found(records, length_remarks(recording))


def _record(
    trigger: Trigger, energies: dict[str, Samples], first: int, last: int, bands: str, overload: bool
) -> dict[str, Any]:
    edges = range(last - first + 1)
    return decay_record(
        trigger, lambda name: Envelope(edges, energies[name][first:last][::-1].tolist()), bands, overload
    )


def _survey(recording: Recording, peak: float, steps: int) -> tuple[Any, Any]:
    """For each step: whether it is digital silence, and how many of its samples are clipped."""
    sounding, clipped, done = np.zeros(steps + 2, int), np.zeros(steps + 2, int), 0
    for block in recording.blocks():
        step = ((done + np.arange(len(block))) / (STEP * recording.rate)).astype(int)
        sounding[step[block != 0]] = 1
        np.add.at(clipped, step[np.abs(block) >= (peak if peak > 1 else CLIPPED)], 1)
        done += len(block)
    return sounding == 0, clipped


def _energies(recording: Recording, steps: int, bands: str, engine: str) -> dict[str, Samples]:
    offset = np.median(next(recording.blocks()))  # to the filters it would be a bang at the start
    if engine == "meter":
        from lwmeter.audio import meter_engine

        blocks = recording.resampled(meter_engine.RATE).blocks()
        energies = meter_engine.envelopes((block - offset for block in blocks), bands)
    else:
        from lwmeter.audio import float_engine

        energies = float_engine.envelopes(
            (block - offset for block in recording.blocks()), recording.rate, steps, bands
        )
    # In range of 32-bit floats, and never nothing.
    return {name: row[:steps] / max(row.max(), 1e-30) + 1e-20 for name, row in energies.items()}


def _events(a_weighted: Samples) -> Iterator[tuple[int, Trigger]]:
    """Each with the step from which its trigger counts. `a_weighted` has its top at 1."""
    levels = np.rint(np.maximum(_RANGE + 10 * np.log10(a_weighted), 0)).astype(int).tolist()
    first = 0
    while first < len(levels):
        trigger = Trigger()
        if not any(trigger.feed(levels[step]) == OVER for step in range(first, len(levels))):
            trigger.stop()
        if (
            trigger.deep
            and trigger.top >= _RANGE - _FAINTEST
            and trigger.end >= trigger.fallen + _LEAST_STEPS
        ):
            yield first, trigger
        first += trigger.end
