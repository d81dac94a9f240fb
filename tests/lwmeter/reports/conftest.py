from functools import cache

import pytest

from lwmeter.records.measurement import load
from tests.lwmeter.reports.cases import CASES


@pytest.fixture(scope="session")
def measured(tmp_path_factory):
    """Gives the loaded test of a case's name."""
    return cache(lambda name: load(CASES[name].write(tmp_path_factory.mktemp(name))))
