"""Sheets as laboratories keep them, each as a workbook with merged cells and as the CSV saved from it."""

# ruff: noqa: E501

import pytest

from lwcore.inputs.flags import OVERLOAD, UNDER_RANGE
from tests.lwcore import support
from tests.lwmeter.readers.sheets.laboratory import (
    BANDS,
    a_level,
    as_csv,
    as_xlsx,
    codes,
    energy_sum,
    levels,
    read,
    refusal,
    truth,
)  # fmt: skip

pytestmark = pytest.mark.parametrize("saved", [as_csv, as_xlsx])


def assert_levels(found, expected):
    assert levels(found).keys() == expected.keys()
    for key, spectrum in expected.items():
        assert levels(found)[key] == pytest.approx(spectrum, abs=0.011), key


WHOLE = {
    "GB/T 4980, Table D.1": """
        压缩机噪声测定记录表|<|<|<|<|<|<|<|<|<|<
        压缩机|制造厂名称|某压缩机厂
        ^|名称|螺杆压缩机||型号|SC-37
        ^|项目|额定工况||测试工况
        ^|转速/(r/min)|2950||2948
        ^|排气压力/MPa|0.8||0.79
        基准体尺寸/m|l1|l2|l3|测量表面尺寸/m|2a|2b|c|测量表面面积/m2
        ^|1.6|0.9|1.1||3.6|2.9|2.1|37.7
        气象条件|大气压力/kPa|101.3|温度/℃|23|相对湿度/%|50
        测量仪器|声级计型号|AWA6228+|出厂编号|123456
        ^|仪器校准情况|测前 93.8 dB(A)，测后 93.8 dB(A)
        测试人员|林|测试日期|2026-03-04
        项 目|测点|<|A 计权|倍频程中心频率/Hz|<|<|<|<|<|<
        ^|^|^|^|125|250|500|1 000|2 000|4 000|8 000
        背景噪声/dB|<|<|{b}
        测量值/dB|基本测点|1|{s1}
        ^|^|2|{s2}
        ^|^|3|{s3}
        ^|附加测点|10
        ^|^|11
        环境修正值(K)/dB|<|<|1.2|1.5|1.4|1.3|1.2|1.1|1.0|0.9
        平均表面声压级/dB|<|<|{s1-1}
        测量表面量 10 lg(S/S0)|<|<|15.8
        声功率级/dB|<|<|{s1+15}
        声压级(需要时)/dB|<|<|{s1-2}
    """,
    "GB/T 9068, Table C.1": """
        表 C.1 噪声记录表格
        试验前噪声仪测得的校准发生器噪声测量值 dB（A）|93.8
        噪声测量结果|A计权声压级 dB（A）|77.5|A计权声功率级 dB（A）|93.3
        测点高度（m）|见测点示意图|测点距离（m）|见测点示意图
        项目|声级|倍 频 带 声 压 级|<|<|<|<|<|<
        ^|A|{bands}
        背景噪声|{b}
        {n}|{s}
        16
        17
        备注|无
    """,
    "positions across, the background last": """
        频率/Hz|测点1|测点2|测点3|背景噪声
        A计权|{s1.A}|{s2.A}|{s3.A}|{b.A}
        {band}|{s1.#}|{s2.#}|{s3.#}|{b.#}
    """,
    "positions across, the background first, a mean and a footer": """
        Compressor 7, sound pressure levels
        Operator|Lin|Date|2026-03-04

        Band (Hz)|Background|1|2|3|Mean
        {band}|{b.#}|{s1.#}|{s2.#}|{s3.#}|{s1.#}
        dB(A)|{b.A}|{s1.A}|{s2.A}|{s3.A}|{s1.A}
        Checked by|Lai
    """,
    "positions across under a merged heading, with a blank corner": """
        |Microphone position|<|<|Background
        |1|2|3|^
        LAeq|{s1.A}|{s2.A}|{s3.A}|{b.A}
        {band} Hz|{s1.#}|{s2.#}|{s3.#}|{b.#}
    """,
    "positions across, with the kinds over them": """
        频率|测量值|<|<|背景噪声
        ^|1|2|3|1
        A|{s1.A}|{s2.A}|{s3.A}|{b.A}
        {band}|{s1.#}|{s2.#}|{s3.#}|{b.#}
    """,
    "the plain sheet, transposed": """
        kind|background|source|source|source
        position|1|1|2|3
        seconds|30|30|30|30
        A|{b.A}|{s1.A}|{s2.A}|{s3.A}
        {band}|{b.#}|{s1.#}|{s2.#}|{s3.#}
    """,
    "positions across, a block for each kind": """
        Machine running
        Hz|P1|P2|P3
        A|{s1.A}|{s2.A}|{s3.A}
        {band}|{s1.#}|{s2.#}|{s3.#}

        Background noise
        Hz|P1|P2|P3
        A|{b.A}
        {band}|{b.#}
    """,
    "positions across, the kinds as subtitles": """
        测点|1|2|3
        声源
        A|{s1.A}|{s2.A}|{s3.A}
        {band}|{s1.#}|{s2.#}|{s3.#}
        背景噪声
        A|{b.A}
        {band}|{b.#}
    """,
    "positions across, with a label column for the bands": """
        测点|<|1|2|3|本底
        A声级|<|{s1.A}|{s2.A}|{s3.A}|{b.A}
        倍频带声压级/dB|{band}|{s1.#}|{s2.#}|{s3.#}|{b.#}
    """,
    "positions across, continued below": """
        Frequency|1|2
        A|{s1.A}|{s2.A}
        {band}|{s1.#}|{s2.#}

        Frequency|3|Background
        A|{s3.A}|{b.A}
        {band}|{s3.#}|{b.#}
    """,
    "a spreadsheet's own rows": "position|A|{bands}\nA-weighting||-16.1|-8.6|-3.2|0|1.2|1|-1.1\n背景噪声(测前)|{b}\n{n}|{s}\nLp|{s1}\nLW|{s1+15}",
    "units in the headings": """
        Point No.|Duration (min)|LpA [dB]|125 Hz [dB]|250 Hz [dB]|500 Hz/dB|1 kHz (dB)|Lp 2k|4 kHz, dB|8000Hz
        BG|0.5|{b}
        {n}|0.5|{s}
    """,
    "a blank corner": "|A|{bands}\nBackground|{b}\n{n}|{s}",
    "positions under No.": "No.|LAeq|{bands}\n{n}|{s}\n背景|{b}",
    "a counter beside the positions": "序号|测点编号|测点位置|A声级|{bands}\n1|背景|厂房|{b}\n2|1#|前|{s1}\n3|2#|左|{s2}\n4|3#|后|{s3}",
    "positions with a description": "Position|A|{bands}\n1 (front)|{s1}\n2 (left)|{s2}\n3 (rear)|{s3}\nBackground 1|{b}",
    "the kind merged down": "类型|测点|A|{bands}\n声源|1|{s1}\n^|2|{s2}\n^|3|{s3}\n背景噪声|/|{b}",
    "the kind under a heading of the user's": "状态|测点|A|{bands}\n开机|{n}|{s}\n停机|1|{b}",
    "the background as a remark": "position|A|{bands}|remark\n{n}|{s}|\n1|{b}|background",
    "the background's own table, with no position": """
        Background noise
        A|{bands}
        {b}

        Machine
        position|A|{bands}
        {n}|{s}
    """,
    "a second table with its bands the other way round": """
        position|A|{bands}
        {n}|{s}
        Background noise (fan stopped)
        position|8000|4000|2000|1000|500|250|125|A
        1|{b.8000}|{b.4000}|{b.2000}|{b.1000}|{b.500}|{b.250}|{b.125}|{b.A}
    """,
    "the A-levels and the bands in two tables": """
        kind|position|LAeq
        background|1|{b.A}
        source|{n}|{s.A}
        kind|position|{bands}
        background|1|{b.z}
        source|{n}|{s.z}
    """,
    "two tables side by side": """
        Machine||||||||||Background
        position|A|{bands}||position|A|{bands}
        1|{s1}||1|{b}
        2|{s2}
        3|{s3}
    """,
    "maxima beside the Leq": """
        ||LAeq|LZFmax|<|<|<|<|<|<|LZeq|<|<|<|<|<|<
        kind|position||{bands}|{bands}
        background|1|{b.A}|{b.z+6}|{b.z}
        source|{n}|{s.A}|{s.z+6}|{s.z}
    """,
    "a row for each quantity": """
        kind|position|Parameter|A|{bands}
        background|1|Leq|{b}
        background|1|Lmax|{b+5}
        source|{n}|Lmax|{s+5}
        source|{n}|Leq|{s}
    """,
    "the quantity as the type": "Type|position|A|{bands}\nLeq|BG|{b}\nLmax|{n}|{s+5}\nLeq|{n}|{s}",
    "A-weighted bands beside unweighted ones": """
        kind|position|A|A-weighted|<|<|<|<|<|<|Linear|<|<|<|<|<|<
        ^|^|^|{bands}|{bands}
        background|1|{b.A}|{b.a}|{b.z}
        source|{n}|{s.A}|{s.a}|{s.z}
    """,
    "the corrected levels in a second table": """
        kind|position|A|{bands}
        background|1|{b}
        source|{n}|{s}
        Corrected levels
        kind|position|A|{bands}
        source|{n}|{s-1}
    """,
    "a table of results under the readings": """
        kind|position|A|{bands}
        background|1|{b}
        source|{n}|{s}

        Result|A|{bands}
        LW|{s1+15}
    """,
    "a title about the result": "Determination of A-weighted sound power level at maximum load\nposition|A|{bands}\nBG|{b}\n{n}|{s}",
    "a title about both": "A计权及倍频带声压级\n测点|A|{bands}\n背景|{b}\n{n}|{s}",
    "dB(A) printed over the whole form": "单位：dB(A)\n测点|A|{bands}\n背景|{b}\n{n}|{s}",
    "other totals": "position|LAeq|LCeq|Lin|Overall|{bands}\nBG|{b.A}|70|71|71|{b.z}\n{n}|{s.A}|85|86|86|{s.z}",
    "coordinates and weather": "position|x|y|z|Height (m)|风速 m/s|A|{bands}\nBG|1|1|1|1.5|0.4|{b}\n{n}|1.8|0|0.5|1.5|0.4|{s}",
}  # fmt: skip


