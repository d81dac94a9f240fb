import pytest

from tests.fuzzing.targets import TARGETS, Fuzzer


@pytest.mark.parametrize("target", TARGETS)
def test_a_damaged_file_is_read_or_refused_by_name(target, tmp_path):
    fuzzer = Fuzzer(target, tmp_path)
    assert {fuzzer.is_read(number) for number in range(120)} == {True, False}
