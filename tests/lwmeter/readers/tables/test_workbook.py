import datetime
import io
import zipfile
from pathlib import Path

import pytest

from lwmeter.errors import UserError
from lwmeter.readers.tables import workbook
from tests.lwmeter.readers.exports import made

SAMPLES = Path(__file__).parents[3] / "samples"
ROWS = [["position", "A"], [1, 78.4]]


def cells(content):
    book = workbook.Workbook(content, Path("r"))
    return [list(row.values()) for _, row in book.grid(book.visible[0]).filled_down()]


def repacked(change, content=None, part="worksheets/", **more):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content or made.workbook({"Data": ROWS}))) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if part in name else old.read(name))
        for name, data in more.items():
            new.writestr(name, data)
    return packed.getvalue()


def test_cells_of_every_type_as_text():
    row = [0.1 + 78.3, True, datetime.time(0, 0, 30), datetime.timedelta(seconds=90), "#DIV/0!", "=70+8"]
    assert cells(made.workbook({"Data": [row]})) == [
        ["78.4", "TRUE", "00:00:30", "00:01:30", "#DIV/0!", workbook.UNCALCULATED]
    ]


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_older_and_open_formats(ending):
    assert cells((SAMPLES / f"sheet.{ending}").read_bytes()) == [
        ["类型", "测点", "测量时间", "A计权"],
        ["背景噪声", "1", "00:00:30", "55.2"],
        ["声源", "1", "00:00:30", "78.4"],
    ]


def test_a_large_photograph_is_not_unpacked():
    assert cells(repacked(bytes, **{"xl/media/image1.bmp": bytes(workbook.MAX_UNPACKED)}))[1] == ["1", "78.4"]


def far_rows(xml):
    return xml.replace(b"<table:table-row", b'<table:table-row table:number-rows-repeated="9000000"')


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (
            lambda: repacked(lambda xml: xml + b" " * workbook.MAX_UNPACKED),
            "unpacks to more than the limit of 25 MB",
        ),
        (
            lambda: repacked(lambda xml: xml.replace(b'"B2"', b'"CA1000000"')),
            "as far out as row 1000000 and column 79",
        ),
        (
            lambda: repacked(far_rows, (SAMPLES / "sheet.ods").read_bytes(), "content.xml"),
            "as far out as row",
        ),
        (lambda: repacked(lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "is damaged"),
        (
            lambda: repacked(
                lambda xml: xml.replace(
                    b"</sheetData>",
                    b"</sheetData><mergeCells>" + b'<mergeCell ref="A2:A999999"/>' * 200 + b"</mergeCells>",
                )
            ),
            "merges more cells",
        ),
    ],
    ids=["size", "area", "repeated rows", "entities", "merges"],
)
def test_a_small_file_that_would_fill_the_memory(make, cause):
    content = make()
    assert len(content) < 100_000
    with pytest.raises(UserError, match=cause):
        cells(content)
