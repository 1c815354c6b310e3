"""The paper's tests, and the paired ones that shared draws of demand allow."""

import warnings
from itertools import combinations

import numpy as np
import pandas as pd
import pingouin
from scipy import stats

from forwardbuy.model.arrays import stacked
from forwardbuy.replication.analysis.summary import CHOICES, at_choice, varies
from forwardbuy.replication.config.paper import POLICIES

CONFIDENCE = 0.95


def normality(totals: pd.DataFrame) -> pd.DataFrame:
    """Return Shapiro-Wilk's W for each policy; empty with under four replicates or fixed demand."""
    rows = []
    for policy, values in totals.items():
        row = {"policy": policy, "w": np.nan, "p_value": np.nan}
        if len(values) > 3 and varies(values, values.mean()):
            test = pingouin.normality(values.to_numpy(), method="shapiro").iloc[0]
            row |= {"w": test["W"], "p_value": test["pval"]}
        rows.append(row)
    return pd.DataFrame(rows)


def analyses_of_variance(totals: pd.DataFrame) -> pd.DataFrame:
    """Return the paper's one-way ANOVA, and the repeated-measures one (Greenhouse-Geisser)."""
    columns = ["f", "df_policies", "df_error", "p_value", "partial_eta_squared", "epsilon"]
    table = pd.DataFrame(np.nan, pd.Index(["one_way", "repeated_measures"], name="test"), columns)
    if len(totals) > 2 and varies(totals["no_forward"], totals["no_forward"].mean()):
        # Leading digits that all costs share would swamp the sums of squares, and do not affect F.
        centred = totals[list(POLICIES)] - totals["no_forward"].iloc[0]
        long = centred.reset_index().melt("replicate", var_name="policy", value_name="cost")
        one = pingouin.anova(long, dv="cost", between="policy").iloc[0]
        table.iloc[0, :5] = one[["F", "ddof1", "ddof2", "p_unc", "np2"]].to_numpy(float)
        paired = pingouin.rm_anova(
            long, dv="cost", within="policy", subject="replicate", correction=True, effsize="np2"
        ).iloc[0]
        names = ["F", "ddof1", "ddof2", "p_GG_corr", "np2", "eps"]
        table.iloc[1] = paired.reindex(names).to_numpy(float)
    return table.reset_index()


def comparisons(totals: pd.DataFrame) -> pd.DataFrame:
    """Compare the paper's policies, and each further one with them, as families of their own."""
    families = [list(combinations(POLICIES, 2))]
    families += [[(paper, name) for paper in POLICIES] for name in totals if name not in POLICIES]
    return pd.concat([_paired_tests(totals, pairs) for pairs in families], ignore_index=True)


def _paired_tests(totals: pd.DataFrame, pairs: list[tuple[str, str]]) -> pd.DataFrame:
    """Return paired t-tests: Holm's p-values, Bonferroni's intervals, and Cohen's d_z."""
    count = len(totals)
    quantile = stats.t.ppf(1 - (1 - CONFIDENCE) / (2 * len(pairs)), count - 1)
    rows = []
    for baseline, policy in pairs:
        difference = totals[policy] - totals[baseline]
        margin = quantile * difference.sem()
        t = p_value = effect = np.nan
        if varies(difference, totals[baseline].mean()):
            test = pingouin.ttest(totals[policy], totals[baseline], paired=True).iloc[0]
            t, p_value, effect = test["T"], test["p_val"], difference.mean() / difference.std()
        effect_margin = stats.norm.ppf((1 + CONFIDENCE) / 2) * np.sqrt((1 + effect**2 / 2) / count)
        rows.append(
            {
                "policy": policy,
                "baseline": baseline,
                "difference": difference.mean(),
                "difference_low": difference.mean() - margin,
                "difference_high": difference.mean() + margin,
                "difference_percent": 100 * difference.mean() / totals[baseline].mean(),
                "effect_size": effect,
                "effect_size_low": effect - effect_margin,
                "effect_size_high": effect + effect_margin,
                "t": t,
                "p_value": p_value,
            }
        )
    table = pd.DataFrame(rows)
    return table.assign(p_holm=pingouin.multicomp(table["p_value"].to_numpy(), method="holm")[1])


def significance_tables(
    costs: pd.DataFrame, weights: pd.DataFrame, is_paired: bool
) -> dict[str, pd.DataFrame]:
    """Return the `normality`, `anova` and `comparisons` tables, for both choices of k.

    The paired tests are left out unless the policies met the same demands.
    """
    totals = {
        choice: at_choice(costs, weights, choice).pivot_table(
            "total_cost", "replicate", "policy", sort=False
        )
        for choice in CHOICES
    }
    tests = {"normality": normality, "anova": analyses_of_variance, "comparisons": comparisons}
    with warnings.catch_warnings():
        # pingouin also computes Bayes factors, which overflow at these t-values and are not used.
        warnings.simplefilter("ignore", RuntimeWarning)
        tables = {
            name: stacked({choice: test(table) for choice, table in totals.items()}, "choice")
            for name, test in tests.items()
        }
    if not is_paired:
        tables["anova"] = tables["anova"].query("test == 'one_way'")
        tables["comparisons"] = tables["comparisons"].iloc[:0]
    return tables