@pytest.mark.parametrize("form", WHOLE)
def test_forms_with_a_levels_and_bands(saved, form):
    found = read(saved(WHOLE[form]))
    assert_levels(found, truth())
    assert codes(found) == []


A_ONLY = {
    "GB/T 21271, Table C.1": """
        6.声学数据
        传声器位置|泵的噪声声压级 dB|背景噪声声压级 dB|标准声源噪声声压级 dB
        1|{s1.A}|{b.A}
        2|{s2.A}
        3|{s3.A}
        N
        平均声压级|78.0|56.0
        测量表面上的总测量面积(S_m)|37.7||m^2
        A 计权情况下的背景噪声修正值(K_{1A})|0||dB
        A 计权声功率级 LwA|93.5||dB
        报告人:|日期:|批准人:|日期:
    """,
    "one row": "测点|1|2|3|背景\ndB(A)|{s1.A}|{s2.A}|{s3.A}|{b.A}",
    "a row for each kind": "测点|1|2|3|平均\n测量值 dB(A)|{s1.A}|{s2.A}|{s3.A}|78\n背景噪声 dB(A)|{b.A}\n修正值|0|0|0",
    "a row for each kind, the unit in the title": "Levels in dB(A)\nPosition|1|2|3\nSource|{s1.A}|{s2.A}|{s3.A}\nBackground|{b.A}",
    "corrections beside the levels": """
        测点|测量值 dB(A)|背景值 dB(A)|差值|修正值 K1|修正后 dB(A)
        1|{s1.A}|{b.A}|21|0|{s1.A-1}
        2|{s2.A}||22|0|{s2.A-1}
        3|{s3.A}||20|0|{s3.A-1}
    """,
    "the kinds under the unit": "测点|声压级 dB(A)|<\n^|开机|停机\n1|{s1.A}|{b.A}\n2|{s2.A}\n3|{s3.A}",
    "a level that the title weights": "Frequency weighting: A\nposition|Leq\nBackground|{b.A}\n{n}|{s.A}",
    "a level that its cells weight": "position|Level\nBackground|{b.A} dB(A)\n{n}|{s.A} dBA",
    "the symbols of GB/T 21271": "position|L'pAi|L''pAi\n1|{s1.A}|{b.A}\n2|{s2.A}\n3|{s3.A}",
    "the symbols of ISO 3744": "position|L'pAi(ST)|LpAi(B)\n1|{s1.A}|{b.A}\n2|{s2.A}\n3|{s3.A}",
    "two columns of positions": "测点|LpA|测点|LpA\n1|{s1.A}|3|{s3.A}\n2|{s2.A}|背景|{b.A}",
}  # fmt: skip


