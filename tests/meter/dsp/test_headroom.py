"""No input overflows a word. The model raises OverflowError where a board would wrap."""

import importlib
import math

import numpy as np
import pytest

from lwmeter.audio.meter_engine import BLOCK, RATE
from lwmeter.audio.weighting import BANDS, midband
from tests.meter.dsp.signals import MODEL, blocks_of, square
from tools.dsp import headroom, linear, model

from meter.dsp import coefficients, weighting  # isort: skip - tools.dsp makes the firmware importable
from meter.dsp.chain import Chain  # isort: skip
from meter.dsp.sizes import DETECTOR, ENERGY, TOTAL  # isort: skip

# The most gain that a user's own equaliser may have, in the bass and in the taps.
STRONGEST = {"corner": coefficients.HIGHEST_CORNER, "taps": [coefficients.TAP_SUM] + [0] * 7}
CORNERS = (0, 47, 60, coefficients.HIGHEST_CORNER)


def played(samples, bands="octave", microphone=STRONGEST):
    chain = Chain(bands, microphone, MODEL)
    for block in blocks_of(samples):
        chain.process(block)
    return chain


def test_the_model_traps_an_equaliser_beyond_the_limits(monkeypatch):
    monkeypatch.setattr(importlib.import_module("meter.dsp.weighting").coefficients, "TAP_SUM", 2000)
    with pytest.raises(OverflowError):
        played(square(1000, 1), microphone={"corner": 0, "taps": [1100] + [0] * 7})


@pytest.mark.parametrize("corner", CORNERS)
@pytest.mark.parametrize("bands", BANDS)
def test_no_input_at_all_can_fill_a_word_of_the_bank(bands, corner):
    z = headroom.Z
    inputs = linear.bank_inputs(weighting.sections(corner)[0], z)
    for octave, stage in enumerate(importlib.import_module(f"meter.dsp.{bands}_bands").STAGES):
        delay = z ** (1 << octave)
        assert headroom.reach(*linear.halve(inputs[octave], delay)) < 1
        for name, _, sections in stage:
            assert headroom.reach(*linear.band(inputs[octave], sections, delay)) < 1, name


@pytest.mark.parametrize("corner", CORNERS)
def test_no_input_at_all_can_fill_a_word_of_the_weightings(corner):
    z = headroom.Z
    z_section, c_section, a_section = weighting.sections(corner)
    samples = np.full(len(z), linear.FULL_SCALE, complex)
    treble = samples * np.polyval(coefficients.C_TREBLE[::-1], z) / 512
    c = linear.weigh(treble, c_section, z)
    assert headroom.reach(*linear.weigh(samples, z_section, z), *c, *linear.weigh(c[-1], a_section, z)) < 1


@pytest.mark.parametrize(("bands", "band"), [(bands, band) for bands in BANDS for band in BANDS[bands]])
def test_a_full_scale_square_wave_at_each_bands_resonance(bands, band):
    hz = midband(band)
    chain = played(square(hz, math.ceil(20 / hz * RATE / BLOCK)), bands)
    assert chain.overload
    # Its fundamental is 4 / pi of full scale; the band is still ringing up for a part of the time.
    assert chain.leq(band) > 20 * math.log10(4 / math.pi) - 3.01 - 3


@pytest.mark.parametrize("hz", [2, 8, 20])
def test_a_full_scale_square_wave_where_the_equaliser_lifts_most(hz):
    assert played(square(hz, math.ceil(RATE / hz / BLOCK))).leq("Z") > 0


def test_the_one_input_that_drives_z_furthest():
    z = headroom.Z
    output = linear.weigh(np.full(len(z), linear.FULL_SCALE, complex), weighting.sections(100)[0], z)[-1]
    chain = played(headroom.worst_input(output))
    assert chain.overload and chain.leq("Z") > 0


def test_eight_hours_at_full_scale_and_then_one_count():
    """The totals stand where 8 hours leave them, and the kernel adds one block's quietest energy."""
    blocks = 8 * 3600 * RATE // BLOCK
    loudest = BLOCK * (1 << 24) ** 2  # a word's largest sample, as `weigh` squares it
    before = blocks * loudest
    memory = [8, 11, 1, 1, *(before >> 22 * limb & 0x3FFFFF for limb in range(TOTAL - 1)), before >> 66]
    memory += [0, 0, 1] + [0] * ENERGY
    model.tally(0, 1, memory)
    assert sum(memory[4 + limb] << 22 * limb for limb in range(TOTAL)) == before + 1
    assert max(memory) < 1 << 30  # a board's small integer, so reading it allocates nothing
    assert blocks < 1 << 30


def test_the_slow_detector_holds_the_loudest_block_for_ever():
    loudest = BLOCK * (1 << 24) ** 2
    memory = [4 + DETECTOR, 0, 1, 1] + [0] * DETECTOR + [0, 0, loudest >> 44]
    for _ in range(20 * RATE // BLOCK):
        model.smooth(0, 1, memory)
    assert sum(memory[4 + limb] << 22 * limb for limb in range(ENERGY)) >> 14 == pytest.approx(loudest)
