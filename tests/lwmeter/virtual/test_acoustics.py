"""The simulated fields against the textbook: conservation of energy, the inverse square law and Sabine."""

import numpy as np
import pytest

from lwcore.inputs.job import Job
from lwcore.surfaces import Box
from lwmeter.virtual import acoustics, machines, sound
from lwmeter.virtual.acoustics import OCTAVES, PICOWATT, Monopole, Room
from lwmeter.virtual.site import Site

BOX = {"length": 0.6, "width": 0.4, "height": 0.5}
OPEN_AIR = Room.outdoors()


def level(spectrum, low=0, high=24_000, reference=sound.P0**2):
    return 10 * np.log10(spectrum[(low <= sound.HERTZ) & (high > sound.HERTZ)].sum() / reference)


def on_the_floor(hertz, power_level=90):
    return [Monopole((0, 0, 0), sound.line(hertz, power_level) * PICOWATT)]


def power_through_hemisphere(source, radius, count):
    """Far from a source, the intensity is p²/ρc and points away from it."""
    heights = (np.arange(count) + 0.5) / count
    turns = np.pi * (3 - np.sqrt(5)) * np.arange(count)
    across = np.sqrt(1 - heights**2)
    points = radius * np.stack([across * np.cos(turns), across * np.sin(turns), heights], axis=1)
    mean = sum(acoustics.mean_square(source, OPEN_AIR, tuple(point)) for point in points) / count
    return mean / (1.204 * 343.2) * 2 * np.pi * radius**2


def test_a_machine_radiates_the_power_that_it_is_said_to_have():
    source = machines.COMPRESSOR.source(Box(Job({"source": BOX})))
    power = power_through_hemisphere(source, radius=5, count=80)
    assert sound.a_level(power, PICOWATT) == pytest.approx(92.0, abs=0.1)


@pytest.mark.parametrize("hertz", [50, 200, 800])
def test_the_floor_moves_a_tones_power_about_but_keeps_it(hertz):
    source = [Monopole((0, 0, 0.6), sound.line(hertz, 80) * PICOWATT)]
    power = power_through_hemisphere(source, radius=8, count=40)
    assert level(power, reference=PICOWATT) == pytest.approx(80, abs=0.1)


def test_a_tone_has_a_null_where_the_floors_path_is_half_a_wave_longer():
    source = [Monopole((0, 0, 0.25), (sound.line(343, 80) + sound.line(686, 80)) * PICOWATT)]
    overhead = acoustics.mean_square(source, OPEN_AIR, (0, 0, 10))
    assert level(overhead, 600, 700) - level(overhead, 300, 400) > 25


@pytest.mark.parametrize("distance", [1, 2, 10])
def test_in_the_open_the_level_is_the_power_less_8_db_and_6_db_a_doubling(distance):
    heard = acoustics.mean_square(on_the_floor(125), OPEN_AIR, (distance, 0, 0))
    assert level(heard) == pytest.approx(90 - 7.98 + 0.14 - 20 * np.log10(distance), abs=0.02)


def test_the_air_takes_what_iso_9613_says():
    low, high = (acoustics.mean_square(on_the_floor(hz), OPEN_AIR, (100, 0, 0)) for hz in (125, 4000))
    assert level(low) - level(high) == pytest.approx(2.9, abs=0.1)


def test_each_rigid_wall_at_the_source_adds_3_db():
    wall = OPEN_AIR.with_wall("-x", 0)
    corner = wall.with_wall("+y", 0)
    levels = [
        level(acoustics.mean_square(on_the_floor(125), r, (2, -2, 1))) for r in (OPEN_AIR, wall, corner)
    ]
    assert np.diff(levels) == pytest.approx([3.01, 3.01], abs=0.02)


@pytest.mark.parametrize("seconds", [2, 6])
def test_a_live_room_has_sabines_level(seconds):
    room = Room((-3, -2.5, 0), (4.5, 3.6, 4.8), ()).with_reverberation(np.full(len(OCTAVES), seconds))
    absorption = 0.161 * room.volume / seconds
    heard = acoustics.mean_square(on_the_floor(500), room, (3, 2, 2.5))
    assert level(heard) == pytest.approx(90 + 10 * np.log10(4 / absorption) + 0.14, abs=0.3)


def test_a_machine_is_louder_on_its_loud_side():
    site = Site(Job({"method": "gb4980", "source": BOX}))
    loud, quiet = (level(site.machine_at((x, 0, 0.25)), 2000, 8000) for x in (3, -3))
    assert loud - quiet == pytest.approx(machines.COMPRESSOR.louder["+x"], abs=0.1)


def test_the_reference_source_has_the_levels_of_its_certificate():
    def power(certificate):
        return sum(part.power for part in machines.reference_source(certificate, 0, 0, 0))

    octaves, thirds = power({"250": 70.0, "500": 85.0}), power({"400": 70.0, "500": 85.0})
    assert level(octaves, 177.8, 354.8, PICOWATT) == pytest.approx(70, abs=0.05)
    assert level(octaves, 354.8, 707.9, PICOWATT) == pytest.approx(85, abs=0.05)
    assert level(thirds, 446.7, 562.3, PICOWATT) == pytest.approx(85, abs=0.05)
    assert sound.a_level(power({"A": 93.0, "500": 70.0}), PICOWATT) == pytest.approx(93)


def test_a_synthesised_sound_has_its_spectrums_mean_square():
    assert np.sqrt(np.mean(sound.tone(94) ** 2)) == pytest.approx(1.0024, abs=1e-4)


def test_the_microphone_gives_the_data_sheets_counts_and_clips():
    microphone = sound.Microphone(own_noise=None)
    counts = microphone.words(sound.tone(94)) >> 8
    assert np.sqrt(2 * np.mean(counts.astype(float) ** 2)) == pytest.approx(420_400, rel=1e-3)
    assert (microphone.words(sound.tone(125)) >> 8).max() == 2**23 - 1
