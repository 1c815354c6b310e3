import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.anova import AnovaRM
from statsmodels.stats.multitest import multipletests

from forwardbuy.replication.analysis.significance import (
    analyses_of_variance,
    comparisons,
    normality,
)
from forwardbuy.replication.analysis.summary import cheapest_weight
from forwardbuy.replication.config.paper import POLICIES


@pytest.fixture
def totals():
    random = np.random.default_rng(3)
    values = random.normal(1000, 30, (40, 1)) + random.normal([0, -1, -5, -6], 4, (40, 4))
    return pd.DataFrame(values, pd.RangeIndex(40, name="replicate"), list(POLICIES))


def test_normality_and_anova_agree_with_other_libraries(totals):
    assert normality(totals)["w"].tolist() == pytest.approx(stats.shapiro(totals, axis=0).statistic)
    long = totals.reset_index().melt("replicate")
    repeated = (
        AnovaRM(long, "value", "replicate", ["variable"]).fit().anova_table["F Value"].iloc[0]
    )
    expected = [stats.f_oneway(*totals.to_numpy().T).statistic, repeated]
    assert analyses_of_variance(totals)["f"].tolist() == pytest.approx(expected)


def test_comparisons_agree_with_other_libraries(totals):
    table = comparisons(totals)
    tests = [
        stats.ttest_rel(totals[row.policy], totals[row.baseline]) for row in table.itertuples()
    ]
    corrected = multipletests([test.pvalue for test in tests], method="holm")[1]
    intervals = np.array([test.confidence_interval(1 - 0.05 / 6) for test in tests])
    assert table["p_holm"].tolist() == pytest.approx(corrected)
    assert table[["difference_low", "difference_high"]].to_numpy() == pytest.approx(intervals)
    assert table["effect_size"].tolist() == pytest.approx([t.statistic / 40**0.5 for t in tests])


def test_fixed_demand_leaves_the_tests_empty(totals):
    fixed = totals * 0 + totals.mean()
    assert normality(fixed)["w"].isna().all()
    assert analyses_of_variance(fixed)["f"].isna().all()
    assert comparisons(fixed)["p_holm"].isna().all()


def test_ties_go_to_the_smallest_weight():
    summary = pd.DataFrame(
        {"policy": "a", "risk_weight": [0, 1, 5], "total_cost": [9, 8 + 1e-14, 8]}
    )
    assert (cheapest_weight(summary, "a"), cheapest_weight(summary, "a", "largest")) == (1, 5)


@pytest.mark.parametrize("leading", [1, 1e6, 1e12])
def test_anova_gives_what_precision_allows_on_values_that_share_their_leading_digits(leading):
    """The design of NIST's SmLs sets, whose hardest vary only in the 14th digit."""
    within = np.array([0, *[-0.1, 0.1] * 10])
    means = dict(zip(POLICIES, [0.4, 0.3, 0.5, 0.3], strict=True))
    totals = pd.DataFrame({name: leading + mean + within for name, mean in means.items()})
    exact = 21 * np.var(list(means.values()), ddof=1) / 0.01
    table = analyses_of_variance(totals.rename_axis("replicate"))
    assert table["f"][0] == pytest.approx(exact, rel=max(1e-12, 2e-15 * leading))
