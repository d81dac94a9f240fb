"""Every text, in both languages, drawn by the screen that uses it. The fixture fails on what does not fit."""

import string
import subprocess

import pytest

from lwcore import methods
from lwcore.inputs.flags import GAP, OVERLOAD, UNDER_RANGE
from lwmeter.shipped import micropython
from tests.meter.app.technician import BACK, COMPRESSOR, DOWN, OK, RIG
from tests.meter.app.test_kept_readings import tour_of_the_level_meter
from tools.generate import meter_words

LANGUAGES = ("en", "zh")


def catalogue(language):
    files = (micropython.FIRMWARE / "meter" / "text").glob(f"{language}*.txt")
    lines = [line for file in files for line in file.read_text("utf-8").splitlines()]
    entries = [line.split(" = ", 1) for line in lines if line and not line.startswith("#")]
    assert len(dict(entries)) == len(entries)
    return dict(entries)


def test_the_languages_have_the_same_texts_with_the_same_values():
    def fields(words):
        return {key: {part[1] for part in string.Formatter().parse(words[key])} - {None} for key in words}

    assert fields(catalogue("en")) == fields(catalogue("zh"))


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_words_of_the_rules_are_those_of_the_laptops_catalogue(language):
    written = meter_words.path_of(language).read_text("utf-8")
    assert written == meter_words.topic(language), "run tools/generate/meter_words.py"
    keys = [key for key in catalogue(language) if key.startswith(("finding.", "advice."))]
    assert [key for key in keys if f"\n{key} = " not in written] == []


def tour_of_the_menus(meter):
    """Scrolling through a menu draws all of its rows."""
    meter.do("Board.volts = 12.6")
    meter.push(COMPRESSOR)
    meter.switch_on()
    meter.choose("sessions")
    meter.walk("home")
    meter.choose("settings")
    for entry in ("start_delay", "bands", "calibrator", "microphone", "language"):
        meter.choose(entry)
        meter.press(DOWN, 5)
        meter.press(BACK)
    meter.choose("clock")
    meter.walk("settings")
    meter.press(BACK)
    for flags in (0, OVERLOAD, GAP, UNDER_RANGE):
        meter.do(f"sound.Heard.flags, sound.Heard.level = {flags}, 118.8")
        meter.choose("level")
        meter.press(DOWN, 3)
        meter.press(BACK)
    for flags in (OVERLOAD, 0):
        meter.do(f"sound.Heard.flags = {flags}")
        meter.choose("calibrate", "94")
        meter.walk("home")
    meter.choose("level")
    meter.press(BACK)
    meter.choose("selftest")
    meter.walk("home")
    meter.choose("pushed", "job")
    meter.press(BACK)
    meter.choose("new")
    meter.press(DOWN, len(methods.NAMES))


def tour_of_a_job(meter):
    meter.levels = {"source": 108.8, "background": 108}
    meter.start(
        COMPRESSOR | {"environment": {"correction": "reference-source"}, "reference_source": {"A": 99}}
    )
    meter.walk("position", kind="source", position=2)
    for mishap in ("gaps = 1", "fault = 'no-signal'", "fault = 'wrong-slot'", f"flags = {OVERLOAD}"):
        meter.do("sound.Heard." + mishap)
        meter.walk("review")
        meter.choose("repeat")
    meter.do("sound.Heard.flags = 0")
    for options in (
        ["omit", "exhaust"],
        ["restore", 2],
        ["previous"],
        ["goto", 1, 9],
        ["so-far", "back", "pause"],
    ):
        meter.press(BACK)
        meter.press(DOWN, 8)
        meter.choose(*options)
    meter.choose("last")
    meter.press(BACK)
    meter.switch_on()
    meter.choose("later", "sessions", "0001", "resume", "resume")
    meter.walk("position")
    meter.press(BACK)
    meter.choose("end", "end")
    meter.do("flash.fill()")
    meter.walk("not-saved")
    meter.do("flash.os.remove(flash.MOUNT + '/ballast')")
    meter.choose("retry")
    meter.walk()


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_text_is_drawn_and_fits(meter, language):
    meter.do("layout.keys_used.clear()")
    cut = set()
    for tour in (tour_of_the_level_meter, tour_of_the_menus, tour_of_a_job):
        faults = meter.faults
        meter.unpack(language=language, start_delay=1)
        meter.faults = faults
        tour(meter)
        cut |= set(meter.shortened)
    meter.shortened.clear()
    meter.switch_on((RIG / "gallery.py").read_text("utf-8"))
    assert meter.shows("home")
    # Only in the list of sessions may a method's name be cut, behind the session's number.
    assert not {label for label in cut | set(meter.shortened) if not label.startswith("0001 ")}
    assert sorted(set(catalogue(language)) - set(meter.ask("list(layout.keys_used)"))) == []


def test_a_text_that_does_not_fit_is_noticed(meter):
    meter.switch_on(
        "from meter.screens import widgets\n"
        "widgets.choice(ctx, 'x', 'A title that is far too long for it|a|b|c|d ☃', ('ok', 'missing'))"
    )
    noticed, meter.faults = " ".join(meter.faults), []
    assert all(fault in noticed for fault in ("leaves the display", "is wiped", "lacks a glyph", "no words"))


@pytest.mark.parametrize("name", ["W" * 200, "压" * 200, "a|b {0} \n\U0001f600 é"])
def test_any_name_of_a_machine_or_a_point_stays_in_its_line(meter, name):
    job = {"method": "gb12348", "source": {"name": name}, "site": {"zone": "2"}, "point": [{"name": name}]}
    meter.start(job)
    meter.walk("position")
    meter.press(OK)
    meter.switch_on()
    meter.choose("later", "sessions", "0001")
    meter.faults = [fault for fault in meter.faults if "lacks a glyph" not in fault]
    assert any(line.startswith(name[0]) for line in meter.screen.texts)


def test_drawing_interns_no_character(needs_micropython):
    """MicroPython interns each character that it hands out alone, and never gives that heap back."""
    program = (
        "import micropython; from meter.screens.display import Display\n"
        f"display, text = Display(None), {catalogue('zh')['not-saved'].encode()!r}.decode()\n"
        "micropython.qstr_info()\n"
        "for line in display.wrap(text): display.text(display.shorten(line, 60), 0, 0, 1)\n"
        "micropython.qstr_info()"
    )
    printed = subprocess.check_output(micropython.command("-c", program), env=micropython.environment())
    before, after = printed.splitlines()
    assert b"n_qstr=" in before and after == before
