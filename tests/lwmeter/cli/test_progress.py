import io
import threading

import pytest

from lwmeter.cli.views import progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.shown = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "40%" in text:
            self.shown.set()
        return super().write(text)


@pytest.fixture
def screen(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    return Terminal()


def test_slow_work_shows_how_far_it_is(screen, monkeypatch):
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    with progress.if_slow("Drawing") as done:
        done(0.4)
        assert screen.shown.wait(60)
    assert "Drawing" in screen.getvalue()


def test_quick_work_shows_nothing(screen, monkeypatch):
    monkeypatch.setattr("sys.stderr", screen)
    monkeypatch.setattr(progress, "_PATIENCE", 600)
    with progress.if_slow("Drawing") as done:
        done(0.4)
    assert not screen.getvalue()