@pytest.mark.parametrize("form", A_ONLY)
def test_forms_with_a_levels_alone(saved, form):
    found = read(saved(A_ONLY[form]))
    assert_levels(found, truth(["A"]))
    assert codes(found) == []


BODY = "background|1|{b.a}\nsource|{n}|{s.a}"
HEADER = "kind|position|{bands}\n"
WEIGHTED = {
    "a title": "A-weighted octave band levels\n" + HEADER + BODY,
    "a Chinese title": "倍频带声压级（A计权）\n" + HEADER + BODY,
    "a title with only the unit": "Compressor 7, dB(A)\n" + HEADER + BODY,
    "a setting": "Meter|XL2\nFrequency weighting|A\nTime weighting|Fast\nOperator|Lin\n" + HEADER + BODY,
    "a filter": "Filter: A\n" + HEADER + BODY,
    "a short footnote": HEADER + BODY + "\n(A-weighted)",
    "a Chinese setting": "计权方式：A\n" + HEADER + BODY,
    "a unit among the details": "Unit|dB(A)\nTemperature|23\n" + HEADER + BODY,
    "a footnote": HEADER + BODY + "\n注：表中数据均为A计权值。",
    "an English footnote": HEADER + BODY + "\nAll levels in dB(A)",
    "a merged heading": "kind|position|Sound pressure level, dB(A)|<|<|<|<|<|<\n^|^|{bands}\n" + BODY,
    "a merged heading with more words": "||Spectrum of pump 3 (A-weighted)|<|<|<|<|<|<\n" + HEADER + BODY,
    "a heading of results": "kind|position|测量结果 dB(A)|<|<|<|<|<|<\n^|^|{bands}\n" + BODY,
    "the end of the header": "kind|position|{bands}||单位：dB(A)\n" + BODY,
    "a sentence in each row": "kind|position|{bands}|note\n" + BODY.replace(".a}", ".a}|meter left on dB(A)"),
    "details over positions across": "Meter|XL2|Weighting|A\nHz|1|2|3|BG\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "an indented title over positions across": "|Pump 3, A-weighted\nHz|1|2|3|BG\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "a subtitle among positions across": "Hz|1|2|3|BG\nOctave bands, A-weighted\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "the row above": "Quantity||" + "|".join(["LAeq"] * 7) + "\n" + HEADER + BODY,
    "the row below": HEADER + "||" + "|".join(["dB(A)"] * 7) + "\n" + BODY,
    "each heading": "kind|position|" + "|".join(f"LAeq {band} Hz" for band in BANDS) + "\n" + BODY,
    "each heading's unit": "kind|position|" + "|".join(f"{band} dB(A)" for band in BANDS) + "\n" + BODY,
    "a column": "kind|position|Weighting|{bands}\nbackground|1|A|{b.a}\nsource|{n}|A|{s.a}",
    "a remark in each row": "kind|position|{bands}|note\nbackground|1|{b.a}|A-weighted\nsource|{n}|{s.a}|A计权",
    "subtitles": "position|{bands}\nBackground, dB(A)\n1|{b.a}\nMachine, dB(A)\n{n}|{s.a}",
    "a title over positions across": "A计权频谱\n频率|1|2|3|背景\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "the corner": "Hz / dB(A)|1|2|3|BG\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "a heading over positions across": "Hz|LAeq|<|<|<\n^|1|2|3|BG\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "a unit under each position": "Hz|1|2|3|BG\n|dB(A)|dB(A)|dB(A)|dB(A)\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "a unit beside each band": "Hz|Unit|1|2|3|BG\n{band}|dB(A)|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}",
    "a footnote under positions across": "Hz|1|2|3|BG\n{band}|{s1.a#}|{s2.a#}|{s3.a#}|{b.a#}\nNote: bands are A-weighted",
    "each cell": "Hz|1|2|3|BG\n{band}|{s1.a#} dBA|{s2.a#} dBA|{s3.a#} dBA|{b.a#} dBA",
    "C": "C-weighted octaves\n" + HEADER + BODY.replace(".a", ".c"),
}  # fmt: skip


