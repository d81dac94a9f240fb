"""The shortcuts that surfaces and maps take, against the long way."""

import random

import numpy as np
import pytest

from lwmeter.substation.assessment import noise_map
from lwmeter.substation.model.shapes import Box
from lwmeter.substation.model.spectra import A_WEIGHTS
from lwmeter.substation.propagation import attenuation
from lwmeter.substation.reading import site_file

SPECTRUM = np.array([90, 92, 90, 88, 80, 75, 70, 60])
YARD = {
    "boundary": {"outline": [[-30, -30], [30, -30], [30, 30], [-30, 30]], "wall": 2.3},
    "barrier": {"line": [[7, -6], [7, 6]], "height": 6},
    "building": {"at": [-10, 18], "size": [14, 10], "height": 8},
}
TANK = {"at": [0, 0], "size": [6, 4, 4], "LW": SPECTRUM.tolist()}


def at_points(station, x, y):
    points = np.array([x, y, np.full(len(x), 1.5)])
    weights = [source.average["night"] * A_WEIGHTS for source in station.sources]
    return 10 * np.log10(np.einsum("sb,sbp->p", weights, attenuation.Propagation(station).transfers(points)))


def test_a_box_among_walls_is_as_loud_as_its_many_points(site):
    points = [
        {"at": face.part((u, v), (0.5, 0.5)).centre, "LW": (SPECTRUM - 10 * np.log10(104 * 4)).tolist()}
        for face in Box((0, 0, 0), (6, 4, 4)).faces
        for u in np.arange(0.25, face.size[0], 0.5) - face.size[0] / 2
        for v in np.arange(0.25, face.size[1], 0.5) - face.size[1] / 2
    ]
    turns = np.arange(150)
    x, y = (24 + turns / 3) * np.array([np.cos(turns), np.sin(turns)])
    whole, fine = (at_points(site_file.read(site(source=source, **YARD)), x, y) for source in (TANK, points))
    errors = np.abs(whole - fine)
    assert np.quantile(errors, 0.95) < 0.7 and errors.max() < 2.2 and abs(np.mean(whole - fine)) < 0.1


def test_a_map_agrees_with_the_prediction_at_its_points(site):
    chance = random.Random(1)
    pumps = [
        {"at": [chance.uniform(-28, 28), chance.uniform(-28, -8), 1], "LWA": chance.uniform(60, 80)}
        for _ in range(30)
    ]
    fan = {"at": [20, 20, 3], "LWA": 100, "hours": {"night": 0}}
    station = site_file.read(site(source=[TANK, fan, *pumps], **YARD))
    shares = []
    found = noise_map.compute(station, 1.5, 70, progress=shares.append)["night"]
    outdoors = np.isfinite(found.levels)
    errors = np.abs(
        found.levels[outdoors] - at_points(station, *(one[outdoors] for one in np.meshgrid(found.x, found.y)))
    )
    assert outdoors.mean() > 0.95 and errors.max() < 1 and np.quantile(errors, 0.98) < 0.15
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize(
    ("limit", "said"),
    [
        ("attenuation.MOST_EFFORT", "times the work"),
        ("attenuation.MOST_PAIRS", "pairs of a source and a point"),
        ("images.MOST_IMAGES", "to be reflected"),
    ],
)
def test_too_much_work_is_refused_with_what_to_do(lwmeter, site, monkeypatch, limit, said):
    monkeypatch.setattr(f"lwmeter.substation.propagation.{limit}", 3)
    outcome = lwmeter("substation", "predict", site(source=TANK, **YARD))
    assert outcome.status == 2 and all(words in outcome.err for words in ("site.toml", said, "reflections"))


def test_too_many_terms_to_list_are_refused_but_for_one_receiver(lwmeter, site, monkeypatch):
    monkeypatch.setattr("lwmeter.substation.assessment.receiver_levels.MOST_WORKINGS", 3)
    command = ("substation", "predict", site(source=TANK, **YARD), "--json")
    assert "--receiver" in lwmeter(*command).err
    assert lwmeter(*command, "--receiver", "Boundary 1").status == 0
