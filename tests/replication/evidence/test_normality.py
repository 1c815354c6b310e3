"""The quick W against SciPy's."""

import numpy as np
import pytest
from scipy import stats

from forwardbuy.replication.evidence.normality import shapiro_w


@pytest.mark.parametrize("count", [4, 5, 6, 7, 12, 150, 151, 2000])
def test_w_is_scipys(count):
    random = np.random.default_rng(count)
    samples = 1e6 + 1e3 * np.vstack(
        [random.normal(size=(20, count)), random.lognormal(size=(20, count))]
    )
    expected = stats.shapiro(samples, axis=1).statistic
    np.testing.assert_allclose(shapiro_w(samples), expected, rtol=0, atol=1e-8)