@pytest.mark.parametrize("where", WEIGHTED)
def test_a_weighting_is_taken_off_wherever_the_sheet_states_it(saved, where):
    found = read(saved(WEIGHTED[where]))
    assert_levels(found, truth(BANDS))
    assert [(f.code, f.subject) for f in found.findings] == [
        ("weighting-removed", "C" if where == "C" else "A")
    ]


@pytest.mark.parametrize(
    "title",
    [
        "Octave bands, not A-weighted",
        "倍频带声压级（未经A计权）",
        "Unweighted bands; the result is A-weighted",
        "Band levels for the A-weighted sound power level",
        "Calibration|94.0 dB(A)",
        "Limit: 85 dB(A)",
        "Machine A",
        "Operator: Lai",
        "Linear compressor at maximum speed",
        "Sound power test",
        "Reference: ISO 3744",
        "No overload occurred",
    ],
)
def test_titles_that_say_nothing_against_the_bands(saved, title):
    found = read(saved(f"{title}\nposition|{{bands}}\nBG|{{b.z}}\n{{n}}|{{s.z}}"))
    assert_levels(found, truth(BANDS))
    assert codes(found) == []


def test_the_a_levels_settle_what_a_title_leaves_open(saved):
    form = "position|A|{bands}\nBG|{b.A}|{b.a}\n{n}|{s.A}|{s.a}"
    weighted = read(saved("Unit: dB(A)\n" + form))
    assert_levels(weighted, truth())
    assert codes(weighted) == ["weighting-removed"]
    mislabelled = read(saved("A-weighted bands\n" + form.replace(".a}", ".z}")))
    assert_levels(mislabelled, truth())
    assert codes(mislabelled) == ["weighting-contradicted"]


