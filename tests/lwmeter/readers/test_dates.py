from datetime import datetime

import pytest

from lwmeter.readers.dates import moment


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-04", "2026-3-4", "2026/3/4", "2026.03.04", "20260304", "2026年3月4日", "2026 年 3 月 4 号",
        "二〇二六年三月四日", "２０２６－０３－０４", "4.3.2026", "04/03/2026", "4 March 2026", "Mar 4, 2026",
        "Wednesday, 4th March 2026", "2026年3月4日至6日", "2026-03-04 to 2026-03-06", "4–6 March 2026",
    ],
)  # fmt: skip
def test_the_fourth_of_march(text):
    assert moment(text) == datetime(2026, 3, 4)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("3/14/2026", (2026, 3, 14)),
        ("二〇二五年十二月二十一日", (2025, 12, 21)),
        ("2026年10月", (2026, 10, 1)),
        ("2026/3/4 9:05", (2026, 3, 4, 9, 5)),
        ("2026年3月4日下午2点30分", (2026, 3, 4, 14, 30)),
        ("2026-03-04T09:30:12+08:00", (2026, 3, 4, 9, 30, 12)),
    ],
)
def test_other_days_and_times(text, parts):
    assert moment(text) == datetime(*parts)


@pytest.mark.parametrize("text", [None, "", "last spring", "4 March", "2026-13-45", "9" * 500, "1e400"])
def test_what_names_no_day(text):
    assert moment(text) is None
