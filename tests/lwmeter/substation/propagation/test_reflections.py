"""ISO 9613-2, 7.5. A reflection must equal a source put where its image is, with the share that is kept."""

import numpy as np
import pytest

from lwmeter.substation.assessment.receiver_levels import Prediction
from lwmeter.substation.model import annex_d
from lwmeter.substation.reading import site_file

SOURCE = {"at": [0, 0, 2], "LW": [93] * 8}
RECEIVER = {"at": [30, 0, 2]}
BEHIND = {"name": "Behind", "line": [[-3, -20], [-3, 20]], "height": 12}


def energy(levels):
    return 10 ** (np.asarray(levels) / 10)


@pytest.fixture
def from_image(levels):
    """The energy that the source would bring from another place in the open."""
    return lambda x, y=0, source=SOURCE, **more: energy(
        levels(source=source | {"at": [x, y, source["at"][2]]}, receiver=RECEIVER, **more)[0]
    )


@pytest.fixture
def added(levels):
    def compute(source=SOURCE, order=1, **entries):
        tables = {"source": source, "receiver": RECEIVER, **entries}
        without = energy(levels(site={"reflections": 0}, **tables)[0])
        return energy(levels(site={"reflections": order}, **tables)[0]) - without

    return compute


def test_a_wall_and_a_facade_keep_four_fifths(added, from_image):
    building = {"at": [-8, 0], "size": [10, 40], "height": 12}
    assert added(barrier=BEHIND) == pytest.approx(0.8 * from_image(-6))
    assert added(building=building) == pytest.approx(0.8 * from_image(-6))


@pytest.mark.parametrize(
    ("absorption", "kept"),
    [
        (0, 1),
        (0.79, 0.21),
        (0.8, 0),
        ([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.9], [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0]),
    ],
)
def test_a_lining_takes_its_share(added, from_image, absorption, kept):
    assert added(barrier=BEHIND | {"absorption": absorption}) == pytest.approx(
        kept * from_image(-6), abs=1e-3
    )


def test_a_lining_of_annex_d_covers_the_facade_that_it_is_drawn_on(added, from_image):
    entry = annex_d.of_family("absorbers")[0]
    kept = np.where(entry.bands < 0.8, 1 - entry.bands, 0)
    building = {"at": [-8, 0], "size": [10, 40], "height": 12}
    found = added(building=building, barrier=BEHIND | {"absorption": entry.id})
    assert found == pytest.approx(kept * from_image(-6), abs=1e-3)


def test_a_small_wall_reflects_only_short_waves(added, from_image):
    """Equation 19: 1/λ > 2/2.5² · 3 · 33/36 from 299 Hz up, also when the wall is drawn in parts."""
    parts = [{"line": [[-3, y], [-3, y + 0.5]], "height": 12} for y in np.arange(-1.25, 1, 0.5)]
    assert added(barrier=parts) == pytest.approx(0.8 * from_image(-6) * (np.arange(8) >= 3), abs=1e-3)


@pytest.mark.parametrize("change", [{"height": 1.9}, {"line": [[-3, 0.01], [-3, 20]]}])
def test_a_ray_that_misses_the_wall_is_not_reflected(added, change):
    assert not added(barrier=BEHIND | change).any()


def test_a_reflection_is_screened_as_its_image_is(added, from_image):
    screen = {"line": [[10, -50], [10, 50]], "height": 5, "long": True}
    assert added(barrier=[BEHIND, screen]) == pytest.approx(0.8 * from_image(-6, barrier=screen))


def test_a_reflection_has_the_directivity_of_its_first_leg(added, from_image):
    directional = SOURCE | {"directivity": {"0": 0, "180": -10}, "facing": [1, 0]}
    assert added(directional, barrier=BEHIND) == pytest.approx(0.08 * from_image(-6))


@pytest.mark.parametrize("order", [1, 2, 3])
def test_between_two_walls_each_order_adds_two_images(added, from_image, order):
    walls = [{"line": [[-99, y], [99, y]], "height": 30} for y in (-4, 6)]
    images = [(12, -8), (20, -20), (32, -28)][:order]
    expected = sum(0.8**n * from_image(0, y) for n, pair in enumerate(images, 1) for y in pair)
    assert added(order=order, barrier=walls) == pytest.approx(expected)


def test_a_box_is_mirrored_whole(added, from_image):
    box = {"at": [0, 0, 0], "size": [4, 8, 3], "LW": [93] * 8}
    assert added(box, barrier=BEHIND) == pytest.approx(0.8 * from_image(-6, source=box), rel=0.02)


def test_a_door_is_not_reflected_in_its_own_wall(added):
    door = {"side": "+x", "at": [0, 2], "size": [2, 2], "insulation": 0}
    room = {
        "name": "Hall",
        "at": [0, 0],
        "size": [10, 20, 8],
        "absorption": 0.2,
        "walls": 60,
        "opening": [door],
    }
    assert not added(SOURCE | {"room": "Hall"}, room=room).any()


def test_each_reflection_is_told_with_its_wall(site, from_image):
    beside = {"name": "Beside", "line": [[-99, 20], [99, 20]], "height": 30}
    prediction = Prediction(site_file.read(site(source=SOURCE, receiver=RECEIVER, barrier=[beside, BEHIND])))
    verdict = prediction.decisive.decisive
    (share,) = prediction.decisive.ranking(verdict)
    first, second = prediction.reflections(share, verdict)
    assert (first.surfaces, second.surfaces) == (("Behind",), ("Beside",))
    assert first.bands == pytest.approx(0.8 * from_image(-6))
    gain = 10 * np.log10(1 + 0.8 * (from_image(-6) + from_image(0, 40)) / from_image(0))
    assert prediction.terms(share, verdict)["Arefl"] == pytest.approx(-gain)
