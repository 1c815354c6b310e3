"""The split of the gap between the paper's two policies, and the saving month by month."""

import numpy as np
import pandas as pd
import pytest

from forwardbuy.model.policies import Allowances
from forwardbuy.replication.evidence.savings import split_gap, timeline
from forwardbuy.replication.experiment.window import Experiment

DEMANDS, NEVER = np.full((3, 2), 10.0), np.full((3, 2), np.inf)


def small_experiment():
    """Buying as needed costs 120. Month 0 buys half of each later demand at k = 1, and all at 2.

    At k = 1 original orders 20, 5, 5 for 82.5 with holding, and revised 20, 0, 10 for 45. At k = 2
    both order 30, 0, 0 for 45.
    """
    policies = [Allowances("no_forward", NEVER)] + [
        Allowances(name, np.vstack([[allowance] * 2, NEVER[1:]]), k, name == "original")
        for name in ("original", "revised")
        for k, allowance in ((1, 5.0), (2, 0.0))
    ]
    return Experiment(["2000-01", "2000-02", "2000-03"], np.array([1.0, 9.0, 2.0]), 0.5, policies)


@pytest.mark.parametrize(
    ("weights", "weight_first", "reallocation_first"),
    [
        ((1, 2), [-37.5, 0], [0, -37.5]),
        ((2, 1), [37.5, -37.5], [0, 0]),
        ((1, 1), [0, -37.5], [0, -37.5]),
    ],
)
def test_the_gap_is_split_in_both_orders(weights, weight_first, reallocation_first):
    named = dict(zip(("original", "revised"), weights, strict=True))
    split = split_gap(small_experiment(), DEMANDS, named).set_index("first_change")
    money = split[["weight_effect", "reallocation_effect", "gap"]] * 1.2
    for first, parts in (("weight", weight_first), ("reallocation", reallocation_first)):
        assert money.loc[first].tolist() == pytest.approx([*parts, sum(parts)])


def test_stock_gains_when_the_price_moves():
    table = timeline(small_experiment(), DEMANDS, {"original": 1, "revised": 2})
    stocks, savings = (
        table.groupby("policy")[column].agg(list)
        for column in ("months_of_stock", "cumulative_saving")
    )
    assert stocks.to_dict() == {
        "no_forward": [0] * 3,
        "original": [1, 0.5, 0],
        "revised": [2, 1, 0],
    }
    assert 1.2 * np.array(savings["original"]) == pytest.approx([-5, 72.5, 37.5])
    assert 1.2 * np.array(savings["revised"]) == pytest.approx([-10, 145, 75])


def test_a_runs_tables_agree_with_its_fits(built):
    fits, months, split = (
        pd.read_csv(built.folder / "results" / "wti" / f"{name}.csv")
        for name in ("fits", "timeline", "reallocation")
    )
    ends = months[months["month"] == months["month"].max()].merge(fits)
    assert len(ends) == 8
    assert ends["cumulative_saving"].to_numpy() == pytest.approx(100 - ends["cost_ratio"], abs=1e-9)
    ratios = ends.pivot(index="fit", columns="policy", values="cost_ratio")
    gaps = split["fit"].map(ratios["revised"] - ratios["original"])
    assert split["gap"].to_numpy() == pytest.approx(gaps, abs=1e-9)
