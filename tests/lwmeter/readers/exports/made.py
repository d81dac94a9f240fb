"""Small exports in the makers' layouts, with levels of our own."""

import io
from datetime import datetime, time, timedelta

import openpyxl

from tests.lwmeter.readers.sheets.laboratory import A_WEIGHTS, BANDS, SHAPE, energy_sum

START = datetime(2026, 3, 4, 9, 30)
LAEQ = round(energy_sum(level + weight for level, weight in zip(SHAPE, A_WEIGHTS, strict=True)), 1)
SPECTRUM = dict(zip(BANDS, SHAPE, strict=True))


def bands(shift=0.0, weighted=False):
    return [
        round(level + shift + weighted * weight, 1) for level, weight in zip(SHAPE, A_WEIGHTS, strict=True)
    ]


def text(rows, delimiter, encoding="utf-8"):
    return "".join(delimiter.join(map(str, row)) + "\r\n" for row in rows).encode(encoding)


def workbook(worksheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in worksheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _xl2(title, results, setup=(), serial="A2A-00001-E0"):
    head = [
        ["XL2 Reporting:", "", "project"],
        ["# Hardware Configuration"],
        ["", "Device Info:  ", f"XL2, SNo. {serial}, FW4.71"],
    ]
    settings = [["", f"{name}:   ", value] for name, value in [("Timer set", "00:01:00"), *setup]]
    padded = [["", *(f"{cell!s:<8}" for cell in row)] for row in results]
    return text(
        [
            *head,
            ["# Measurement Setup"],
            *settings,
            [],
            [f"# {title}"],
            *padded,
            [],
            ["#CheckSum"],
            ["", "AB12"],
        ],
        "\t",
    )


def _span(start, seconds):
    return [part for at in (start, start + timedelta(seconds=seconds)) for part in str(at).split()]


def xl2_broadband(overload=""):
    names = [
        "Date",
        "Time",
        "Date",
        "Time",
        "LASmax",
        "LASmin",
        "LAFmax",
        "Prev_LAeq",
        'LAeq5"',
        "LAeq",
        "Low(eq/peak)",
        "Overload",
    ]
    row = [*_span(START, 32), 79.0, 76.0, 81.5, "-.-", 60.0, LAEQ, "---/---", overload]
    return _xl2(
        "Broadband Results", [["Start", "", "Stop"], names, ["[YYYY-MM-DD]", "", "", "", "[dB]"], row]
    )


def xl2_spectrum():
    rows = [
        ["Band [Hz]", *(f"{band}.0" for band in BANDS)],
        ["", *["[dB]"] * 7],
        ["LZFmax", *bands(6)],
        ["LZeq", *bands()],
        ["LZE", *bands(15)],
    ]
    return _xl2("RTA Results", rows, [("Start", "2026-03-04, 09:30:00"), ("End", "2026-03-04, 09:30:32")])


def xl2_appended(shifts, start=START, serial="A2A-00001-E0"):
    """A measurement of 32 s each minute, in A-weighted bands after their maxima."""
    rows = [
        ["Start", "", "Stop", "", "", *["LAFmax"] * 7, "", *["LAeq"] * 7],
        ["Date", "Time", "Date", "Time", "Band [Hz]", *BANDS, "", *BANDS],
        ["[YYYY-MM-DD]", "[hh:mm:ss]", "", "", "", *["[dB]"] * 15],
    ]
    for minute, shift in enumerate(shifts):
        rows.append(
            [
                *_span(start + timedelta(minutes=minute), 32),
                "",
                *bands(shift + 6, True),
                "",
                *bands(shift, True),
            ]
        )
    return _xl2("RTA Results", rows, serial=serial)


def xl2_log(rows, mode="single", interval="00:00:01"):
    """`rows` are the second at which each ends, its timer, its LAeq, and its mark of a pause."""
    table = [
        ["Date", "Time", "Timer", "LAFmax_dt", "LAeq_dt", "LAeq", "Overload", "Pause"],
        ["", "", "", "[dB]"],
    ]
    for second, timer, level, pause in rows:
        table.append([*_span(START, second)[2:], f"00:00:{timer:02}", level + 3, level, 50, "", pause])
    setup = [("Timer mode", mode), ("Log-Interval", interval), ("Start", "2026-03-04, 09:30:00")]
    whole = text(
        [["# Broadband LOG Results over whole log period"], ["", "2026-03-04", "09:31:00", "", 99, 99, 99]],
        "\t",
    )
    return _xl2("Broadband LOG Results", table, setup).replace(b"#CheckSum", whole + b"#CheckSum")


def larson_davis_831(overload=0.0, level=LAEQ):
    summary = [
        ["Summary"],
        ["Serial Number", 1234],
        ["Model", "Model 831"],
        ["Start", START],
        ["Duration", time(0, 1, 10)],
        ["Run Time", time(0, 0, 32)],
        ["OBA Frequency Weighting", "A Weighting"],
        ["Overload", 144.4, "dB"],
        ["LAeq", level, "dB"],
        ["LF(max)", 81.5],
        ["Overload Duration", 0],
        ["OBA Overload Duration", overload, "s"],
    ]
    overall = bands(0, True) if level > 0 else [level] * 7
    spectra = [["Frequency (Hz)", *BANDS], ["Overall 1/1 Spectra", *overall], ["Max 1/1 Spectra", *bands(6)]]
    return workbook({"Summary": summary, "OBA": [*spectra, ["Frequency (Hz)", *BANDS], ["1", *[0] * 7]]})


def larson_davis_821(overload=""):
    """Half of the time 3 dB up and half of it silent is the level itself, by energy."""
    names = [
        "  Record Type  ",
        "  Date/Time  ",
        "LAeq",
        "Overload",
        *(f"1/1 {q} {b}" for q in ("LAFmax", "LAeq") for b in BANDS),
    ]
    rows = [
        [
            "" if n else "Start",
            f"2026-03-04  09:30:{n:02}",
            round(LAEQ + shift, 2),
            overload * (n == 5),
            *bands(9),
            *(round(b + shift, 2) for b in bands(0, True)),
        ]
        for n, shift in enumerate([3.01, -60] * 16)
    ]
    return text([names, *rows, ["Stop", "2026-03-04  09:30:32"]], ",")


def norsonic(weighted=False, marker="", date="04/03/2026", level=LAEQ):
    totals = [
        ["Name", "front", "S1 (1234-1)", None, "Global Recalculated"],
        ["Start Time", f"{date} 09:30:00"],
        ["Duration", "00:00:32.000"],
        ["LAeq", level, "dB"],
        ["Band (1/1)", "LFmax [dB]", "Leq [dB]"],
        *([f"{band} Hz", leq + 6, leq] for band, leq in zip(BANDS, bands(0, weighted), strict=True)),
    ]
    profile = [["front", 1, "S1", None, "Profile"], [1, None, "Markers"], [0, START, f"Battery;{marker}"]]
    return workbook({"Overview": [["Name", "Start Time"]], "front.2": totals, "front.3": profile})


def cirrus(delimiter=","):
    rows = [
        ["Type", "Value"],
        ["Time", "3/4/2026 9:30:00 AM "],
        ["Duration", "00:00:32 "],
        ["LAFMax", "81.5 dB"],
        ["LAeqI", "80 dB"],
    ]
    rows += [["LAeq", f"{LAEQ} dB"], *([f"{band}Hz", f"{level} dB"] for band, level in SPECTRUM.items())]
    quoted = text([[f'"{cell}"' for cell in row] for row in rows], delimiter)
    return quoted.replace(b".", b",") if delimiter == ";" else quoted


def aihua(weighting="Z", stated=None, level=LAEQ):
    names = ["125Hz", "250Hz", "500Hz", "1kHz", "2kHz", "4kHz", "8kHz", "16kHz"]
    details = ["前", "2026-03-04", "09:30:00", f"1/1OCT Wei:{stated or weighting}", "00:00:32"]
    rows = [
        ["测点名", "测试日期", "测试时间", "方式", "经历时间", "指标", *names, "W_A"],
        [*details, "LFmax", *bands(6), "---.-", 83],
        [*[""] * 5, "Leq,T", *bands(0, weighting == "A"), "---.-", level],
    ]
    return text(rows, "\t", "gbk")


def rion(main=LAEQ, over="----"):
    rows = [
        ["CSV"],
        ["Address", 1],
        ["Start Time", "2026/03/04 09:30:00"],
        ["Measurement Time", "000d 00:00:32.0"],
        ["", "Main", *(f"{band} Hz" for band in BANDS)],
        ["Lmax", 83, *bands(6)],
        ["Leq", main, *bands()],
        ["Over", over],
    ]
    return text(rows, ",")


def svantek(level=LAEQ):
    rows = [
        ["SVAN 971 S/N 1234"],
        ["", "", "", "P1 (A, Lin)", "1/1 Oct", *[""] * 6, "1/1 Oct"],
        ["", "", "", "LAeq (SR) [dB]", "LZmax (SR) [dB]", *[""] * 6, "LZeq (SR) [dB]"],
        ["No.", "Date & time", "Elapsed time", "", *[f"{band} Hz" for band in BANDS] * 2],
        [1, "04/03/2026 09:30:00", "00:00:32", level, *bands(6), *bands()],
    ]
    return text(rows, ",")


def bruel_kjaer(level=LAEQ):
    names = [f"{quantity} {band}Hz" for quantity in ("LZFmax", "LZeq") for band in BANDS]
    rows = [
        ["Project Name", "Start Time", "Elapsed Time", "LAeq", *names],
        ["front", START, time(0, 0, 32), level, *bands(6), *bands()],
    ]
    return workbook({"TotalSpectra": rows})
