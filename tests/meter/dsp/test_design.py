import pytest

from lwmeter.shipped.micropython import FIRMWARE
from tools.generate import filters


@pytest.mark.parametrize("file", filters.TABLES)
def test_the_generated_files_are_what_the_design_script_writes(file):
    assert (FIRMWARE / "meter" / "dsp" / file).read_text("utf-8") == filters.TABLES[file]()