@pytest.mark.parametrize(
    ("form", "code", "positions"),
    [
        ("position|A|{bands}\n{n}|{s.A}|{s.a}", "bands-look-weighted", ()),
        ("position|A|{bands}\n{n}|{s.A}|{s.z+6}", "bands-exceed", (1, 2, 3)),
        ("position|A|{bands}\n{n}|{s.A}|{s.z-4.8}", "bands-fall-short", (1, 2, 3)),
        ("position|A|{bands}\n1|{s1}\n2|{s2.A+9}|{s2.z}\n3|{s3}", "bands-disagree", (2,)),
        ("Sound power test, dB(A)\nposition|{bands}\n{n}|{s.z}", "weighting-unclear", ()),
        ("position|{bands}\n{n}|{s.z}\nBackground, dB(A)\n1|{b.a}", "weighting-partial", ()),
        ("position|A\n{n}|{s.A}\nPosition 2 overloaded briefly", "remark-doubtful", ()),
        ("position|A|备注\n1|{s1.A}\n2|{s2.A}|此点作废\n3|{s3.A}", "remark-doubtful", (2,)),
        ("position|A|Valid\n1|77|yes\n2|77|no\n3|77|yes", "remark-doubtful", (2,)),
        ("Levels corrected for background noise\nposition|A\n{n}|{s.A}", "remark-doubtful", ()),
        ("position|seconds|A\n{n}|00:30:00|{s.A}", "duration-doubtful", ()),
        ("position|A\n{n}|{s.A}\n{n}|{s.A-20}", "repeats-differ", (1, 2, 3)),
    ],
    ids=lambda value: value if isinstance(value, str) and "|" not in value else "",
)
def test_what_may_be_wrong_is_a_warning(saved, form, code, positions):
    warnings = [f for f in read(saved(form)).findings if f.severity == "warning"]
    assert [(f.code, f.positions) for f in warnings] == [(code, positions)]


def test_a_hum_at_the_edge_of_its_octave_is_no_disagreement(saved):
    # 90 dB at 100 Hz is 70.9 dB(A), though its octave is weighted as 125 Hz, which gives 73.9.
    assert codes(read(saved("position|A|{bands}\n{n}|70.9|90|40|40|40|40|40|40"))) == []


