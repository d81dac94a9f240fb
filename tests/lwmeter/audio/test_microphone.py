"""`lwmeter microphone`: reading a calibration curve, and what its equaliser does on the meter."""

import json
from pathlib import Path

import numpy as np
import pytest

from lwmeter.errors import UserError
from lwmeter.readers import microphone_curve
from lwmeter.virtual import VirtualMeter, sound

SAMPLE = Path(__file__).parents[2] / "samples/microphone-curve.csv"
POINTS = [(31.5, -4.5), (125, -0.5), (1000, 0), (8000, 1.25), (16000, 5.5)]
PLAIN = "31.5,-4.5\n125,-0.5\n1000,0\n8000,1.25\n16000,5.5\n"


def saved(folder, text, encoding="utf-8"):
    (folder / "curve.txt").write_bytes(text.encode(encoding))
    return folder / "curve.txt"


def test_the_frozen_sample_opens():
    points = microphone_curve.read(SAMPLE)
    assert (len(points), points[0].hertz, points[-1].hertz) == (31, 20, 20_000)
    assert points[4].level == pytest.approx(-10 * np.log10(1 + (42 / 50) ** 2), abs=0.03)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (
            '"Sens Factor =-1.2dB, SERNO: 7000000"\r\n' + PLAIN.replace(",", "\t").replace("\n", "\r\n"),
            "ascii",
        ),
        ("* Freq(Hz) SPL(dB) Phase\n" + PLAIN.replace(",", "   ").replace("\n", "  12.0\n"), "ascii"),
        ("Frequenz;Pegel\n" + PLAIN.replace(",", ";").replace(".", ","), "utf-16"),
        (PLAIN.replace(",", " ").replace(".", ","), "utf-8-sig"),
        ("频率，响应\n" + PLAIN.replace(",", "，"), "gb18030"),
        ("".join(f",{line},\n" for line in PLAIN.split()) + ",,\n", "ascii"),
        ("Hz,dB,deg,U,tol\n" + PLAIN.replace("\n", ",12.5,0.2,1\n"), "ascii"),
        (PLAIN.replace(",", ";").replace(".", ",").replace("\n", ";12,5;0,2;1;ok\n"), "ascii"),
        ("Microphone frequency response\n" + PLAIN.replace(",", " ").replace("\n", " 7\n"), "ascii"),
        ("Hz,dB re 1 kHz\n" + PLAIN, "ascii"),
        ("Freq,Phase,Level,Note\nHz,°,dB,\n" + PLAIN.replace(",", ",7,"), "utf-8"),
        ("Level,Freq\n" + "".join(f"{level},{hertz}\n" for hertz, level in POINTS), "ascii"),
        ("* Freq,Phase,Mag\n" + PLAIN.replace(",", ",7,"), "ascii"),
        ("序号,频率,响应\n" + "".join(f"{n},{line}\n" for n, line in enumerate(PLAIN.split(), 1)), "utf-8"),
        ("\n".join(reversed(PLAIN.split())), "ascii"),
        ("31.5 Hz,-4.5 dB\n125 Hz,-0.5 dB\n1 kHz,0 dB\n8k,+1.25 dB\n16k,5.5 dB", "ascii"),
    ],
)
def test_curves_as_makers_and_spreadsheets_save_them(tmp_path, text, encoding):
    assert [
        (point.hertz, point.level) for point in microphone_curve.read(saved(tmp_path, text, encoding))
    ] == POINTS


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("-0.5", "", "line 2"),
        ("31.5,-4.5", ",10.5,-4.5", "line 1"),
        ("-4.5", "NaN", "line 1"),
        ("1.25", "125", "line 4: 125 dB is more than 30 dB"),
        ("1000,", '"1,000",', "line 3: 1 Hz follows 125 Hz"),
        ("8000", "1000", "line 4: 1000 Hz follows 1000 Hz"),
        ("31.5,-4.5", "31,5,-4,5", "line 1"),
        ("8000,1.25\n16000", "2000,1.25\n4000", "must cover 125 to 8000 Hz"),
        ("31.5,-4.5\n", "", "needs 5"),
    ],
)
def test_a_faulty_curve_is_refused_with_its_place(tmp_path, old, new, complaint):
    with pytest.raises(UserError, match=f"curve.txt.*{complaint}"):
        microphone_curve.read(saved(tmp_path, PLAIN.replace(old, new)))


def test_a_list_of_corrections_gives_the_same_equaliser_and_is_noticed_if_not_declared(lwmeter, tmp_path):
    corrections = saved(tmp_path, "".join(f"{p.hertz} {-p.level}\n" for p in microphone_curve.read(SAMPLE)))
    response = lwmeter("microphone", SAMPLE, "--json")
    assert lwmeter("microphone", corrections, "--json", "--correction") == response
    assert (json.loads(response.out)["corner"], response.err) == (42, "")
    assert "--correction" in lwmeter("microphone", corrections).err


def test_reversing_the_signs_is_advised_only_where_it_would_help(lwmeter, tmp_path):
    outcome = lwmeter("microphone", saved(tmp_path, "31.5 0\n63 0\n125 0\n250 3\n500 0\n1000 0\n8000 0"))
    assert "at 250 Hz" in outcome.err and "--correction" not in outcome.err


def test_decimal_commas_are_not_taken_for_further_columns(tmp_path):
    with pytest.raises(UserError, match="line 1"):
        microphone_curve.read(saved(tmp_path, "31,5,-4,5\n125,0,-0,5\n1000,0,0,0\n8000,0,1,2\n16000,0,5,5"))


def test_the_fitted_equaliser_flattens_that_microphone_on_the_meter(lwmeter, tmp_path, needs_micropython):
    """The ICS-43434 is 2.5 dB high at 8 kHz, and its 60 Hz corner takes 1.3 dB from 100 Hz."""
    text = "20 -10\n40 -5.1\n60 -3\n125 -0.9\n250 -0.2\n1000 0\n4000 0.8\n8000 2.5\n12000 5.2\n16000 8"

    def shown(hertz):
        meter.play(sound.tone(90, hertz))
        meter.run("wait home\nchoose level\nwait level\nsleep 3")
        level = meter.panel.facts["LAeq"]
        meter.run("back")
        return level

    microphone = sound.Microphone("ics43434")
    with VirtualMeter(tmp_path / "flash", microphone=microphone, settings={"microphone": "none"}) as meter:
        before = [shown(100), shown(8000)]
        outcome = lwmeter("microphone", saved(tmp_path, text), "--send", "--port", meter.port)
        assert (outcome.status, "Calibrate it again" in outcome.out) == (0, True)
        after = [shown(100), shown(8000)]
    assert before == pytest.approx([90 - 19.1 - 1.3, 90 - 1.1 + 2.5], abs=0.2)
    assert after == pytest.approx([90 - 19.1, 90 - 1.1], abs=0.2)
