"""Real exports give the levels that they state. Each is looked for by name anywhere under LWMETER_EXPORTS."""

import pytest

from lwmeter.readers.exports.reading import Exports

# For each of the first measurements: seconds, LAeq, and some octaves or third-octaves.
REAL = {
    "2026-02-06_SLM_000_*": (1, [(10, 94.0, {}, {"1000": 94.0})]),
    "2026-02-06_SLM_005_*": (1, [(10, 36.4, {"125": 29.2}, {})]),
    "det_global_general_*": (1, [(12, 35.4, {"125": 27.3, "1000": 31.3}, {"125": 20.5})]),
    "overall_*": (2, [(None, 36.1, {"125": 27.3}, {}), (None, 35.5, {}, {"125": 20.5})]),
    "2016-06-28_SLM_002_*": (
        4,
        [(60, 30.8, {}, {}), (60, 31.2, {}, {}), (60, 32.5, {}, {}), (6, 35.7, {}, {})],
    ),
    "2023-24_SLM_000_RTA_3rd_Report.txt": (10, [(15, 28.3, {}, {"125": 6.5 + 16.1}), (15, 73.7, {}, {})]),
    "*831_Data.030.xlsx": (1, [(61.6, 76.3, {"125": 59.9, "1000": 72.4}, {})]),
    "*831_Data.028.xlsx": (0, []),
    "821SE 40126-241223000-*_Time History.csv": (1, [(14, 62.7, {}, {})]),
    "nor145-multiple-th.xlsx": (21, [(29.5, 101.28, {}, {"125": 92.03})]),
}


@pytest.mark.parametrize("name", REAL)
def test_a_real_file(exports, name):
    if not (files := sorted(exports.rglob(name))):
        pytest.skip(f"{name} is not among the real exports")
    count, expected = REAL[name]
    records = Exports().measurements(files).records
    assert len(records) == count
    for record, (seconds, level, octaves, thirds) in zip(records, expected, strict=False):
        assert (record.seconds, record.LAeq) == pytest.approx((seconds, level), abs=0.05)
        assert {band: record.octaves[band] for band in octaves} == pytest.approx(octaves, abs=0.05)
        assert {band: record.thirds[band] for band in thirds} == pytest.approx(thirds, abs=0.05)