REPEATED = {
    "in rows": "position|A\n{n}|{s.A-1}\n{n}|{s.A}\n{n}|{s.A+2}",
    "in numbered rows": "position|Run|A\n{n}|1|{s.A-1}\n{n}|2|{s.A}\n{n}|3|{s.A+2}",
    "in rows under a merged position": "测点|次数|A\n" + "".join(
        f"{n}|第1次|{{s{n}.A-1}}\n^|第2次|{{s{n}.A}}\n^|第3次|{{s{n}.A+2}}\n^|平均|{{s{n}.A}}\n" for n in "123"
    ),
    "in blocks": "Run 1\nposition|A\n{n}|{s.A-1}\nRun 2\nposition|A\n{n}|{s.A}\nRun 3\nposition|A\n{n}|{s.A+2}",
    "at different times": "position|time|A\n{n}|09:0{n}|{s.A-1}\n{n}|10:0{n}|{s.A}\n{n}|11:0{n}|{s.A+2}",
    "side by side": "position|A|A|A\n{n}|{s.A-1}|{s.A}|{s.A+2}",
    "side by side, numbered": "position|LAeq 1|LAeq 2|LAeq 3|Mean\n{n}|{s.A-1}|{s.A}|{s.A+2}|{s.A}",
    "side by side, as A1": "position|A1|A2|A3\n{n}|{s.A-1}|{s.A}|{s.A+2}",
    "side by side, under the unit": "测点|A声级 dB(A)|<|<|<\n^|第一次|第二次|第三次|平均值\n{n}|{s.A-1}|{s.A}|{s.A+2}|70",
    "side by side, as numbers": "position|LpA|<|<\n^|1|2|3\n{n}|{s.A-1}|{s.A}|{s.A+2}",
    "side by side, the unit in the title": "Unit: dB(A)\nposition|Reading 1|Reading 2|Reading 3\n{n}|{s.A-1}|{s.A}|{s.A+2}",
    "under positions across": "dB(A)\n测点|1|2|3\n" + "\n".join(
        f"第{n}次|{{s1.A{shift}}}|{{s2.A{shift}}}|{{s3.A{shift}}}" for n, shift in enumerate(["-1", "", "+2"], 1)
    ),
    "within positions across": "测点|1|<|<|2|<|<|3|<|<\n|1|2|3|1|2|3|1|2|3\nA|"
    + "|".join(f"{{s{n}.A{shift}}}" for n in "123" for shift in ("-1", "", "+2")),
}  # fmt: skip


@pytest.mark.parametrize("form", REPEATED)
def test_repeats_are_averaged_by_energy(saved, form):
    found = read(saved(REPEATED[form]))
    over_the_middle_one = energy_sum([-1, 0, 2]) - energy_sum([0, 0, 0])  # 0.52 dB; by decibels, 0.33
    assert_levels(found, truth(["A"], ["s1", "s2", "s3"], over_the_middle_one))
    assert [(f.code, f.value) for f in found.findings] == [("repeats-averaged", 3)]


def test_repeats_are_as_good_as_the_worst_of_them(saved):
    found = read(
        saved("position|seconds|A|overload\n{n}|30|{s.A}|no\n1|8|{s1.A}|no\n2|30|{s2.A}|yes\n3|31|{s3.A}")
    )
    assert [(r.seconds, r.flags) for r in found.readings] == [(8, 0), (30, OVERLOAD), (30, 0)]


