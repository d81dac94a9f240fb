"""When a wait begins. These need no emulator."""

import pytest

from lwmeter.virtual.script import BUTTONS
from tools.pico.waits import Stopwatch

OK, DOWN = BUTTONS["ok"], BUTTONS["down"]


@pytest.fixture
def watch():
    watch = Stopwatch()
    watch.stop("home")
    return watch


def hold(watch, buttons, seconds):
    for _ in range(round(seconds * 100)):
        watch.keys(buttons, "home")
        watch.tick(0.01, drawn=False)


@pytest.mark.parametrize(("button", "held", "waited"), [(DOWN, 0.1, 0.6), (OK, 0.1, 0.5), (OK, 1, 0.8)])
def test_a_wait_begins_when_its_key_acts(watch, button, held, waited):
    hold(watch, button, held)
    hold(watch, 0, 0.5)
    watch.stop("next")
    assert watch.waits[-1].seconds == pytest.approx(waited, abs=0.015)


def test_pressing_again_does_not_shorten_a_wait(watch):
    for buttons in (OK, 0, OK, 0, DOWN, 0):
        hold(watch, buttons, 0.1)
    watch.stop("next")
    assert watch.waits[-1].seconds == pytest.approx(0.5)


def test_letting_go_of_a_key_that_began_on_another_screen_starts_no_wait(watch):
    hold(watch, OK, 0.1)
    watch.ignore_held()
    hold(watch, 0, 0.1)
    assert not watch.running
