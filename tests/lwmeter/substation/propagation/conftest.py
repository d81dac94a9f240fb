import numpy as np
import pytest

from lwmeter.substation.assessment.receiver_levels import Prediction
from lwmeter.substation.reading import site_file


@pytest.fixture
def levels(site):
    """Receivers × octaves, unrounded and without the command's cost."""

    def compute(**tables):
        outcomes = Prediction(site_file.read(site(**tables))).outcomes
        return 10 * np.log10([one.bands(one.decisive.point) for one in outcomes])

    return compute