REFUSED = {
    "a lone duplicate": ("position|A\n{n}|{s.A}\n2|70", "source position 2 stands twice, also in row 3"),
    "a lone duplicate of the background": ("position|A\nBG|50\nBG|51\n{n}|{s.A}", "background position 1 stands twice"),
    "a repeat short": ("position|A\n{n}|{s.A}\n1|77\n2|78", "position 3 was read once, and others twice"),
    "a repeat short, side by side": ("position|A 1|A 2\n1|77|78\n2|77|78\n3|77", "position 3 was read once"),
    "two conditions in blocks": ("Full load\nposition|A\n{n}|{s.A}\nNo load\nposition|A\n{n}|{s.A-2}", 'both "Full load" and "No load"'),
    "two conditions as subtitles": ("position|A\n50 Hz\n{n}|{s.A}\n60 Hz\n{n}|{s.A+2}", 'both "50 Hz" and "60 Hz"'),
    "two conditions in a column": ("position|A|工况\n{n}|{s.A}|满载\n{n}|{s.A-2}|空载", 'both "满载" and "空载"'),
    "two conditions at the left": ("|position|A\nbefore|{n}|{s.A}\nafter|{n}|{s.A-2}", 'both "before" and "after"'),
    "two conditions side by side": ("position|Cooling|Heating\n^|LAeq|LAeq\n{n}|{s.A}|{s.A+2}", 'both "Cooling" and "Heating"'),
    "two conditions over the header": ("Mode|Cooling|Heating\nposition|A|A\n{n}|{s.A}|{s.A+2}", 'both "Cooling" and "Heating"'),
    "two machines": ("|Machine A|Machine B\nposition|LAeq|LAeq\n{n}|{s.A}|{s.A+2}", "stands under both"),
    "two conditions across": ("|满载|<|<|空载|<|<\n测点|1|2|3|1|2|3\nA|70|71|72|68|69|70", 'both "满载" and "空载"'),
    "maxima by a title": ("Maximum sound pressure levels\nposition|{bands}\n{n}|{s.z}", "the levels are maxima"),
    "maxima by a setting": ("Quantity|LZFmax\nDate|today\nposition|{bands}\n{n}|{s.z}", "the levels are maxima"),
    "maxima by a merged heading": ("position|最大声压级|<|<|<|<|<|<\n^|{bands}\n{n}|{s.z}", "the levels are maxima"),
    "maxima by a column": ("position|指标|{bands}\n{n}|LFmax|{s.z}", "the levels are maxima"),
    "maxima beside an A-level": ("position|A|LZFmax|<|<|<|<|<|<\n^|^|{bands}\n{n}|{s.A}|{s.z}", "maxima"),
    "maxima across": ("Hz|Lmax|<|<\n^|1|2|3\n{band}|{s1.#}|{s2.#}|{s3.#}", "the levels are maxima"),
    "maxima by a footnote": ("position|{bands}\n{n}|{s.z}\nNote: all values are LZFmax", "the levels are maxima"),
    "percentiles": ("position|L90|<|<|<|<|<|<\n^|{bands}\n{n}|{s.z}", "another quantity"),
    "sound power": ("position|Sound power level, dB|<|<|<|<|<|<\n^|{bands}\n{n}|{s.z}", "sound power levels"),
    "pascals": ("position|{bands}\n|Pa|Pa|Pa|Pa|Pa|Pa|Pa\n{n}|0.1|0.2|0.3|0.1|0.1|0.1|0.1", "another quantity"),
    "a weighting over some bands": ("||||dB(A)\nposition|{bands}\n{n}|{s.a}", "and others are not"),
    "two weightings": ("A-weighted octave bands\nposition|" + "|".join(f"LZeq {b}" for b in BANDS) + "\n{n}|{s.z}", "different weightings"),
    "a unit that may be the empty column's": ("dB(A)\nposition|A|{bands}\n{n}||{s.a}", "may or may not speak of the bands"),
    "C-weighted totals": ("Levels in dB(C)\nposition|source|background\n{n}|{s.A}|{b.A}", "C-weighted"),
    "maxima at some positions": ("position|A\n1|77\nLmax\n2|80\n3|80", "the levels are maxima"),
    "a heading left out": ("position||{bands}\n{n}|{s}", "holds a number, but has no heading"),
    "exact frequencies": ("position|A|125.9|250|500\n{n}|77|70|70|70", '"125.9" is not a known heading'),
    "two names for the A-level": ("position|LAeq|LpA\n{n}|77|76", '"LpA" stands twice, also in column B'),
    "another weighting": ("B-weighted bands\nposition|{bands}\n{n}|{s.z}", "another quantity"),
    "a recorder's levels": ("Levels in dBFS\nposition|A\n{n}|-12", "another quantity"),
    "no position": ("Date|Time|LAeq\n2026-01-05|09:01:00|77.3\n2026-01-05|09:02:00|77.1", 'no column "position"'),
    "a row for each band": ("position|frequency|LAeq\n1|125|70\n1|250|71\n2|125|70\n2|250|71", '"frequency"'),
    "a needed row left empty": ("position|A\n1|77\n2\n3|78", "the row has no levels"),
    "a formula's zero": ("position|A\n1|77\n2|0\n3|78", "is 0 dB"),
    "a flag that is neither": ("position|A|overload\n{n}|77|perhaps", 'neither "yes" nor "no". Likewise C3, C4.'),
    "a bad cell among positions across": ("Hz|1|2|3\nA|77|7o.1|78", 'row 2, column C (A): "7o.1" is not a number'),
    "tenths throughout": ("position|A\n{n}|784", "Is it 78.4? Likewise B3, B4."),
}  # fmt: skip


@pytest.mark.parametrize("form", REFUSED)
def test_a_refusal_names_the_one_cause_once(saved, form):
    content, cause = REFUSED[form]
    (problem,) = refusal(saved(content))
    assert cause in problem


