from pathlib import Path

import pytest

from lwmeter.errors import UserError
from lwmeter.readers.text import decode


def sheet(name):
    return f"Operator,{name}\nposition,A\n1,70\n"


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        *(
            (name, "gbk")
            for name in (
                "李",
                "陈刚",
                "王婷婷",
                "张堃伟",
                "1号机（东）",
                "螺杆压缩机 23℃",
                "測點 備註",
                "林海峰",
            )
        ),
        *(
            (name, "cp1252")
            for name in (
                "Müller, José",
                "Größe",
                "Søren Kjær",
                "23 °C, 6 m³, ±2 µPa",
                "São João",
                "à côté",
                "L’été",
            )
        ),
    ],
)
def test_chinese_and_western_names_come_out_right(name, code_page):
    assert decode(sheet(name).encode(code_page), Path("r.csv")) == sheet(name)


@pytest.mark.parametrize(
    ("name", "code_page"),
    [
        *((name, "cp1251") for name in ("Иванов", "Петр", "Цех 2", "Компрессор ВК", "Насос")),
        ("Иванов", "koi8-r"), ("Иванов", "cp866"), ("Νίκος", "cp1253"), ("Αντλία", "cp1253"),
        *((name, "cp932") for name in ("田中", "山田太郎", "コンプレッサ", "測定点")),
        *((name, "cp950") for name in ("陳大文", "壓縮機", "王小明", "測試人員")),
        *((name, "cp949") for name in ("김철수", "압축기", "박민준")),
        *((name, "cp1250") for name in ("Dvořák", "Wałęsa", "Łódź", "Černý")),
        ("Şahin Yıldız", "cp1254"), ("כהן", "cp1255"), ("محمد", "cp1256"), ("สมชาย", "cp874"),
    ],
)  # fmt: skip
def test_names_in_other_code_pages_are_refused(name, code_page):
    with pytest.raises(UserError, match=r"line 1: is not text in UTF-8.*Save the file as UTF-8"):
        decode(sheet(name).encode(code_page), Path("r.csv"))