@pytest.mark.parametrize(
    ("form", "flags"),
    [
        ("position|A|Overload\n1|77|No\n2|77|Yes\n3|77", OVERLOAD),
        ("position|A|过载\n1|77|否\n2|77|是\n3|77|无", OVERLOAD),
        ("position|A|OVL (%)\n1|77|0\n2|77|0.4\n3|77|0.0", OVERLOAD),
        ("position|A|过载情况\n1|77|无\n2|77|有\n3|77|无", OVERLOAD),
        ("position|A|Overload duration\n1|77|00:00:00\n2|77|00:00:02\n3|77", OVERLOAD),
        ("position|A|Over\n1|77|-\n2|77|*\n3|77|-", OVERLOAD),
        ("position|A|Status\n1|77|OK\n2|77|Overload\n3|77|no overload", OVERLOAD),
        ("position|1|2|3\nA|77|77|77\nOverload||yes", OVERLOAD),
        ("position|A|Under range\n1|77\n2|77|x\n3|77", UNDER_RANGE),
    ],
)
def test_flags(saved, form, flags):
    assert [reading.flags for reading in read(saved(form)).readings] == [0, flags, 0]


@pytest.mark.parametrize(
    ("form", "seconds"),
    [
        ("position|测量时间/min|A\n{n}|0.5|77", 30),
        ("position|Elapsed time|A\n{n}|0:45|77", 45),
        ("position|时长|A\n{n}|1分30秒|77", 90),
        ("position|测量时间|A\n{n}|00:00:20|77", 20),
        ("position|测量时间|A\n{n}|09:3{n}:00|77", None),
        ("position|Time|A\n{n}|00:0{n}:00|77", None),
        ("position|Duration|A\n|min|dB\n{n}|2|77", 120),
        ("Measurement time: 8 s\nposition|A\n{n}|77", 8),
        ("积分时间|15\n测点|A\n{n}|77", 15),
        ("position|LAeq,5s\n{n}|77", 5),
        ("position|1|2|3\nT (s)|12|12|12\nA|77|77|77", 12),
    ],
)
def test_durations(saved, form, seconds):
    assert [reading.seconds for reading in read(saved(form)).readings] == [seconds] * 3


def test_an_empty_row_for_the_a_level_says_nothing_of_the_bands(saved):
    assert_levels(read(saved("Hz|1|2|3|BG\nA计权\n{band}|{s1.#}|{s2.#}|{s3.#}|{b.#}")), truth(BANDS))


def test_the_places_of_a_reference_source(saved):
    forms = (
        "position|泵的噪声|标准声源 1|标准声源 2\n{n}|{s.A}|80|81",
        "position|A\n{n}|{s.A}\nReference source, placement 1\n{n}|80\nReference source, placement 2\n{n}|81",
    )
    for form in forms:
        found = {(r.kind, r.placement): r.level("A") for r in read(saved(form)).readings if r.position == 1}
        assert found == {("source", 0): a_level("s1"), ("reference", 1): 80, ("reference", 2): 81}


@pytest.mark.parametrize(
    "form",
    [
        """厂界环境噪声监测记录|||||||单位：dB(A)
        测点编号|测点位置|昼间|<|<|夜间|<|<|<|<
        ^|^|测量值|背景值|标准限值|测量值|背景值|Lmax|结果|标准限值
        1#|东厂界|57.1|48|60|48.2|41|55|47|50
        2#|北厂界|55.3|47|60|46.4|40|53|45|50""",
        """Daytime
        point|LAeq|Background
        东厂界|57.1|48
        北厂界|55.3|47
        Night
        point|LAeq|Background|LAFmax
        东厂界|48.2|41|55
        北厂界|46.4|40|53""",
        """dB(A)|<|东厂界|北厂界
        昼间|测量值|57.1|55.3
        ^|背景值|48|47
        夜间|测量值|48.2|46.4
        ^|背景值|41|40
        ^|最大值|55|53""",
    ],
    ids=["side by side", "blocks", "across"],
)
def test_boundary_surveys(saved, form):
    job = support.job("gb12348", None, site__zone="2", point=[{"name": "东厂界"}, {"name": "北厂界"}])
    found = {
        (r.period, r.kind, r.position): (r.level("A"), r.maximum) for r in read(saved(form), job).readings
    }
    assert found == {
        ("day", "source", 1): (57.1, None), ("day", "background", 1): (48, None),
        ("day", "source", 2): (55.3, None), ("day", "background", 2): (47, None),
        ("night", "source", 1): (48.2, 5500), ("night", "background", 1): (41, None),
        ("night", "source", 2): (46.4, 5300), ("night", "background", 2): (40, None),
    }  # fmt: skip
